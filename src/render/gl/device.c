#include "render/gl/device.h"

#include "render/gl/gl.h"
#include "render/gl/programs.h"

#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <stdio.h>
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

/* Sets `display` to the chosen device's EGLDisplay, which is not initialised yet. That may be EGL_NO_DISPLAY, with
 * EGL's error set. Fails if the machine has no such device.
 *
 * The default display needs a window system. The surfaceless one needs nothing, but goes to the first vendor that
 * takes it, which is NVIDIA's where that is installed; only Mesa reads FORCE_SOFTWARE. So a device is named. */
static bool find_display(DeviceChoice choice, void **display, Error *error)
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

#define REMEDY                                                                                                         \
    "install Mesa's EGL and its software driver (Debian and Ubuntu: apt install libegl-mesa0 libgl1-mesa-dri)"

/* A context, and the programs compiled in it. */
typedef struct {
    EGLContext context;
    Programs programs;
} Api;

struct Device {
    EGLDisplay display;
    EGLConfig config;
    Api es, desktop; /* the second is made on first need */
    Api *current;
    EGLSurface surface;
    Extent size;
    DriverInfo info;
};

static bool fail_egl(Error *error, const char *call, const char *remedy)
{
    static const char *const names[] = {
        "no error code",     "EGL_NOT_INITIALIZED", "EGL_BAD_ACCESS",        "EGL_BAD_ALLOC",
        "EGL_BAD_ATTRIBUTE", "EGL_BAD_CONFIG",      "EGL_BAD_CONTEXT",       "EGL_BAD_CURRENT_SURFACE",
        "EGL_BAD_DISPLAY",   "EGL_BAD_MATCH",       "EGL_BAD_NATIVE_PIXMAP", "EGL_BAD_NATIVE_WINDOW",
        "EGL_BAD_PARAMETER", "EGL_BAD_SURFACE",     "EGL_CONTEXT_LOST",
    };
    size_t index = (size_t)(eglGetError() - EGL_SUCCESS);

    return FAIL_ENVIRONMENT(error, "cannot start OpenGL ES: %s failed (%s); %s", call,
                            index < COUNT_OF(names) ? names[index] : "unknown error", remedy);
}

/* Asking for 8 bits also lists deeper formats, so each config's sizes are read back. */
static bool choose_config(Device *device)
{
    static const EGLint sizes[] = {EGL_RED_SIZE, EGL_GREEN_SIZE, EGL_BLUE_SIZE, EGL_ALPHA_SIZE};
    static const EGLint wanted[] = {
        EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_ES2_BIT, EGL_ALPHA_SIZE, 8, EGL_NONE};
    EGLConfig configs[256];
    EGLint count = 0;

    if (!eglChooseConfig(device->display, wanted, configs, COUNT_OF(configs), &count))
        return false;
    for (EGLint i = 0; i < count; i++) {
        EGLint bits = 8;

        for (size_t k = 0; bits == 8 && k < COUNT_OF(sizes); k++)
            eglGetConfigAttrib(device->display, configs[i], sizes[k], &bits);
        device->config = configs[i];
        if (bits == 8)
            return true;
    }
    return false;
}

static bool start_egl(Device *device, DeviceChoice choice, Error *error)
{
    static const EGLint es2[] = {EGL_CONTEXT_CLIENT_VERSION, 2, EGL_NONE};

    /* Mesa would make NaN of a variable that is never set. WebGL starts it at 0, and so in practice do most drivers. */
    setenv("glsl_zero_init", "true", false);
    setenv("MESA_DEBUG", "silent", false); /* or it announces that */
    if (!find_display(choice, &device->display, error))
        return false;
    if (device->display == EGL_NO_DISPLAY)
        return fail_egl(error, "eglGetPlatformDisplay", REMEDY);
    if (!eglInitialize(device->display, NULL, NULL) || !eglBindAPI(EGL_OPENGL_ES_API))
        return fail_egl(error, "eglInitialize", REMEDY);
    if (!choose_config(device))
        return fail_egl(error, "eglChooseConfig for an RGBA8 pbuffer", REMEDY);

    device->current = &device->es;
    device->es.context = eglCreateContext(device->display, device->config, EGL_NO_CONTEXT, es2);
    return device->es.context != EGL_NO_CONTEXT || fail_egl(error, "eglCreateContext", REMEDY);
}

bool device_resize(Device *device, Extent size, Error *error)
{
    if (device->size.width == size.width && device->size.height == size.height)
        return true;

    const EGLint attributes[] = {EGL_WIDTH, size.width, EGL_HEIGHT, size.height, EGL_NONE};
    EGLSurface surface = eglCreatePbufferSurface(device->display, device->config, attributes);
    if (surface == EGL_NO_SURFACE)
        return fail_egl(error, "eglCreatePbufferSurface", "use a smaller size");
    if (!eglMakeCurrent(device->display, surface, surface, device->current->context)) {
        fail_egl(error, "eglMakeCurrent", REMEDY);
        eglDestroySurface(device->display, surface);
        return false;
    }

    if (device->surface != EGL_NO_SURFACE)
        eglDestroySurface(device->display, device->surface);
    device->surface = surface;
    device->size = size;
    return true;
}

