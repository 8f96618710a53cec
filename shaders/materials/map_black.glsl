// Takes the colour from a particle that gives a map nothing, but still hides what is behind it.
#ifdef VERTEX_STAGE
void prepare_map_black(vec3 position) {}
#else
vec4 apply_map_black(vec4 color, vec2 local)
{
    return vec4(vec3(0.0), color.a);
}
#endif
