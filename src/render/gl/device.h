/* The GL driver: an OpenGL ES 2.0 context on an EGL pbuffer, and the programs compiled in it. Both are
 * slow to make, so one device serves any number of scenes, one at a time. Only the thread that made it may use it. */
#pragma once

#include "render/gl/device_list.h"
#include "render/gl/driver.h"
#include "scene/model/values.h"

typedef struct Device Device;

typedef struct Programs Programs;

Device *device_create(DeviceChoice choice, Error *error);
void device_destroy(Device *device);

const DriverInfo *device_info(const Device *device);

/* The rest is for this folder. */

/* Switches between the ES context and a desktop one. They share nothing but the pbuffer and the DriverInfo. */
bool device_use_desktop_gl(Device *device, bool wanted, Error *error);

/* Makes the pbuffer this size, and current. */
bool device_resize(Device *device, Extent size, Error *error);

Programs *device_programs(Device *device);
