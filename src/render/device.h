/* The GL driver: an OpenGL ES 2.0 context on an EGL pbuffer, and the programs compiled in it. Both are
 * slow to make, so one device serves any number of scenes, one at a time. Only the thread that made it may use it. */
#pragma once

#include "render/device_list.h"
#include "render/driver.h"
#include "scene/values.h"

typedef struct Device Device;

typedef struct Programs Programs;

Device *device_create(DeviceChoice choice, Error *error);
void device_destroy(Device *device);

const DriverInfo *device_info(const Device *device);

/* The rest is for this folder. */

/* Makes the pbuffer this size, and current. */
bool device_resize(Device *device, Extent size, Error *error);

Programs *device_programs(Device *device);
