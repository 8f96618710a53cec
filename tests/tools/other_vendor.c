/* A library that libglvnd takes for another vendor's EGL driver, with one GPU. Like NVIDIA's, it takes the surfaceless
 * platform and ignores LIBGL_ALWAYS_SOFTWARE. It cannot draw: asked to start, it says that it was chosen, and fails. */
#include <glvnd/libeglabi.h>
#include <stdio.h>
#include <string.h>

static char display, gpu; /* their addresses are the handles */

static EGLDisplay platform_display(EGLenum platform, void *native, const EGLAttrib *attributes)
{
    (void)attributes;
    return platform == EGL_PLATFORM_SURFACELESS_MESA || native == &gpu ? &display : EGL_NO_DISPLAY;
}

static EGLBoolean query_devices(EGLint room, EGLDeviceEXT *devices, EGLint *count)
{
    if (devices != NULL && room > 0)
        devices[0] = &gpu;
    *count = 1;
    return EGL_TRUE;
}

static EGLBoolean initialize(void)
{
    fputs("the other vendor was chosen\n", stderr);
    return EGL_FALSE;
}

static const char *extensions(void)
{
    return "EGL_EXT_device_base EGL_EXT_platform_device";
}

static EGLBoolean agree(EGLenum api)
{
    (void)api;
    return EGL_TRUE;
}

static void *nothing(void)
{
    return NULL;
}

static void *find_function(const char *name)
{
    static const struct {
        const char *name;
        void *function;
    } functions[] = {{"eglInitialize", (void *)initialize},
                     {"eglQueryString", (void *)extensions},
                     {"eglQueryDeviceStringEXT", (void *)extensions},
                     {"eglQueryDevicesEXT", (void *)query_devices},
                     {"eglBindAPI", (void *)agree}};

    for (size_t i = 0; i < sizeof functions / sizeof *functions; i++)
        if (strcmp(name, functions[i].name) == 0)
            return functions[i].function;
    return strncmp(name, "egl", 3) == 0 ? (void *)nothing : NULL;
}

/* NOLINTNEXTLINE(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): libglvnd looks for this name */
EGLBoolean __egl_Main(uint32_t version, const __EGLapiExports *exports, __EGLvendorInfo *vendor,
                      __EGLapiImports *imports)
{
    (void)version;
    (void)exports;
    (void)vendor;
    imports->getPlatformDisplay = platform_display;
    imports->getSupportsAPI = agree;
    imports->getProcAddress = find_function;
    imports->getDispatchAddress = (void *)nothing;
    imports->setDispatchIndex = (void *)nothing;
    return EGL_TRUE;
}
