/* Renders a scene to PNG frames, as `emberbake render` does, with its `test.maps`, and with the named shortcuts
 * forbidden. Prints the names of the shortcuts that were taken. ci/bench-shortcuts times it. */
#include "bake/frame_loop.h"
#include "base/workers.h"
#include "export/files/frame_files.h"
#include "render/fast/shortcuts.h"
#include "scene/scene_file.h"

#include <stdio.h>

static const struct {
    const char *name;
    unsigned bit;
} SHORTCUTS[] = {
    {"flat", SHORTCUT_FLAT},       {"grey", SHORTCUT_GREY},       {"fill", SHORTCUT_FILL},
    {"round", SHORTCUT_ROUND},     {"fused", SHORTCUT_FUSED},     {"untextured", SHORTCUT_UNTEXTURED},
    {"still", SHORTCUT_STILL},     {"cutouts", SHORTCUT_CUTOUTS}, {"points", SHORTCUT_POINTS},
    {"squares", SHORTCUT_SQUARES}, {"crops", SHORTCUT_CROPS},     {"runs", SHORTCUT_RUNS},
    {"white", SHORTCUT_WHITE},     {"tiny", SHORTCUT_TINY},       {"tiles", SHORTCUT_TILES},
    {"leaps", SHORTCUT_LEAPS},     {"brief", SHORTCUT_BRIEF},     {"shared", SHORTCUT_SHARED},
};

static bool forbid(Shortcuts *shortcuts, const char *name, Error *error)
{
    for (size_t i = 0; i < COUNT_OF(SHORTCUTS); i++) {
        if (string_equal(name, SHORTCUTS[i].name)) {
            shortcuts->forbidden |= SHORTCUTS[i].bit;
            return true;
        }
    }
    return FAIL_AT(error, (Place){0}, "no shortcut is called '%s'", name);
}

static bool render(Device *device, const Scene *scene, const char *pattern, Shortcuts *shortcuts, Error *error)
{
    FrameJob job = {.scene = scene,
                    .device = device,
                    .options = {.alpha = ALPHA_STRAIGHT, .shortcuts = shortcuts},
                    .threads = workers_available(),
                    .maps = {.maps = scene->test.maps}};
    Sink *sink = file_sink_create((Sequence){.pattern = pattern, .values = {.scene = "scene"}}, job.threads);

    for (int frame = 0; frame < scene->frames; frame++)
        ARRAY_PUSH(&job.frames, frame);
    bool ok = frame_loop_run(&job, sink, error) && sink_finish(sink, error);

    sink_destroy(sink);
    free(job.frames.items);
    return ok;
}

int main(int argc, char **argv)
{
    Error error = {.message = "usage: bench_shortcuts SCENE FOLDER/{frame}.png [SHORTCUT...]"};
    Shortcuts shortcuts = {0};
    bool ok = argc >= 3;

    memory_keep_freed();
    for (int i = 3; ok && i < argc; i++)
        ok = forbid(&shortcuts, argv[i], &error);

    const Scene *scene = ok ? scene_load(argv[1], NULL, &error) : NULL;
    Device *device = scene != NULL ? device_create((DeviceChoice){0}, &error) : NULL;

    ok = device != NULL && render(device, scene, argv[2], &shortcuts, &error);
    if (!ok)
        fprintf(stderr, "%s\n", error.message);
    for (size_t i = 0; ok && i < COUNT_OF(SHORTCUTS); i++)
        if ((shortcuts.taken & SHORTCUTS[i].bit) != 0)
            puts(SHORTCUTS[i].name);
    device_destroy(device);
    scene_destroy(scene);
    return ok ? EXIT_SUCCESS : EXIT_FAILURE;
}
