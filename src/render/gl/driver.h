/* What a GL driver can do. */
#pragma once

#include <stdbool.h>

typedef enum { STORAGE_8BIT, STORAGE_HALF_FLOAT, STORAGE_FLOAT } Storage;

typedef struct {
    const char *vendor, *renderer, *version, *shading_language, *egl_version;
    bool is_llvmpipe, is_softpipe;
    int largest_texture;
    int largest_point;
    Storage target_storage;   /* the best that can be blended into */
    Storage texture_storage;  /* the best that can be filtered */
    bool half_float_textures; /* those can be filtered too */
    bool depth_textures;
} DriverInfo;

/* "float32", "float16" or "8bit". */
static inline const char *storage_name(Storage storage)
{
    return storage == STORAGE_FLOAT ? "float32" : storage == STORAGE_HALF_FLOAT ? "float16" : "8bit";
}
