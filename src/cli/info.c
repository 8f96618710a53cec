#include "cli/console.h"
#include "cli/options.h"
#include "render/device.h"

#include <stdio.h>

static int run(const Options *options)
{
    Error error;
    Device *device = device_create(&error);

    if (device == NULL)
        return console_fail(&error);

    const DriverInfo *info = device_info(device);
    printf("emberbake: %s\nrenderer: %s\nvendor: %s\nversion: %s\nshading language: %s\nEGL: %s\n", EMBERBAKE_VERSION,
           info->renderer, info->vendor, info->version, info->shading_language, info->egl_version);
    printf("precision: %s\ntextures: %s\ndepth textures: %s\nlargest texture: %d\nlargest point: %d\nthreads: %d\n",
           storage_name(info->target_storage), storage_name(info->texture_storage), info->depth_textures ? "yes" : "no",
           info->largest_texture, info->largest_point, options_threads(options));
    device_destroy(device);
    return EXIT_SUCCESS;
}

const Command INFO_COMMAND = {
    .name = "info",
    .operands = "",
    .summary = "show the driver, its limits and the precision in use",
    .details = "Mesa's software driver is used unless LIBGL_ALWAYS_SOFTWARE is false. GALLIUM_DRIVER=softpipe picks "
               "its other one.",
    .example = "emberbake info",
    .run = run,
};
