#include "cli/console.h"
#include "cli/options.h"

static void print_cost(void *context, const char *path, const char *variant, const char *value, Cost cost)
{
    char *memory = cost_describe_bytes(cost.bytes);

    (void)context;
    console_say(stdout, "%s%s%s%s%s: about %.0f particles at once, %.0f births, %.0f steps (%.0f of warm-up), %s", path,
                variant != NULL ? " as " : "", variant != NULL ? variant : "", value != NULL ? " with " : "",
                value != NULL ? value : "", cost.workload.particles.amount, cost.workload.births.amount,
                cost.workload.steps, cost.workload.warm_up_steps, memory);
    free(memory);
}

static int run(const Options *options)
{
    Printer printer = {.is_quiet = options->quiet};
    const BakeListener listener = printer_listener(&printer);

    bake_check(&options->request, (CheckOptions){options->test.portable, options->cost ? print_cost : NULL}, &listener);
    progress_hide(&printer.progress);
    return exit_code_worst(printer.exit_code,
                           options->test.strict && printer.has_warned ? EXIT_DIFFERENT : EXIT_SUCCESS);
}

const Command CHECK_COMMAND = {
    .name = "check",
    .operands = "SCENE...",
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .reads_scenes = true,
    .also_takes = OPTION_NAMES("range", "seeds", "sweep", "variant", "alpha", "shard"),
    .summary = "validate scenes without rendering",
    .details = "Reads each scene and every file that it names, and warns of one that will be very slow or large. It "
               "compiles the scene's own shaders and binds their inputs; with no driver it warns that it could not. It "
               "also runs as much of the simulation as takes a moment, to see whether that blows up.",
    .example = "emberbake check effects/",
    .run = run,
};
