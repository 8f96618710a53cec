#include "cli/console.h"
#include "cli/options.h"
#include "render/gl/device.h"

#include <stdio.h>

static void print_devices(void)
{
    StringList devices = {0};

    device_list_describe(&devices);
    for (size_t i = 0; i < devices.count; i++)
        printf("device %zu: %s\n", i, devices.items[i]);
    string_list_free(&devices);
}

static int run(const Options *options)
{
    Error error;
    Device *device = device_create(options->request.device, &error);

    if (device == NULL) {
        print_devices();
        return console_fail(&error);
    }

    const DriverInfo *info = device_info(device);
    printf("emberbake: %s\nrenderer: %s\nvendor: %s\nversion: %s\nshading language: %s\nEGL: %s\n", EMBERBAKE_VERSION,
           info->renderer, info->vendor, info->version, info->shading_language, info->egl_version);
    printf("precision: %s\ntextures: %s\ndepth textures: %s\nlargest texture: %d\nlargest point: %d\nthreads: %d\n",
           storage_name(info->target_storage), storage_name(info->texture_storage), info->depth_textures ? "yes" : "no",
           info->largest_texture, info->largest_point, bake_request_threads(&options->request));
    print_devices();
    device_destroy(device);
    return EXIT_SUCCESS;
}

const Command INFO_COMMAND = {
    .name = "info",
    .operands = "",
    .also_takes = OPTION_NAMES("device"),
    .summary = "show the driver, its limits, the precision in use and the devices",
    .details = "Mesa's software driver is used, even beside another vendor's, unless --device names another. With "
               "LIBGL_ALWAYS_SOFTWARE=false and no --device, EGL chooses. GALLIUM_DRIVER=softpipe picks Mesa's other "
               "software driver.",
    .example = "emberbake info",
    .run = run,
};
