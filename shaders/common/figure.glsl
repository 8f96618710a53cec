// What the figures share, in the fragment stage. It needs materials/surface.glsl.
#ifndef FIGURE_CURVES
#define FIGURE_CURVES
uniform sampler2D u_figure_curves; // `taper`, then `falloff`; each has a high byte and a low one
uniform vec2 u_curve_span;         // where they start in that texture, and how far they run

vec2 figure_curves(float at)
{
    vec4 bytes = texture2D(u_figure_curves, vec2(u_curve_span.x + clamp(at, 0.0, 1.0) * u_curve_span.y, 0.5));
    return (256.0 * bytes.xz + bytes.yw) / 257.0;
}

// The taper, and its slope.
vec2 taper_at(float at)
{
    return vec2(figure_curves(at).x, (figure_curves(at + 0.002).x - figure_curves(at - 0.002).x) / 0.004);
}

// For a pixel that lies `depth` in from the rim. It is read in the middle of the part of the pixel that is covered, so
// that a thin line does not flicker.
float falloff_at(float depth, float rate, float thickness)
{
    vec2 ends = clamp(depth + vec2(-0.5, 0.5) * rate, 0.0, thickness);
    return figure_curves(0.5 * (ends.x + ends.y) / max(thickness, TINY)).y;
}
#endif
