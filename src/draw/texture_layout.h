/* Where the faces of a cube map, or the slices of a 3D texture or an array, lie in one image. */
#pragma once

#include "scene/model/shader.h"

enum { CUBE_FACES = 6 };

typedef struct {
    Extent tile;
    int count; /* 0 if the image's shape does not suit the type */
    int columns;
    bool is_cross;
} TextureLayout;

TextureLayout texture_layout(TextureType type, Extent image);

/* The left and the top of a face or a slice, in texels. */
void texture_layout_place(const TextureLayout *layout, int index, int *left, int *top);