/* A compatibility context, which takes ES 1.00 too. Its points are made to work as those of ES do. */
bool device_use_desktop_gl(Device *device, bool wanted, Error *error)
{
    enum { PROGRAM_POINT_SIZE = 0x8642, CUBE_MAP_SEAMLESS = 0x884F };
    Api *api = wanted ? &device->desktop : &device->es;

    if (api == device->current)
        return true;
    if (eglBindAPI(wanted ? EGL_OPENGL_API : EGL_OPENGL_ES_API) && api->context == EGL_NO_CONTEXT)
        api->context = eglCreateContext(device->display, device->config, EGL_NO_CONTEXT, NULL);
    if (api->context == EGL_NO_CONTEXT ||
        !eglMakeCurrent(device->display, device->surface, device->surface, api->context)) {
        eglBindAPI(EGL_OPENGL_ES_API);
        return FAIL_ENVIRONMENT(error,
                                "a shader in desktop GLSL needs desktop OpenGL, which this driver lacks; use llvmpipe");
    }

    device->current = api;
    if (wanted) {
        glDisable(GL_DITHER);
        glEnable(PROGRAM_POINT_SIZE);
        if (gl_has_extension("GL_ARB_seamless_cube_map"))
            glEnable(CUBE_MAP_SEAMLESS); /* as it always is in ES 3.0 */
        gl_use_point_sprites(true);
    }
    return true;
}

/* Drivers list formats that they then refuse, so each is tried. */
static bool can_draw_into(Storage storage)
{
    Target target;
    Error refusal;
    bool ok = target_create(&target, (Extent){1, 1}, storage, (DepthAttachment){0}, &refusal);

    target_free(&target);
    return ok;
}

static void describe_driver(Device *device)
{
    DriverInfo *info = &device->info;
    GLfloat point_sizes[2] = {0};

    info->vendor = (const char *)glGetString(GL_VENDOR);
    info->renderer = (const char *)glGetString(GL_RENDERER);
    info->is_llvmpipe = string_starts_with(info->renderer, "llvmpipe");
    info->is_softpipe = string_starts_with(info->renderer, "softpipe");
    info->version = (const char *)glGetString(GL_VERSION);
    info->shading_language = (const char *)glGetString(GL_SHADING_LANGUAGE_VERSION);
    info->egl_version = eglQueryString(device->display, EGL_VERSION);
    glGetIntegerv(GL_MAX_TEXTURE_SIZE, &info->largest_texture);
    glGetFloatv(GL_ALIASED_POINT_SIZE_RANGE, point_sizes);
    info->largest_point = (int)point_sizes[1];
    info->depth_textures = gl_has_extension("GL_OES_depth_texture");
    info->half_float_textures = gl_has_extension("GL_OES_texture_half_float_linear");

    if (gl_has_extension("GL_OES_texture_float_linear"))
        info->texture_storage = STORAGE_FLOAT;
    if (info->texture_storage == STORAGE_FLOAT && gl_has_extension("GL_EXT_float_blend") &&
        can_draw_into(STORAGE_FLOAT))
        info->target_storage = STORAGE_FLOAT;
    else if (info->half_float_textures && can_draw_into(STORAGE_HALF_FLOAT))
        info->target_storage = STORAGE_HALF_FLOAT;
}

void device_limit_threads(int threads)
{
    static bool is_ours;
    char number[16];

    is_ours = is_ours || getenv("LP_NUM_THREADS") == NULL;
    snprintf(number, sizeof number, "%d", threads == 1 ? 0 : threads);
    setenv("LP_NUM_THREADS", number, is_ours);
}

Device *device_create(DeviceChoice choice, Error *error)
{
    Device *device = memory_allocate(1, sizeof *device);

    if (start_egl(device, choice, error) && device_resize(device, (Extent){1, 1}, error)) {
        describe_driver(device);
        glDisable(GL_DITHER);
        if (gl_check("starting", error))
            return device;
    }
    device_destroy(device);
    return NULL;
}

static void api_free(Api *api, EGLDisplay display)
{
    programs_free(&api->programs);
    if (api->context != EGL_NO_CONTEXT)
        eglDestroyContext(display, api->context);
}

/* The display stays initialised: it is shared by every device in the process. */
void device_destroy(Device *device)
{
    if (device == NULL)
        return;

    if (device->es.context != EGL_NO_CONTEXT)
        eglMakeCurrent(device->display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
    api_free(&device->es, device->display);
    api_free(&device->desktop, device->display);
    if (device->surface != EGL_NO_SURFACE)
        eglDestroySurface(device->display, device->surface);
    eglReleaseThread();
    free(device);
}

const DriverInfo *device_info(const Device *device)
{
    return &device->info;
}

Programs *device_programs(Device *device)
{
    return &device->current->programs;
}
