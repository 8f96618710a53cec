/* The files that a scene names. Each is read once, however many keys name it. */
#pragma once

#include "scene/fields/field.h"

struct Assets {
    const char *folder;                 /* where relative paths start */
    NamedImages images;                 /* those already read, or put here beforehand to stand for files */
    const struct ModelFile *last_model; /* leads to the others already read */
    const struct Dialect *last_dialect; /* likewise */
    StringList *inputs;                 /* every file read is added */
    StringList *warnings;
    bool skips_cards; /* nothing will be drawn, so the test cards are not painted */
};

/* Takes over the image's pixels. */
const Image *assets_add_image(Arena *arena, NamedImages *images, const char *path, Image image);

/* The path to open for the file that `node` names, which is noted as an input. One that would work only on Windows or
 * macOS is put right, with a warning. NULL if it could be either of two files. */
const char *assets_find_file(const FieldReader *reader, const Node *node);

/* Reads an image, or with a `raw` size a file of grey and alpha bytes. Messages point at `node`, which holds the path.
 */
const Image *assets_read_image(const FieldReader *reader, const Node *node, Extent raw);

/* Refuses an image too large to be a texture. */
bool assets_check_texture(const FieldReader *reader, const Image *image, Place place);
