/* The GL driver: an OpenGL ES 2.0 context on a surfaceless EGL pbuffer, and the programs compiled in it. Both are
 * slow to make, so one device serves any number of scenes, one at a time. Only the thread that made it may use it. */
#pragma once

#include "base/text.h"

typedef struct Device Device;

typedef enum { STORAGE_8BIT, STORAGE_HALF_FLOAT, STORAGE_FLOAT } Storage;

typedef struct {
    const char *vendor, *renderer, *version, *shading_language, *egl_version;
    int largest_texture;
    int largest_point;
    Storage target_storage;  /* the best that can be blended into */
    Storage texture_storage; /* the best that can be filtered */
    bool depth_textures;
} DriverInfo;

Device *device_create(Error *error);
void device_destroy(Device *device);

const DriverInfo *device_info(const Device *device);

/* "float32", "float16" or "8bit". */
const char *storage_name(Storage storage);
