/* Reading a texture of any of the usual kinds, told apart by content and not by name. */
#pragma once

#include "image/image.h"

#define IMAGE_KINDS "PNG, JPEG or WebP"

/* With straight alpha. An animated WebP is refused. `name` is for messages. */
bool image_decode(const void *bytes, size_t length, const char *name, int largest_side, Image *image, Error *error);
bool image_read(const char *path, Image *image, Error *error);

/* Whether a file's name says that it is of one of those kinds. */
bool image_has_usual_extension(const char *path);

bool image_is_jpeg(const void *bytes, size_t length);
bool image_is_webp(const void *bytes, size_t length);

/* The image is turned as its Exif orientation says, as image viewers do. */
bool image_decode_jpeg(const void *bytes, size_t length, const char *name, int largest_side, Image *image,
                       Error *error);
