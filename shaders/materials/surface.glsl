// Where a pixel lies on the particle, for the materials that follow. They may change these values, and mask.glsl
// applies the last two.
varying vec4 v_axes;    // the step on screen, in pixels, for a pixel of the sprite's width; then of its height
varying vec4 v_scroll;  // how far the picture has scrolled, then -1 for each axis that is mirrored
varying vec4 v_surface; // the place on the whole primitive, then its size in pixels, or a mesh's own x and y

#ifdef VERTEX_STAGE
attribute vec4 a_scroll;
#if defined(RIBBON) || defined(MESH)
attribute vec4 a_surface;
#endif

// How far a step in the world from this vertex goes on screen.
vec2 on_screen(vec3 world)
{
    vec4 clip = u_view_projection * vec4(world, 0.0);
    return (clip.xy - gl_Position.xy * clip.w / gl_Position.w) * 0.5 * u_viewport / gl_Position.w;
}

void prepare_surface(vec3 position)
{
#ifdef ORIENTED
    v_axes = vec4(on_screen(a_across), on_screen(a_upward));
#else
    v_axes = vec4(a_heading, -a_heading.y, a_heading.x);
#endif
#if defined(RIBBON) || defined(MESH)
    v_surface = a_surface;
#endif
    v_scroll = a_scroll;
}
#else
const float TINY = 1e-6; // stands in for 0 where that would be divided by

// Each place runs from -0.5 to 0.5. The columns of its matrix are its change for a pixel across the screen, and up it.
vec2 sprite_place;
mat2 sprite_steps;
vec2 surface_place; // differs along a capped ribbon
mat2 surface_steps;
vec2 sweep_shift; // from there to the place that a sweep goes by: it crosses a whole mesh, not each side apart
float fade;     // multiplies the opacity, unless a ramp takes it
float coverage; // the share of the pixel that is left by sharp edges

// The share of a pixel that is on the positive side of an edge. `margin` changes by `rate` for each pixel.
float cover(float margin, float rate)
{
#ifdef SMOOTH
    return clamp(0.5 + margin / max(rate, TINY), 0.0, 1.0);
#else
    return step(0.0, margin);
#endif
}

// The same for a strip that reaches `half_width` each way from 0. It keeps its light when it is thinner than a pixel.
float cover_strip(float from_middle, float half_width, float rate)
{
    return cover(half_width - from_middle, rate) - cover(-half_width - from_middle, rate);
}

vec4 apply_surface(vec4 color, vec2 local)
{
    float area = max(abs(v_axes.x * v_axes.w - v_axes.y * v_axes.z), 1e-3);
    mat2 from_screen = mat2(v_axes.w, -v_axes.y, -v_axes.z, v_axes.x) / area;
    vec2 mirror = sign(v_scroll.zw);

    sprite_place = local * mirror;
    sprite_steps = mat2(mirror.x / v_place.z, 0.0, 0.0, mirror.y / v_place.w) * from_screen;
#ifdef RIBBON
    surface_place = vec2(v_surface.x, local.y) * mirror;
    surface_steps = mat2(mirror.x / v_surface.z, 0.0, 0.0, mirror.y / v_place.w) * from_screen;
#else
    surface_place = sprite_place;
    surface_steps = sprite_steps;
#endif
#ifdef MESH
    sweep_shift = v_surface.zw * mirror - surface_place;
#else
    sweep_shift = vec2(0.0);
#endif
    fade = coverage = 1.0;
    return color;
}
#endif
