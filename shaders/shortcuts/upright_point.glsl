// Stands in for the fragment stage of a point, where no sprite of a batch is turned.
vec2 pixel_offset()
{
    return gl_FragCoord.xy - v_place.xy;
}
