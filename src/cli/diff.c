#include "harness/diff.h"
#include "cli/console.h"
#include "cli/results.h"

static int run(const Options *options)
{
    const DiffOptions diff = {
        .rule = {options->exact            ? 0
                 : options->tolerance >= 0 ? options->tolerance
                                           : DEFAULT_TOLERANCE,
                 options->alpha},
        .heat_maps = options->output,
        .keep_images = options->report != NULL,
        .threads = options_threads(options),
    };
    Verdicts verdicts = {0};
    Error error;
    bool ok = diff_paths(options->operands.items[0], options->operands.items[1], &diff, &verdicts, &error);

    for (size_t i = 0; ok && i < verdicts.count; i++) {
        Verdict *verdict = &verdicts.items[i];

        if (verdict->outcome.status == STATUS_PASS && verdict->comparisons.items[0].difference.largest > 0)
            ARRAY_PUSH(&verdict->details, string_printf("the largest difference is %.3g levels",
                                                        verdict->comparisons.items[0].difference.largest));
        results_print(options, verdict);
    }

    int code = ok ? results_finish(options, &(Report){"diff", &verdicts, NULL}) : console_fail(&error);
    verdicts_free(&verdicts);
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
