/* Finding and decoding an effect's images. */
#pragma once

#include "import/reading.h"

typedef struct {
    Image image;
    bool has_alpha_channel; /* RGBA as stored, which the Particle Designer engines premultiply on loading */
} Texture;

/* PNG, JPEG, WebP or TIFF, by content, with gzip or zlib round it or not; 8 bits a channel. `name` is for messages. */
bool texture_decode(const void *bytes, size_t length, const char *name, Texture *texture, Error *error);

typedef struct {
    Place place;
    const char *file_name; /* as the effect has it: any folder, either slash, any extension; may be "" */
    const char *embedded;  /* base64; may be "" */
    const char *embedded_field;
    bool embedded_first;
} TextureSource;

/* From --texture, or else from the file beside the effect or the embedded data, whichever is sound. */
bool texture_load(const Reading *reading, TextureSource source, Texture *texture);

/* Takes over the image, and returns the quoted name by which the YAML refers to it. */
const char *texture_register(const Reading *reading, Image image);

/* The images as the cells of one flipbook, each scaled to the widest's width and centred. Frees them. */
Image textures_stitch(Image *images, size_t count, Extent *grid);
