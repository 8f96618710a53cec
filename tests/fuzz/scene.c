/* A scene file: reading, writing it again, and the first steps of a small one. */
#include "base/encoding.h"
#include "draw/plan/frame_plan.h"
#include "fuzz.h"
#include "scene/scene_file.h"
#include "sim/simulation.h"

static bool is_small(const Scene *scene)
{
    const double most = 200;
    bool small = scene->emitters.count <= 3 && scene->step_rate <= most && scene->step_rate >= 10 && !scene->loop;

    FOR_EACH (const Emitter, emitter, &scene->emitters) {
        small = small && emitter->rate.max * curve_peak(&emitter->rate_over_time) <= 10 * most &&
                emitter->rate_over_distance == 0 && emitter->pool.count <= most && emitter->bursts.count <= 2 &&
                emitter->sub_emitters.count <= 2;
        for (size_t i = 0; i < emitter->bursts.count; i++)
            small = small && emitter->bursts.items[i].count.max <= most && emitter->bursts.items[i].times == 1;
        for (size_t i = 0; i < emitter->sub_emitters.count; i++)
            small = small && emitter->sub_emitters.items[i].count.max <= 3 && emitter->sub_emitters.items[i].rate <= 30;
    }
    return small;
}

static void exercise(const Scene *scene)
{
    Text written = {0};
    Error error = {0};

    scene_write(scene, &written);
    text_free(&written);
    FramePlan plan = plan_frame(scene, (PlanOptions){0});
    plan_free(&plan);
    if (is_small(scene) && (!scene->gas.enabled || gas_cell_count(&scene->gas) <= 1e5)) {
        Simulation *simulation = simulation_create(scene, (SimulationOptions){0});
        Snapshot snapshot = {0};

        if (!simulation_sample(simulation, ticks_from_seconds(0.07), &snapshot, &error))
            fuzz_check_error(&error);
        snapshot_free(&snapshot);
        simulation_destroy(simulation);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Text text = {0};
    Error error = {0};

    text_append_bytes(&text, data, size);
    const Scene *scene = encoding_normalize(&text, "fuzz", &error)
                             ? scene_parse(text.data, "scenes/features/fuzz.yaml", NULL, &error)
                             : NULL;
    if (scene != NULL)
        exercise(scene);
    else
        fuzz_check_error(&error);
    scene_destroy(scene);
    text_free(&text);
    return 0;
}
