#include "bake/trial.h"

#include "glsl/assemble.h"
#include "render/renderer.h"
#include "scene/model/workload.h"
#include "sim/simulation.h"

/* Work is counted in steps of one particle. */
enum { QUICK_WORK = 2000000, WORK_OF_AN_EMITTER = 20, WORK_OF_A_BIRTH = 10 };

bool trial_simulate(const Scene *scene, double runs, int threads, Error *error)
{
    const Timeline timeline = timeline_of(scene);
    const Workload workload = scene_workload(scene, ESTIMATE_LIKELY);
    double work_of_a_step = workload.particles.amount + WORK_OF_AN_EMITTER * (double)(scene->emitters.count + 1) +
                            WORK_OF_A_BIRTH * workload.births.amount / maths_max(workload.steps, 1) +
                            (scene->gas.enabled ? gas_cell_count(&scene->gas) : 0);
    double steps = floor(QUICK_WORK / runs / work_of_a_step);

    if (steps < WORK_OF_A_BIRTH) /* its first births alone would take too long */
        return true;

    Ticks end = timeline_moment_time(&timeline, scene, scene->frames - 1, scene_moments(scene) - 1);
    Simulation *simulation = simulation_create(scene, threads);
    bool ok = simulation_advance(simulation, maths_min(timeline_step_time(&timeline, (int64_t)steps), end), error);

    simulation_destroy(simulation);
    return ok;
}

static bool join_shader(const Shader *shader, Error *error)
{
    bool ok = true;

    for (ShaderStage stage = 0; ok && stage < STAGE_COUNT; stage++) {
        GlslSource source;

        ok = glsl_assemble(&source, &(StageRecipe){.stage = stage, .shader = shader}, error);
        glsl_source_free(&source);
    }
    return ok;
}

static bool join_passes(const Pipeline *pipeline, Error *error)
{
    FOR_EACH (const Pass, pass, &pipeline->passes)
        if (!join_shader(&pass->shader, error))
            return false;
    return true;
}

bool trial_join_shaders(const Scene *scene, Error *error)
{
    FOR_EACH (const Emitter, emitter, &scene->emitters)
        if (!join_shader(&emitter->shader, error) || !join_passes(&emitter->pipeline, error))
            return false;
    return join_passes(&scene->pipeline, error);
}

/* A renderer builds every program of the scene's own as it is made. A small canvas saves the memory of its buffers. */
bool trial_compile_shaders(const Scene *scene, Device *device, Error *error)
{
    enum { SIDE = 64 };
    Scene small = *scene;

    small.size = (Extent){SIDE, SIDE};

    Renderer *renderer = renderer_create(device, &small, (RenderOptions){0}, error);
    bool ok = renderer != NULL;

    renderer_destroy(renderer);
    return ok;
}
