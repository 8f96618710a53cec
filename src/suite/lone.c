#include "suite/lone.h"

#include "bake/supervisor.h"
#include "starter/starter.h"
#include "suite/suite.h"

#include <string.h>

static void guess_scene(LoneScene *scene, Device *device)
{
    const char *files[STAGE_COUNT];
    const char *path = scene->path;
    Suite suite;

    /* The file may be a stage of a program that is named after another. */
    suite_of_lone_shaders(&suite, (Words){&path, 1});

    const SuiteShader *shader = suite.shaders.items;
    for (size_t i = 0; i < suite.shaders.count && shader->role == ROLE_STAGE; i++)
        shader = &suite.shaders.items[i];
    if (!starter_write(suite_shader_subject(shader, files), STAGING_SHOWN, device, (DeviceChoice){0}, &scene->text,
                       &scene->error))
        text_free(&scene->text);
    suite_free(&suite);
}

static void guess_in_worker(void *context, Device *device, size_t index, Text *bytes)
{
    LoneScene *scene = context;

    (void)index;
    guess_scene(scene, device);
    text_append_bytes(bytes, &scene->error, sizeof scene->error);
    text_append(bytes, text_string(&scene->text));
}

static void collect_guess(void *context, size_t index, TaskResult result)
{
    LoneScene *scene = context;

    (void)index;
    if (result.end != TASK_DONE) {
        task_describe_crash(result, scene->path, &scene->error);
        return;
    }
    memcpy(&scene->error, result.bytes->data, sizeof scene->error);
    text_append(&scene->text, result.bytes->data + sizeof scene->error);
}

static const LoneScene *find_scene(LoneScenes *scenes, const char *path)
{
    FOR_EACH (const LoneScene, known, &scenes->known)
        if (string_equal(known->path, path))
            return known;
    ARRAY_PUSH(&scenes->known, (LoneScene){.path = string_copy(path)});

    LoneScene *scene = &scenes->known.items[scenes->known.count - 1];
    const Tasks task = {1, &(TaskNeeds){0}, .jobs = 1, HUGE_VAL, guess_in_worker, collect_guess, scene, scenes->choice};
    if (scenes->device != NULL)
        guess_scene(scene, scenes->device);
    else
        supervisor_run(&task, &scene->error);
    return scene;
}

static bool write_scene(void *context, const char *path, Text *text, Error *error)
{
    const LoneScene *scene = find_scene(context, path);

    text_append(text, text_string(&scene->text));
    if (scene->text.length == 0)
        *error = scene->error;
    return scene->text.length > 0;
}

SceneWriter lone_scenes_writer(LoneScenes *scenes)
{
    return (SceneWriter){write_scene, scenes};
}

void lone_scenes_free(LoneScenes *scenes)
{
    FOR_EACH (LoneScene, scene, &scenes->known) {
        free(scene->path);
        text_free(&scene->text);
    }
    free(scenes->known.items);
    *scenes = (LoneScenes){scenes->device, .choice = scenes->choice};
}
