// Cuts the sprite to a disc, a ring, an arc or a polygon, which touches its sides.
varying vec3 v_figure; // the thickness, then the middle and half the length of the arc

#ifdef VERTEX_STAGE
attribute vec3 a_figure;

void prepare_figure(vec3 position)
{
    v_figure = a_figure;
}
#else
#include "common/figure.glsl"

uniform float u_sector; // the angle from one corner to the next; 0 for a circle
uniform float u_slant;  // of the side that leaves the corner (1, 0): along it, x + u_slant * y is 1
uniform float u_first_corner; // its angle
uniform bool u_maps_round;

const float TURN = 6.2831853;

// The dot product of the point with this is 1 on the rim.
vec2 outward(vec2 point, float angle)
{
    if (u_sector == 0.0)
        return normalize(point);

    float corner = u_first_corner + u_sector * floor((angle - u_first_corner) / u_sector + 0.5);
    vec2 to_corner = vec2(cos(corner), sin(corner));
    return to_corner + vec2(-to_corner.y, to_corner.x) * (angle < corner ? -u_slant : u_slant);
}

vec4 apply_figure(vec4 color, vec2 local)
{
    vec2 point = 2.0 * sprite_place + vec2(1e-7, 0.0); // the very middle has no angle
    float angle = atan(point.y, point.x);
    vec2 normal = outward(point, angle);
    float radius = dot(point, normal);
    vec2 radius_steps = 2.0 * normal * sprite_steps;
    vec2 angle_steps = 2.0 * vec2(-point.y, point.x) / dot(point, point) * sprite_steps;

    float from_middle = mod(angle - v_figure.y + 0.5 * TURN, TURN) - 0.5 * TURN;
    float arc = max(2.0 * v_figure.z, TINY);
    vec2 thickness = v_figure.x * taper_at(0.5 + from_middle / arc);
    float rate = length(radius_steps);
    // The angle changes without limit near the middle, so the inner edge goes by how it changes at that edge.
    vec2 inner_angle_steps = angle_steps * radius / max(1.0 - thickness.x, radius);
    float inner_rate = length(radius_steps + thickness.y / arc * inner_angle_steps);
    float angle_rate = min(length(angle_steps), 1.0);

    coverage *= max(cover(1.0 - radius, rate) - cover_strip(radius, 1.0 - thickness.x, inner_rate), 0.0);
    coverage *= min(cover_strip(abs(from_middle), v_figure.z, angle_rate) +
                    cover(abs(from_middle) + v_figure.z - TURN, angle_rate), 1.0);
    fade *= falloff_at(1.0 - radius, rate, thickness.x);
    if (u_maps_round) {
        float band = max(v_figure.x, TINY);
        vec2 along = angle_steps / arc;
        vec2 across = radius_steps / band;

        surface_place = vec2(from_middle / arc, 0.5 - (1.0 - radius) / band);
        sprite_place = vec2(-surface_place.x, surface_place.y); // clockwise, or lettering would be mirrored
        surface_steps = mat2(along.x, across.x, along.y, across.y);
    }
    return color;
}
#endif
