// The sRGB curve, from linear light. sRGB targets differ between processors, so shaders apply it.
vec3 srgb_encode(vec3 light)
{
    return mix(12.92 * light, 1.055 * pow(light, vec3(1.0 / 2.4)) - 0.055, step(0.0031308, light));
}
