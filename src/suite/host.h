/* Writing a suite for folders of shaders: its patterns, and what their host adds to them. */
#pragma once

#include "base/interrupt.h"
#include "render/gl/device.h"
#include "scene/model/shader.h"

typedef struct {
    Words paths;            /* folders, and any single files */
    const char *dialect;    /* NULL to recognise it */
    const char *suite_path; /* its patterns start from this file's folder */
    DeviceChoice device;
    int jobs;
} HostOptions;

/* Appends the suite. It warns of each shader that does not compile and of each file that it leaves out. If none
 * compiles it fails, and still appends the suite. The caller must have no device. */
bool host_write_suite(const HostOptions *options, Text *suite, StringList *warnings, Error *error);
