// Lays a colour under the sprite, wherever its picture or its figure leaves it clear.
#ifdef VERTEX_STAGE
void prepare_background(vec3 position) {}
#else
uniform vec4 u_sprite_background; // premultiplied

vec4 apply_background(vec4 color, vec2 local)
{
    color *= fade * coverage;
    fade = coverage = 1.0;
    return color + u_sprite_background * v_color * (1.0 - color.a / max(v_color.a, TINY));
}
#endif
