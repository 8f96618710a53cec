#include "render/gl/device_list.h"

#include "render/gl/gl.h"

#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <string.h>
#include <strings.h>

enum { MOST_DEVICES = 64 };

#define FORCE_SOFTWARE "LIBGL_ALWAYS_SOFTWARE"

typedef struct {
    EGLDeviceEXT handles[MOST_DEVICES];
    EGLint count;
    PFNEGLQUERYDEVICESTRINGEXTPROC query;
} DeviceList;

bool device_choice_parse(const char *text, DeviceChoice *choice)
{
    size_t digits = strspn(text, "0123456789");

    if (digits > 0 && digits < 6 && text[digits] == '\0')
        *choice = (DeviceChoice){DEVICE_NUMBERED, (int)strtol(text, NULL, 10)};
    else
        *choice = (DeviceChoice){.kind = string_equal(text, "software") ? DEVICE_SOFTWARE
                                         : string_equal(text, "gpu")    ? DEVICE_GPU
                                                                        : DEVICE_DEFAULT};
    return choice->kind != DEVICE_DEFAULT;
}

/* Empty where EGL cannot list its devices. */
static DeviceList list_devices(void)
{
    PFNEGLQUERYDEVICESEXTPROC query_devices = (PFNEGLQUERYDEVICESEXTPROC)eglGetProcAddress("eglQueryDevicesEXT");
    DeviceList list = {.query = (PFNEGLQUERYDEVICESTRINGEXTPROC)eglGetProcAddress("eglQueryDeviceStringEXT")};

    if (query_devices == NULL || list.query == NULL || !query_devices(MOST_DEVICES, list.handles, &list.count))
        list.count = 0;
    return list;
}

static bool device_has(const DeviceList *list, EGLint index, const char *extension)
{
    return extension_is_listed(list->query(list->handles[index], EGL_EXTENSIONS), extension);
}

static bool is_software(const DeviceList *list, EGLint index)
{
    return device_has(list, index, "EGL_MESA_device_software");
}

void device_list_describe(StringList *lines)
{
    static const struct {
        const char *extension;
        EGLint name;
    } details[] = {{"EGL_EXT_device_query_name", EGL_RENDERER_EXT},
                   {"EGL_EXT_device_drm_render_node", EGL_DRM_RENDER_NODE_FILE_EXT},
                   {"EGL_EXT_device_drm", EGL_DRM_DEVICE_FILE_EXT}};
    DeviceList list = list_devices();

    for (EGLint i = 0; i < list.count; i++) {
        const char *detail = NULL;

        for (size_t k = 0; detail == NULL && k < COUNT_OF(details); k++)
            detail = device_has(&list, i, details[k].extension) ? list.query(list.handles[i], details[k].name) : NULL;
        ARRAY_PUSH(lines, string_printf("%s%s%s", is_software(&list, i) ? "software" : "gpu",
                                        detail != NULL ? ", " : "", detail != NULL ? detail : ""));
    }
}

/* As Mesa reads it: any other word leaves it off. */
static bool software_is_declined(void)
{
    static const char *const yes[] = {"1", "true", "t", "y", "yes"};
    const char *value = getenv(FORCE_SOFTWARE);

    for (size_t i = 0; value != NULL && i < COUNT_OF(yes); i++)
        if (strcasecmp(value, yes[i]) == 0)
            return false;
    return value != NULL;
}

/* The list's count if there is none. */
static EGLint find_device(const DeviceList *list, DeviceChoice choice)
{
    EGLint index = 0;

    if (choice.kind == DEVICE_NUMBERED)
        return choice.number < list->count ? choice.number : list->count;
    while (index < list->count && is_software(list, index) == (choice.kind == DEVICE_GPU))
        index++;
    return index;
}

/* The default display needs a window system. The surfaceless one needs nothing, but goes to the first vendor that
 * takes it, which is NVIDIA's where that is installed; only Mesa reads FORCE_SOFTWARE. So a device is named. */
bool device_list_find_display(DeviceChoice choice, void **display, Error *error)
{
    bool leaves_it_to_egl = choice.kind == DEVICE_DEFAULT && software_is_declined();
    DeviceList list = leaves_it_to_egl ? (DeviceList){0} : list_devices();
    EGLint index = find_device(&list, choice);

    if (index == list.count && choice.kind == DEVICE_GPU)
        return FAIL_ENVIRONMENT(error,
                                "--device gpu: EGL lists no GPU here; use --device software, or install its driver");
    if (index == list.count && choice.kind == DEVICE_NUMBERED)
        return FAIL_ENVIRONMENT(error, "--device %d: EGL lists %d device%s here, from 0; `emberbake info` shows them",
                                choice.number, list.count, list.count == 1 ? "" : "s");

    if (!leaves_it_to_egl)
        setenv(FORCE_SOFTWARE, index == list.count || is_software(&list, index) ? "true" : "false", 1);
    *display = index < list.count ? eglGetPlatformDisplay(EGL_PLATFORM_DEVICE_EXT, list.handles[index], NULL)
                                  : eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, NULL);
    return true;
}
