// Stands in for primitives/quad.glsl, in a crowd of small sprites: an upright point that holds the turned quad. It is
// apart from primitives/point.glsl, so that an edit to points does not change quads.
varying vec2 v_heading;

#ifdef VERTEX_STAGE
attribute float a_point_size;

vec2 place(inout vec3 position)
{
    gl_Position = u_view_projection * vec4(position, 1.0);
    gl_PointSize = a_point_size;
    v_heading = a_heading;

    vec2 center = gl_Position.xy / gl_Position.w;
    gl_Position.xy = clamp(center, -0.99999, 0.99999) * gl_Position.w; // or it may be dropped
    return (center + 1.0) * 0.5 * u_viewport;
}
#else
vec2 pixel_offset()
{
    vec2 offset = gl_FragCoord.xy - v_place.xy;
    return vec2(dot(offset, v_heading), offset.y * v_heading.x - offset.x * v_heading.y);
}
#endif
