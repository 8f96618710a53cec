#include "harness/audit.h"
#include "cli/console.h"
#include "cli/results.h"

static void report_audit(Results *results, const Audit *audit)
{
    const Options *options = results->options;
    FILE *stream = results_stream(results);
    size_t caught = audit_count(audit, FATE_CAUGHT);
    double least = options->min_score <= 1 ? 100 * options->min_score : options->min_score;

    results->report.audit = audit;
    FOR_EACH (const Mutant, mutant, &audit->mutants) {
        const AuditedShader *subject = &audit->subjects.items[mutant->subject];
        Place place = shader_place(subject->shader, mutant->mutation.line, mutant->mutation.column);
        char *change = mutation_describe(subject->shader.text, &mutant->mutation);

        if (mutant->fate == FATE_SURVIVED)
            console_say(stream, "%s:%d:%d: survived: %s", place.file, place.line, place.column, change);
        free(change);
    }
    fprintf(stream,
            "score %.1f%%: the goldens caught %zu of %zu mutants that compile (%zu do not; %zu more lie in code that "
            "no scene uses)\n",
            audit_score(audit), caught, caught + audit_count(audit, FATE_SURVIVED), audit_count(audit, FATE_INVALID),
            audit->unreached);
    if (audit_score(audit) < least - 1e-9) {
        char *message =
            string_printf("that is under --min-score %g%%; add scenes or golden frames that show the survivors", least);

        console_say(stream, "%s", message);
        results_add_failure(results, "score", "", message);
        free(message);
    }
}

static bool run_audit(Results *results, Audit *audit, Progress *progress, Error *error)
{
    if (!audit_prepare(audit, error))
        return false;

    FOR_EACH (const Verdict, scene, audit->scenes) {
        if (scene->outcome.status != STATUS_PASS)
            results_print(results, scene);
        else
            results_warn(results, &scene->warnings);
    }
    if (report_count_failures(&results->report) > 0) {
        error_set(error, ERROR_NONE, "an audit needs goldens that pass; run `emberbake test` first");
        return false;
    }
    if (audit->mutants.count == 0) {
        error_set(error, ERROR_INPUT,
                  "there is nothing to mutate; check --shard, and --only against the shaders in use:");
        FOR_EACH (const AuditedShader, subject, &audit->subjects)
            error_append(error, " %s", shader_place(subject->shader, 0, 0).file);
        return false;
    }

    *progress = progress_start(audit->mutants.count, results->options->quiet);
    bool ok = audit_run(audit, error);
    progress_hide(progress);
    return ok;
}

static int run(const Options *options)
{
    TestRun tests = {0};
    Results results = results_begin(options, &tests.selection.verdicts);
    Progress progress = progress_start(0, options->quiet);
    const AuditOptions choices = {&options->only,
                                  (size_t)options->sample,
                                  (uint64_t)options->sample_seed,
                                  options->request.shard.first,
                                  options->request.shard.last,
                                  progress_advance,
                                  &progress};
    Audit audit = {.scenes = &tests.selection.verdicts, .runner = &tests.runner, .options = &choices};
    Error error;
    bool ok = results_prepare_test(&results, &tests, (Span){false, 1, 1}, &error);

    tests.runner.golden.monitor = progress_monitor(&progress);
    if (ok && run_audit(&results, &audit, &progress, &error))
        report_audit(&results, &audit);
    else
        results_stop(&results, &error);

    int code = results_end(&results);
    test_run_free(&tests);
    audit_free(&audit);
    return code;
}

const Command AUDIT_COMMAND = {
    .name = "audit",
    .operands = "PATH...",
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .reads_scenes = true,
    .also_takes = OPTION_NAMES("range", "variant", "shaders", "device", "shard", "overwrite"),
    .summary = "mutate the shaders and report which changes the goldens miss",
    .details = "Plants one small fault at a time in each shader that the scenes use, yours included, and runs the "
               "goldens on it. "
               "No file is changed. The score is the share caught of the mutants that compile.",
    .example = "emberbake audit effects/ --only dissolve --min-score 90",
    .run = run,
};
