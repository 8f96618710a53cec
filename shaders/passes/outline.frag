// Draws a line round the outside of the shape. MASK finds the shape, ROWS the nearest of it in each row, and the last
// step the nearest of those. On the grid, distances are in its squares; otherwise in texels.
#pragma steps MASK ROWS
#include "common/picture.glsl"
#include "common/contour.glsl"

uniform float u_width;
uniform vec4 u_color;
uniform float u_level;
uniform bool u_corners;
uniform sampler2D u_step_mask;

// How far the line reaches from the shape's edge.
float reach()
{
#ifdef GRID
    return max(floor(u_width / u_cell + 0.5), 1.0);
#else
    return u_width;
#endif
}

// A find is how far across a texel of the shape is, as a share of the farthest that is searched, and how full it is.
// The shape's edge is half a texel nearer than the middle of a full one.
float distance_to(vec2 find, float down)
{
    vec2 way = vec2(find.x * ceil(reach()), abs(down));

    return find.y > 0.0 ? (u_corners ? max(way.x, way.y) : length(way)) + 0.5 - find.y : FAR;
}

vec2 nearest_in_row()
{
    vec2 nearest = vec2(0.0);

    for (float away = 0.0; away < MOST_TEXELS; away++) {
        if (away > ceil(reach()))
            break;
        vec2 offset = away * u_cell * ACROSS;
        vec2 find = vec2(away / ceil(reach()), max(read(u_source, -offset).r, read(u_source, offset).r));
        if (distance_to(find, 0.0) < distance_to(nearest, 0.0))
            nearest = find;
    }
    return nearest;
}

float distance_to_shape()
{
    float nearest = FAR;

    for (float away = 0.0; away < MOST_TEXELS; away++) {
        if (away > ceil(reach()))
            break;
        vec2 offset = away * u_cell * DOWN;
        nearest = min(nearest, distance_to(read(u_source, -offset).xy, away));
        nearest = min(nearest, distance_to(read(u_source, offset).xy, away));
    }
    return nearest;
}

float fullest_nearby()
{
    float fullest = TINY;

    for (float down = -1.0; down < 2.0; down++)
        for (float across = -1.0; across < 2.0; across++)
            fullest = max(fullest, cover(read(u_original, vec2(across, down))));
    return fullest;
}

vec4 draw_line(vec4 color, float inside)
{
    vec4 line = vec4(from_paint(u_color.rgb), 1.0) * u_color.a;
    vec4 covered = line + color * (1.0 - line.a);

#ifdef GRID
    return inside == 0.0 && distance_to_shape() < reach() - 0.2 ? covered : color;
#else
    // The line also fills what the shape's last texel leaves empty, or the background would show between the two.
    float depth = (cover(color) - u_level) / max(cover_slope(), TINY);
    vec4 backed = color + line * clamp(3.0 - depth, 0.0, 1.0) * (1.0 - cover(color) / fullest_nearby());
    float share = clamp(reach() + 0.5 - distance_to_shape(), 0.0, 1.0);

    return color + (backed - color) * inside + (covered - color) * max(share - inside, 0.0);
#endif
}

void main()
{
#if defined(MASK)
    gl_FragColor = vec4(inside_contour(u_level, 0.0), vec3(0.0));
#elif defined(ROWS)
    gl_FragColor = nearest_in_row().xyxy;
#else
    gl_FragColor = draw_line(texture2D(u_original, v_uv), texture2D(u_step_mask, v_uv).r);
#endif
}
