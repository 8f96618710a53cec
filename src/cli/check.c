#include "cli/batch.h"
#include "export/cost.h"

#include <stdio.h>

static void print_cost(Batch *batch, const Take *take)
{
    const Scene *scene = batch_open(batch, take);
    if (scene == NULL)
        return;

    Cost cost = cost_of(scene);
    char *memory = cost_describe_bytes(cost.bytes);
    printf("%s%s%s: about %.0f particles at once, %.0f births, %.0f steps (%.0f of warm-up), %s\n", take->path,
           take->values.value != NULL ? " with " : "", take->values.value != NULL ? take->values.value : "",
           cost.workload.particles.amount, cost.workload.births.amount, cost.workload.steps,
           cost.workload.warm_up_steps, memory);
    free(memory);
}

static int run(const Options *options)
{
    Batch batch;

    batch_begin(&batch, options);
    for (size_t i = 0; i < batch.takes.count; i++) {
        if (i == 0 || !string_equal(batch.takes.items[i].path, batch.takes.items[i - 1].path))
            batch_say(&batch, "%s: ok\n", batch.takes.items[i].path);
        if (options->cost)
            print_cost(&batch, &batch.takes.items[i]);
    }
    return batch_end(&batch);
}

const Command CHECK_COMMAND = {
    .name = "check",
    .operands = "SCENE...",
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .summary = "validate scenes without rendering",
    .details = "Reads each scene and every file that it names. It needs no GL, so it does not compile shaders.",
    .example = "emberbake check effects/",
    .run = run,
};
