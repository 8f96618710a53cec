// The mean value in a map's canvas. What is too faint to show in the colour gives way to the neutral value, and does
// so over a few levels, or drivers would disagree about whole pixels.
uniform vec4 u_neutral;

vec4 unweighted(vec4 sums)
{
    float levels = 255.0 * sums.a;
    return levels < 0.5 ? u_neutral : mix(u_neutral, sums / sums.a, min((levels - 0.5) / 3.0, 1.0));
}
