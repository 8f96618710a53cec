// Applies the fade and the coverage that the materials before it have left.
#ifdef VERTEX_STAGE
void prepare_mask(vec3 position) {}
#else
vec4 apply_mask(vec4 color, vec2 local)
{
#ifdef SMOOTH
    // particle.frag goes on to smooth the sprite's sides. An edge that lies along one must not be dimmed twice.
    vec2 sides = clamp(0.5 * v_place.zw + 0.5 - abs(local * v_place.zw), 1e-3, 1.0);
    coverage = min(coverage / (sides.x * sides.y), 1.0);
#else
    if (coverage == 0.0)
        discard; // so that a hole in a mesh hides nothing
#endif
    return color * fade * coverage;
}
#endif
