// A GL point. It is an upright square, so the fragment stage turns the sprite within it.
#ifndef USER_STAGE
varying vec2 v_heading;
#endif

#ifdef VERTEX_STAGE
attribute float a_point_size;

// Returns the point's centre in the window, in pixels.
vec2 place(inout vec3 position)
{
    gl_Position = u_view_projection * vec4(position, 1.0);
    gl_PointSize = a_point_size;

    vec2 center = gl_Position.xy / gl_Position.w;
#ifndef USER_STAGE
    v_heading = a_heading;

    // Some drivers drop a point whose centre is out of view. Held at the edge, it still covers all that shows.
    gl_Position.xy = clamp(center, -0.99999, 0.99999) * gl_Position.w;
#endif
    return (center + 1.0) * 0.5 * u_viewport;
}
#else
// gl_PointCoord would do, but drivers round a point's size and place differently.
vec2 pixel_offset()
{
    vec2 offset = gl_FragCoord.xy - v_place.xy;
    return vec2(dot(offset, v_heading), offset.y * v_heading.x - offset.x * v_heading.y);
}
#endif
