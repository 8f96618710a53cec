// Colours the band that dissolve.glsl is about to cut away.
#ifdef VERTEX_STAGE
void prepare_burn(vec3 position) {}
#else
uniform vec4 u_burn_color;
uniform float u_burn_width;

vec4 apply_burn(vec4 color, vec2 local)
{
    float in_band = cover(u_burn_width - above_level - (0.5 - v_dissolve.x) * above_level_rate, above_level_rate);
    return vec4(mix(color.rgb, u_burn_color.rgb * color.a, u_burn_color.a * in_band), color.a);
}
#endif
