// Over triangles, a pixel's offset from the sprite's centre is simply interpolated.
vec2 pixel_offset()
{
    return v_place.xy;
}
