// Stands in for common/sprite.glsl, where a sprite is so small that it is one colour. v_color already holds that.
vec4 sprite_color(vec2 local)
{
    return vec4(1.0);
}
