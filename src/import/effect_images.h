/* Finding and decoding an effect's images. */
#pragma once

#include "import/reading.h"

typedef struct {
    Image image;
    bool loads_as_rgba; /* in colour, or with a palette: cocos2d-x premultiplies those, and not a grey image */
} Texture;

/* PNG, JPEG, WebP or TIFF, by content, with gzip or zlib round it or not; 8 bits a channel. `name` is for messages. */
bool texture_decode(const void *bytes, size_t length, const char *name, Texture *texture, Error *error);

/* Notes the file among those that the import has read. */
bool texture_load_file(const Reading *reading, const char *path, Texture *texture, Error *error);

/* Where projects keep their images, as seen from an effect's folder. It ends with NULL. */
extern const char *const TEXTURE_FOLDERS[];

/* The image that an effect means by this name, or NULL. */
const char *texture_find_file(const Reading *reading, const char *written);

typedef struct {
    Place place;
    const char *file_name; /* as the effect has it: any folder, either slash, any extension; may be "" */
    const char *embedded;  /* base64; may be "" */
    const char *embedded_field;
    bool embedded_first;
} TextureSource;

/* From --texture, or else from the file beside the effect or the embedded data, whichever can be decoded. */
bool texture_load(const Reading *reading, TextureSource source, Texture *texture);

/* Takes over the image, and returns the quoted name by which the YAML refers to it. */
const char *texture_register(const Reading *reading, Image image);
