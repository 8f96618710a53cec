// Colours one pixel of a particle, premultiplied. The switches are listed in common/varyings.glsl.
precision highp float;
precision highp sampler2D; // or Mesa rounds every read to 16 bits

#include "common/varyings.glsl"

uniform sampler2D u_texture;

#ifdef USER_STAGE
void main()
{
#ifdef POINT
    gl_FragColor = texture2D(u_texture, gl_PointCoord) * v_color;
#else
    gl_FragColor = texture2D(u_texture, v_uv) * v_color;
#endif
}
#else
// These give pixel_offset, sprite_color and apply_materials.
#include <primitive>
#include <sprite>
#include <materials>

void main()
{
    vec2 offset = pixel_offset();
    vec2 local = offset / v_place.zw; // from -0.5 to 0.5 across the sprite
    vec4 color = sprite_color(local);

    color *= v_color;
    color = apply_materials(color, local);
#if defined(SMOOTH)
    // The share of the pixel that the sprite covers along each axis.
    vec2 covered = clamp(0.5 * v_place.zw + 0.5 - abs(offset), 0.0, 1.0);
    color *= covered.x * covered.y;
#elif defined(POINT)
    if (max(abs(local.x), abs(local.y)) > 0.5)
        discard;
#endif
    gl_FragColor = color;
}
#endif
