// Gives the colour's brightness in every channel, of which a six-way map keeps one for each light.
#ifdef VERTEX_STAGE
void prepare_map_grey(vec3 position) {}
#else
vec4 apply_map_grey(vec4 color, vec2 local)
{
    return vec4(vec3(dot(color.rgb, vec3(0.2126, 0.7152, 0.0722))), color.a);
}
#endif
