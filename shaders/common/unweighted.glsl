// The mean value in a map's canvas. What is too faint to show in the colour gives way to the neutral value, and does
// so over a few levels, or drivers would disagree about whole pixels.
vec3 unweighted(vec4 sums, vec3 neutral)
{
    float levels = 255.0 * sums.a;
    return mix(neutral, sums.rgb / max(sums.a, 1e-6), clamp((levels - 0.5) / 3.0, 0.0, 1.0));
}
