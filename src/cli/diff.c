#include "harness/diff.h"
#include "cli/console.h"
#include "cli/results.h"

static bool plan_outputs(const Options *options, const DiffList *list, Error *error)
{
    OutputPlan plan = {.overwrite = options->overwrite, .advice = "choose another name for one"};
    bool ok = true;

    FOR_EACH (const FilePair, pair, &list->pairs)
        for (int side = 0; side < 2; side++)
            if (pair->paths[side] != NULL)
                output_plan_add_input(&plan, pair->paths[side]);
    FOR_EACH (const FilePair, pair, &list->pairs)
        ok = ok && (pair->heat_map == NULL ||
                    output_plan_add(&plan, &(Output){pair->heat_map, "-o", .kind = OUTPUT_IMAGE}, error));
    ok = ok && results_plan(options, &plan, error);
    console_warn(&plan.warnings);
    output_plan_free(&plan);
    return ok;
}

static int run(const Options *options)
{
    const DiffOptions diff = {
        .rule = {options->exact            ? 0
                 : options->tolerance >= 0 ? options->tolerance
                                           : DEFAULT_TOLERANCE,
                 options->alpha},
        .keep_images = options->report != NULL,
        .threads = options_threads(options),
    };
    DiffList list = {0};
    Verdicts verdicts = {0};
    Error error;
    bool ok = diff_list(&list, options->operands.items[0], options->operands.items[1], options->output, &error) &&
              plan_outputs(options, &list, &error) && diff_run(&list, &diff, &verdicts, &error);

    for (size_t i = 0; ok && i < verdicts.count; i++) {
        Verdict *verdict = &verdicts.items[i];

        if (verdict->outcome.status == STATUS_PASS && verdict->comparisons.items[0].difference.largest > 0)
            ARRAY_PUSH(&verdict->details, string_printf("the largest difference is %.3g levels",
                                                        verdict->comparisons.items[0].difference.largest));
        console_warn(&verdict->warnings);
        results_print(options, verdict);
    }

    int code = ok ? results_finish(options, &(Report){"diff", &verdicts, NULL}) : console_fail(&error);
    verdicts_free(&verdicts);
    diff_list_free(&list);
    return code;
}

const Command DIFF_COMMAND = {
    .name = "diff",
    .operands = "A B",
    .least_operands = 2,
    .most_operands = 2,
    .summary = "compare two PNG files, or two folders of them",
    .details = "Images of any colour type and depth are compared premultiplied, with alpha as a fourth channel. "
               "-o writes a heat map: a file for two files, a folder for two folders.",
    .example = "emberbake diff before.png after.png --tolerance 1 -o heat.png",
    .run = run,
};
