#include "harness/diff.h"
#include "cli/results.h"

static bool plan_outputs(Results *results, const DiffList *list, Error *error)
{
    const Options *options = results->options;
    OutputPlan plan = {.overwrite = options->request.overwrite, .advice = "choose another name for one"};
    bool ok = diff_plan(list, &plan, error) && report_files_plan(&results->files, &plan, error);

    results_warn(results, &plan.warnings);
    if (ok)
        results_allow_writing(results);
    output_plan_free(&plan);
    return ok;
}

/* Once, however many frames a folder has. */
static void warn_of_hidden_color(Results *results, const Verdicts *verdicts)
{
    const Verdict *first = NULL;
    size_t count = 0;
    StringList warnings = {0};

    FOR_EACH (const Verdict, verdict, verdicts)
        if (verdict->comparisons.count > 0 && verdict->comparisons.items[0].hidden > 0 && count++ == 0)
            first = verdict;
    if (first == NULL)
        return;

    char *others = count > 1 ? string_printf(", here and in %zu more", count - 1) : string_copy("");
    string_list_warn(&warnings, (Place){.file = first->path},
                     "the colour under an alpha of 0 differs%s, and was left out; add --alpha premultiplied if it is "
                     "light or a map's data, or --alpha straight if it means nothing",
                     others);
    results_warn(results, &warnings);
    string_list_free(&warnings);
    free(others);
}

static int run(const Options *options)
{
    const DiffOptions diff = {
        .rule = {options->test.exact            ? 0
                 : options->test.tolerance >= 0 ? options->test.tolerance
                                                : DEFAULT_TOLERANCE,
                 options->request.alpha},
        /* Whoever gives --alpha knows what the colour under an alpha of 0 means. */
        .counts_hidden = bake_request_given(&options->request, "alpha") == NULL,
        .keep_images = options->reports.folder != NULL,
        .threads = bake_request_threads(&options->request),
    };
    DiffList list = {0};
    Verdicts verdicts = {0};
    Results results = results_begin(options, &verdicts);
    Error error;
    bool ok = diff_list(&list, options->request.inputs.items[0], options->request.inputs.items[1],
                        options->request.output, &error) &&
              plan_outputs(&results, &list, &error) && diff_run(&list, &diff, &verdicts, &error);

    for (size_t i = 0; ok && i < verdicts.count; i++) {
        Verdict *verdict = &verdicts.items[i];

        if (verdict->outcome.status == STATUS_PASS && verdict->comparisons.items[0].difference.largest > 0)
            ARRAY_PUSH(&verdict->details, string_printf("the largest difference is %.3g levels",
                                                        verdict->comparisons.items[0].difference.largest));
        results_print(&results, verdict);
    }
    warn_of_hidden_color(&results, &verdicts);
    if (!ok)
        results_stop(&results, &error);
    results_print_totals(&results);

    int code = results_end(&results);
    verdicts_free(&verdicts);
    diff_list_free(&list);
    return code;
}

const Command DIFF_COMMAND = {
    .name = "diff",
    .operands = "A B",
    .least_operands = 2,
    .most_operands = 2,
    .also_takes = OPTION_NAMES("output", "alpha", "overwrite", "jobs"),
    .summary = "compare two PNG files, or two folders of them",
    .details = "Images of any colour type and depth are compared premultiplied, with alpha as a fourth channel. "
               "So colour under an alpha of 0 counts only with --alpha premultiplied; with no --alpha, a difference "
               "there gets a warning. "
               "-o writes a heat map: a file for two files, a folder for two folders.",
    .example = "emberbake diff before.png after.png --tolerance 1 -o heat.png",
    .run = run,
};
