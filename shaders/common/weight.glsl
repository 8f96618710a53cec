// How much a particle's pixel counts in a map: its alpha, or if it adds light, its brightest channel.
uniform bool u_weighs_light;
uniform bool u_is_straight; // the blend is still to multiply the colour by its alpha

vec4 weighted(vec3 value, vec4 color)
{
    float light = max(color.r, max(color.g, color.b)) * (u_is_straight ? color.a : 1.0);
    return vec4(value, 1.0) * min(u_weighs_light ? light : color.a, 1.0);
}
