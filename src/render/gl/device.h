/* The GL driver: an OpenGL ES 2.0 context on an EGL pbuffer, and the programs compiled in it. Both are
 * slow to make, so one device serves any number of scenes, one at a time. Only the thread that made it may use it. */
#pragma once

#include "base/text.h"
#include "render/gl/driver.h"
#include "scene/model/values.h"

/* Which of the machine's EGL devices to use. */
typedef enum {
    DEVICE_DEFAULT, /* Mesa's software driver; but if LIBGL_ALWAYS_SOFTWARE is false, whatever EGL picks */
    DEVICE_SOFTWARE,
    DEVICE_GPU, /* the first device that is not software */
    DEVICE_NUMBERED,
} DeviceKind;

typedef struct {
    DeviceKind kind;
    int number; /* from 0, in the order of device_list_describe */
} DeviceChoice;

/* Reads "software", "gpu" or a number. */
bool device_choice_parse(const char *text, DeviceChoice *choice);

/* Appends a line for each device, such as "software" or "gpu, /dev/dri/renderD128". It opens none of them. */
void device_list_describe(StringList *lines);

/* For the devices that this process makes from now on; 1 is the caller's thread alone. A limit that the user has set in
 * the environment wins. */
void device_limit_threads(int threads);

typedef struct Device Device;

typedef struct Programs Programs;

Device *device_create(DeviceChoice choice, Error *error);
void device_destroy(Device *device);

const DriverInfo *device_info(const Device *device);

/* The rest is for render/ alone. */

/* Switches between the ES context and a desktop one. They share nothing but the pbuffer and the DriverInfo. */
bool device_use_desktop_gl(Device *device, bool wanted, Error *error);

/* Makes the pbuffer this size, and current. */
bool device_resize(Device *device, Extent size, Error *error);

Programs *device_programs(Device *device);
