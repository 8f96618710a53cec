/* The machine's EGL devices, and choosing one. */
#pragma once

#include "base/text.h"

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

/* Sets `display` to the chosen device's EGLDisplay, which is not initialised yet. That may be EGL_NO_DISPLAY, with
 * EGL's error set. Fails if the machine has no such device. */
bool device_list_find_display(DeviceChoice choice, void **display, Error *error);
