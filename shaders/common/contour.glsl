// Where the picture's cover crosses a level. It needs common/picture.glsl.

// How fast the cover changes here, for each texel. The steeper side counts, so that a hard edge is one texel wide.
float cover_slope()
{
    float here = cover(read(u_original, vec2(0.0)));
    vec2 before = vec2(cover(read(u_original, -ACROSS)), cover(read(u_original, -DOWN)));
    vec2 after = vec2(cover(read(u_original, ACROSS)), cover(read(u_original, DOWN)));

    return length(max(abs(here - before), abs(after - here)));
}

// The share of this pixel in which the cover is above the level. `softness` widens the change from none to all.
float inside_contour(float level, float softness)
{
    float here = cover(read(u_original, vec2(0.0)));
#ifdef GRID
    float width = softness;
#else
    float width = softness + cover_slope();
#endif
    float high = min(level + 0.5 * width, 1.0);
    float low = max(level - 0.5 * width, 0.0);

    return here >= high ? 1.0 : max(here - low, 0.0) / max(high - low, TINY);
}
