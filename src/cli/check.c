#include "cli/batch.h"
#include "export/cost.h"
#include "glsl/portable.h"

#include <stdio.h>

static void print_cost(Batch *batch, const SceneSummary *summary)
{
    const Scene *scene = batch_open(batch, (Take){summary, summary->seed});
    if (scene == NULL)
        return;

    Cost cost = cost_of(scene);
    char *memory = cost_describe_bytes(cost.bytes);
    printf("%s%s%s%s%s: about %.0f particles at once, %.0f births, %.0f steps (%.0f of warm-up), %s\n", summary->path,
           summary->variant != NULL ? " as " : "", summary->variant != NULL ? summary->variant : "",
           summary->value != NULL ? " with " : "", summary->value != NULL ? summary->value : "",
           cost.workload.particles.amount, cost.workload.births.amount, cost.workload.steps,
           cost.workload.warm_up_steps, memory);
    free(memory);
}

static bool is_portable(Batch *batch, const SceneSummary *summary)
{
    const Scene *scene = batch_open(batch, (Take){summary, summary->seed});
    Error error;

    return scene != NULL && (portable_check(scene, &error) || batch_fail(batch, &error));
}

static int run(const Options *options)
{
    Batch batch;

    batch_begin(&batch, options);
    FOR_EACH (const SceneSummary, scene, &batch.scenes) {
        if (options->portable && (batch.halted || !is_portable(&batch, scene)))
            continue;
        if (scene == batch.scenes.items || !string_equal(scene->path, scene[-1].path))
            batch_say(&batch, "%s: ok\n", scene->path);
        if (options->cost)
            print_cost(&batch, scene);
    }
    return batch_end(&batch);
}

const Command CHECK_COMMAND = {
    .name = "check",
    .operands = "SCENE...",
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .summary = "validate scenes without rendering",
    .details = "Reads each scene and every file that it names, and warns of one that will be very slow or large. It "
               "needs no GL, so it compiles shaders only with --portable.",
    .example = "emberbake check effects/",
    .run = run,
};
