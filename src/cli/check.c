#include "bake/runs.h"
#include "cli/console.h"
#include "cli/options.h"
#include "import/find.h"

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

static void tell_of_warnings(const BakeListener *listener, const StringList *warnings)
{
    for (size_t i = 0; i < warnings->count; i++)
        listener->warned(listener->monitor.context, warnings->items[i]);
}

static void tell_of_shader(void *context, Verdict *verdict)
{
    const BakeListener *listener = context;
    char *result = string_printf("%s: ok", verdict->path);

    tell_of_warnings(listener, &verdict->warnings);
    if (verdict->outcome.status == STATUS_PASS)
        listener->made(listener->monitor.context, result);
    else
        listener->failed(listener->monitor.context, &verdict->outcome.error);
    free(result);
}

static void check_suites(const Options *options, const StringList *suites, BakeListener listener)
{
    const BakeRequest *request = &options->request;
    TestSelection selection = {0};
    Error error;
    bool ok = test_selection_find(&selection, suites,
                                  (SelectionOptions){options->test.golden, &options->test.filters, request->shard.first,
                                                     request->shard.last, NULL},
                                  &error);
    const RunnerOptions runner = {{.open = request_opening(request),
                                   .threads = bake_request_threads(request),
                                   .only_compiles = true,
                                   .portable = options->test.portable},
                                  request->device,
                                  memory_allocate(selection.verdicts.count + 1, sizeof(TaskNeeds)),
                                  options->test.timeout,
                                  tell_of_shader,
                                  &listener};

    tell_of_warnings(&listener, &selection.warnings);
    if (!ok || !runner_run(&selection.verdicts, &runner, &error))
        listener.failed(listener.monitor.context, &error);
    free(runner.needs);
    test_selection_free(&selection);
}

/* A path that leads to no suite is left as it is, with any mistake in it. */
static void separate_suites(const char *path, StringList *suites, StringList *others)
{
    StringList found = {0};
    StringList scenes = {0};
    Error for_later;

    scenes_find(path, true, &found, &for_later);
    for (size_t i = 0; i < found.count; i++) {
        StringList *list = file_is_suite(found.items[i]) ? suites : &scenes;

        ARRAY_PUSH(list, string_copy(found.items[i]));
    }
    if (scenes.count > 0 || found.count == 0)
        ARRAY_PUSH(others, string_copy(path));
    string_list_free(&scenes);
    string_list_free(&found);
}

static int run(const Options *options)
{
    Printer printer = {.is_quiet = options->quiet};
    const BakeListener listener = printer_listener(&printer);
    BakeRequest request = options->request;
    StringList suites = {0};

    request.inputs = (StringList){0};
    for (size_t i = 0; i < options->request.inputs.count; i++)
        separate_suites(options->request.inputs.items[i], &suites, &request.inputs);
    if (suites.count > 0)
        check_suites(options, &suites, listener);
    if (request.inputs.count > 0)
        bake_check(&request, (CheckOptions){options->test.portable, options->cost ? print_cost : NULL}, &listener);
    progress_hide(&printer.progress);
    string_list_free(&request.inputs);
    string_list_free(&suites);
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
               "also runs as much of the simulation as takes a moment, to see whether that blows up. Of a suite, it "
               "compiles each shader.",
    .example = "emberbake check effects/",
    .run = run,
};
