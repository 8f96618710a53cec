// Stands in for common/sprite.glsl, where the picture is one white texel: `square`, and a figure with no texture.
vec4 sprite_color(vec2 local)
{
    return vec4(1.0);
}
