// Places one corner of a particle's sprite, one side of a ribbon, or a whole point sprite.
//
// An input named a_NAME or u_NAME is fed from the source NAME (docs/shaders.md). Switches:
//   POINT, RIBBON, ORIENTED  the primitive, if not a quad that faces the camera
//   STREAK                   the quad trails behind the particle
//   STATELESS                the position follows from birth values
//   PLAIN                    the fragment shader is the user's: give it v_uv and v_color only
//   SMOOTH, TWO_CELLS, SHADED, SOFT: see particle.frag
precision highp float;

uniform mat4 u_view_projection;
uniform vec2 u_viewport;

attribute vec4 a_paint;
attribute vec4 a_cell;
attribute vec2 a_pixel_extent;
attribute vec2 a_heading;
attribute vec2 a_corner;

varying vec4 v_color;

#ifdef PLAIN
varying vec2 v_uv;
#else
varying vec4 v_place; // from the sprite's centre along its own axes, then its width and height; all in pixels
varying vec4 v_cell;
#endif

#ifdef TWO_CELLS
attribute vec4 a_next_cell;
attribute float a_cell_mix;
varying vec4 v_next_cell;
varying float v_cell_mix;
#endif

#ifdef SHADED
attribute vec2 a_slope;
varying vec2 v_slope;
#endif

#ifdef SOFT
uniform mat4 u_view;
varying float v_depth;
#endif

#ifdef STATELESS
uniform vec3 u_gravity;
attribute vec3 a_spawn_position;
attribute vec3 a_spawn_velocity;
attribute float a_age;
attribute float a_drag;

// The closed form of gravity and linear drag. Near no drag it cancels badly, so its series stands in.
vec3 particle_position()
{
    float x = a_drag * a_age;
    float fallen = x < 0.25 ? 0.5 - x * (1.0 / 6.0 - x * (1.0 / 24.0 - x / 125.0)) : (x - 1.0 + exp(-x)) / (x * x);
    float coasted = 1.0 - x * fallen;
    return a_spawn_position + a_age * (a_spawn_velocity * coasted + u_gravity * a_age * fallen);
}
#else
attribute vec3 a_position;

vec3 particle_position()
{
    return a_position;
}
#endif

#ifdef SMOOTH
const float FRINGE = 1.0; // half a pixel on each side, for the edge to fade in
#else
const float FRINGE = 0.0;
#endif

vec4 nudge(vec4 clip, vec2 pixels)
{
    return clip + vec4(pixels * 2.0 / u_viewport * clip.w, 0.0, 0.0);
}

// Each `place` moves the vertex, or its world position, and returns its offset in the sprite.
#if defined(POINT)
attribute float a_point_size;

#ifndef PLAIN
varying vec2 v_heading;
#endif

vec2 place(inout vec3 position)
{
    gl_Position = u_view_projection * vec4(position, 1.0);
    gl_PointSize = a_point_size;
#ifdef PLAIN
    return vec2(0.0);
#else
    vec2 center = gl_Position.xy / gl_Position.w;
    v_heading = a_heading;

    // Some drivers drop a point whose centre is out of view. Held at the edge, it still covers all that shows.
    gl_Position.xy = clamp(center, -0.99999, 0.99999) * gl_Position.w;
    return (center + 1.0) * 0.5 * u_viewport;
#endif
}
#elif defined(RIBBON)
attribute vec2 a_pixel_offset;

vec2 place(inout vec3 position)
{
    gl_Position = nudge(u_view_projection * vec4(position, 1.0), a_pixel_offset);
    return a_corner * (a_pixel_extent + FRINGE);
}
#elif defined(ORIENTED)
attribute vec3 a_across;
attribute vec3 a_upward;

vec2 place(inout vec3 position)
{
    vec2 offset = a_corner * (a_pixel_extent + FRINGE);
    position += a_across * offset.x + a_upward * offset.y;
    gl_Position = u_view_projection * vec4(position, 1.0);
    return offset;
}
#else
#ifdef STREAK
attribute float a_lag;
#else
const float a_lag = 0.0;
#endif

vec2 place(inout vec3 position)
{
    vec2 offset = a_corner * (a_pixel_extent + FRINGE);
    vec2 turned = a_heading * (offset.x - a_lag) + vec2(-a_heading.y, a_heading.x) * offset.y;
    gl_Position = nudge(u_view_projection * vec4(position, 1.0), turned);
    return offset;
}
#endif

void main()
{
    vec3 position = particle_position();
    vec2 offset = place(position);

    v_color = a_paint;
#if !defined(PLAIN)
    v_place = vec4(offset, a_pixel_extent);
    v_cell = a_cell;
#elif !defined(POINT)
    v_uv = a_cell.xy + vec2(0.5 + a_corner.x, 0.5 - a_corner.y) * a_cell.zw;
#endif
#ifdef TWO_CELLS
    v_next_cell = a_next_cell;
    v_cell_mix = a_cell_mix;
#endif
#ifdef SHADED
    v_slope = a_slope;
#endif
#ifdef SOFT
    v_depth = -(u_view * vec4(position, 1.0)).z;
#endif
}
