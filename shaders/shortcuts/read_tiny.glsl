// Reads a tiny sprite, whose texels are in the switches ROW_0 to ROW_3.
#include "shortcuts/tiny.glsl"

vec4 read_cell(vec4 texels, vec2 place)
{
    return read_rows(ROW_0, ROW_1, ROW_2, ROW_3, texels, place);
}
