#include "draw/texture_layout.h"

TextureLayout texture_layout(TextureType type, Extent image)
{
    int side = image.width < image.height ? image.width : image.height;
    int length = image.width < image.height ? image.height : image.width;
    TextureLayout strip = {{side, side}, length % side == 0 ? length / side : 0, image.width / side, false};

    if (type == TEXTURE_2D)
        return (TextureLayout){image, 1, 1, false};
    if (type != TEXTURE_CUBE)
        return strip;
    if (3 * image.width == 4 * image.height)
        return (TextureLayout){{side / 3, side / 3}, CUBE_FACES, 4, true};

    /* A square stands for every face. */
    return (TextureLayout){strip.tile, strip.count == 1 || strip.count == CUBE_FACES ? CUBE_FACES : 0,
                           strip.count > 1 ? strip.columns : 0, false};
}

void texture_layout_place(const TextureLayout *layout, int index, int *left, int *top)
{
    static const int cross[CUBE_FACES] = {6, 4, 1, 9, 5, 7};
    int cell = layout->is_cross ? cross[index] : index;

    *left = layout->columns > 0 ? cell % layout->columns * layout->tile.width : 0;
    *top = layout->columns > 0 ? cell / layout->columns * layout->tile.height : 0;
}
