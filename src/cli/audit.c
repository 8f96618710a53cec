#include "harness/audit.h"
#include "cli/console.h"
#include "cli/results.h"
#include "cli/testing.h"

#include <stdio.h>

static int report_audit(const Options *options, const Audit *audit)
{
    FILE *stream = results_stream(options);
    size_t caught = audit_count(audit, FATE_CAUGHT);
    double least = options->min_score <= 1 ? 100 * options->min_score : options->min_score;
    int code = audit_score(audit) < least - 1e-9 ? EXIT_DIFFERENT : EXIT_SUCCESS;
    Text json = {0};

    FOR_EACH (const Mutant, mutant, &audit->mutants) {
        const Subject *subject = &audit->subjects.items[mutant->subject];
        Place place = shader_place(subject->shader, mutant->mutation.line, mutant->mutation.column);
        char *change = mutation_describe(subject->shader.text, &mutant->mutation);

        if (mutant->fate == FATE_SURVIVED)
            fprintf(stream, "%s:%d:%d: survived: %s\n", place.file, place.line, place.column, change);
        free(change);
    }
    fprintf(stream,
            "score %.1f%%: the goldens caught %zu of %zu mutants that compile (%zu do not; %zu more lie in code that "
            "no scene uses)\n",
            audit_score(audit), caught, caught + audit_count(audit, FATE_SURVIVED), audit_count(audit, FATE_INVALID),
            audit->unreached);
    if (code != EXIT_SUCCESS)
        fprintf(stream, "that is under --min-score %g%%; add scenes or golden frames that show the survivors\n", least);

    if (options->json == NULL)
        return code;
    audit_write_json(audit, &json);
    return exit_code_worst(code, console_deliver(&json, options->json));
}

static int run_audit(const Options *options, Audit *audit, Progress *progress)
{
    const Verdicts *scenes = audit->scenes;
    Error error;

    if (!audit_prepare(audit, &error))
        return console_fail(&error);

    if (report_count(scenes, STATUS_PASS) < scenes->count) {
        for (size_t i = 0; i < scenes->count; i++)
            if (scenes->items[i].outcome.status != STATUS_PASS)
                results_print(options, &scenes->items[i]);
        fputs("an audit needs goldens that pass; run `emberbake test` first\n", stderr);
        return results_exit_code(scenes);
    }
    if (audit->mutants.count == 0) {
        error_set(&error, ERROR_INPUT,
                  "there is nothing to mutate; check --shard, and --only against the shaders in use:");
        FOR_EACH (const Subject, subject, &audit->subjects)
            error_append(&error, " %s", shader_place(subject->shader, 0, 0).file);
        return console_fail(&error);
    }

    *progress = progress_start(audit->mutants.count, options->quiet);
    bool ok = audit_run(audit, &error);
    progress_hide(progress);
    return ok ? report_audit(options, audit) : console_fail(&error);
}

static int run(const Options *options)
{
    Testing testing = {0};
    Progress progress = progress_start(0, options->quiet);
    const AuditOptions choices = {&options->only,
                                  (size_t)options->sample,
                                  (uint64_t)options->sample_seed,
                                  options->shard.first,
                                  options->shard.last,
                                  progress_advance,
                                  &progress};
    Audit audit = {.scenes = &testing.verdicts, .suite = &testing.suite, .options = &choices};
    Error error;
    bool ok = testing_begin(&testing, options, (Span){false, 1, 1}, &error);

    testing.suite.golden.warm_up = progress_warm_up_listener(&progress);
    int code = ok ? run_audit(options, &audit, &progress) : console_fail(&error);

    audit_free(&audit);
    testing_end(&testing);
    return code;
}

const Command AUDIT_COMMAND = {
    .name = "audit",
    .operands = "PATH...",
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .summary = "mutate the shaders and report which changes the goldens miss",
    .details = "Plants one small fault at a time in each shader that the scenes use, yours included, and runs the "
               "goldens on it. "
               "No file is changed. The score is the share caught of the mutants that compile.",
    .example = "emberbake audit effects/ --only dissolve --min-score 90",
    .run = run,
};
