#include "harness/against.h"

#include "base/hash.h"
#include "base/hash_map.h"
#include "base/path.h"
#include "base/printable.h"
#include "harness/golden.h"

#include <string.h>

/* Which shader each one was. */

typedef ARRAY(uint64_t) LineHashes;

static int compare_hashes(const void *a, const void *b)
{
    return (*(const uint64_t *)a > *(const uint64_t *)b) - (*(const uint64_t *)a < *(const uint64_t *)b);
}

/* Sorted, and without the short lines that any two shaders have. */
static LineHashes hash_lines(const char *path, const FileOverlay *overlay)
{
    LineHashes hashes = {0};
    Text text = {0};
    Error unreadable;

    file_set_overlay(overlay);
    file_read(path, MEGABYTE, &text, &unreadable);
    file_set_overlay(NULL);
    for (const char *line = text_string(&text); *line != '\0'; line = string_next_line(line)) {
        char *trimmed = string_trimmed(line, strcspn(line, "\n"));

        if (strlen(trimmed) > strlen("void main() {"))
            ARRAY_PUSH(&hashes, hash_string(0, trimmed));
        free(trimmed);
    }
    if (hashes.count > 0)
        qsort(hashes.items, hashes.count, sizeof *hashes.items, compare_hashes);
    text_free(&text);
    return hashes;
}

static double share_in_common(const LineHashes *a, const LineHashes *b)
{
    size_t common = 0;

    for (size_t i = 0, k = 0; i < a->count && k < b->count;) {
        int order = compare_hashes(&a->items[i], &b->items[k]);

        common += order == 0;
        i += order <= 0;
        k += order >= 0;
    }
    return (double)common / maths_max(maths_max((double)a->count, (double)b->count), 1);
}

typedef struct {
    const SuiteShader *shader; /* NULL once a new file has taken its place */
    LineHashes lines;
} GoneShader;

typedef ARRAY(GoneShader) GoneShaders;

/* As git has it, a file has moved if it keeps half its lines. Keeping its name counts for as much. */
static const SuiteShader *take_moved(GoneShaders *gone, const char *path)
{
    LineHashes lines = gone->count > 0 ? hash_lines(path, NULL) : (LineHashes){0};
    GoneShader *best = NULL;
    double most = 0.499;

    FOR_EACH (GoneShader, candidate, gone) {
        double likeness = candidate->shader == NULL
                              ? 0
                              : share_in_common(&lines, &candidate->lines) +
                                    0.5 * string_equal(path_name(path), path_name(candidate->shader->path));

        best = likeness > most ? candidate : best;
        most = maths_max(most, likeness);
    }
    free(lines.items);

    const SuiteShader *found = best != NULL ? best->shader : NULL;
    if (best != NULL)
        best->shader = NULL;
    return found;
}

static HashMap index_by_path(const Suite *suite)
{
    HashMap map = {0};

    FOR_EACH (const SuiteShader, shader, &suite->shaders)
        hash_map_add(&map, hash_string(0, shader->path), shader);
    return map;
}

void against_match_shaders(const Revision *revision, const Suite *today, const Suite *before, Verdicts *verdicts,
                           size_t first)
{
    HashMap earlier = index_by_path(before);
    HashMap current = index_by_path(today);
    GoneShaders gone = {0};

    FOR_EACH (const SuiteShader, shader, &before->shaders)
        if (role_is_program(shader->role) && hash_map_get(&current, hash_string(0, shader->path)) == NULL)
            ARRAY_PUSH(&gone, (GoneShader){shader, hash_lines(shader->path, revision_overlay(revision))});
    for (size_t i = first; i < verdicts->count; i++) {
        Verdict *verdict = &verdicts->items[i];
        const SuiteShader *was = hash_map_get(&earlier, hash_string(0, verdict->path));

        verdict->shader_before = revision_lacks(revision, verdict->path)     ? take_moved(&gone, verdict->path)
                                 : was != NULL && role_is_program(was->role) ? was
                                                                             : verdict->shader;
    }
    FOR_EACH (GoneShader, left, &gone) {
        if (left->shader != NULL)
            ARRAY_PUSH(verdicts,
                       (Verdict){string_copy(left->shader->name), string_copy(left->shader->path), .is_gone = true});
        free(left->lines.items);
    }
    free(gone.items);
    hash_map_free(&current);
    hash_map_free(&earlier);
}

/* Testing. */

typedef struct {
    Device *device;
    const GoldenOptions *options;
    GoldenOptions options_then;
    Verdict *verdict;
    Verdict verdict_then; /* its warnings are of no use today */
    Drawing now, then;
} Contest;

static bool has_same_stages(const SuiteShader *a, const SuiteShader *b)
{
    for (int stage = 0; stage < STAGE_COUNT; stage++)
        if (a->stages[stage] == NULL || b->stages[stage] == NULL ? a->stages[stage] != b->stages[stage]
                                                                 : !string_equal(a->stages[stage], b->stages[stage]))
            return false;
    return true;
}

static bool is_unchanged(const Contest *contest)
{
    const Verdict *verdict = contest->verdict;
    const StringList *inputs = &contest->now.scene->inputs;

    for (size_t i = 0; i < inputs->count; i++)
        if (revision_differs(contest->options->revision, inputs->items[i]))
            return false;
    return contest->options->shaders == NULL &&
           (verdict->shader == NULL || has_same_stages(verdict->shader, verdict->shader_before));
}

/* A scene is drawn at today's frames, as far as it had them. */
static bool draw_as_it_was(Contest *contest, Error *error)
{
    Drawing *then = &contest->then;

    file_set_overlay(revision_overlay(contest->options->revision));

    bool ok = drawing_open(then, contest->device, &contest->options_then, &contest->verdict_then, NULL, error);
    FOR_EACH (const int, frame, &contest->now.frames)
        if (ok && *frame < then->scene->frames)
            ARRAY_PUSH(&then->frames, *frame);
    ok = ok && drawing_draw(then, error);
    file_set_overlay(NULL);
    return ok;
}

/* With nothing to compare, a shader has only to compile, unless its faults are looked for. */
static bool pass_alone(Contest *contest, char *reason, Error *error)
{
    const Drawing *now = &contest->now;

    if (reason != NULL)
        ARRAY_PUSH(&contest->verdict->details, reason);
    return now->pictures.count > 0 || !contest->options->watches || drawing_draw(&contest->now, error);
}

/* Mending a broken shader must not fail. But a failure of git's is no fault of the old files. */
static bool pass_for_want_of_earlier(Contest *contest, const Error *cause, Error *error)
{
    const char *name = revision_name(contest->options->revision);

    *error = *cause;
    if (cause->kind != ERROR_INPUT)
        return false;
    string_list_warn(&contest->verdict->warnings, (Place){.file = contest->verdict->path},
                     "it was not compared, as it cannot be drawn as it was at %s: %.*s", name,
                     (int)strcspn(cause->message, MESSAGE_LINE_BREAK), cause->message);
    return pass_alone(contest, NULL, error);
}

static bool test_scene(Contest *contest, Error *error)
{
    const Revision *revision = contest->options->revision;
    bool is_new = revision_lacks(revision, contest->verdict->path);
    Error cause;

    if (!drawing_open(&contest->now, contest->device, contest->options, contest->verdict, NULL, error) ||
        !drawing_draw(&contest->now, error))
        return false;
    if (is_new)
        ARRAY_PUSH(&contest->now.notes,
                   string_printf("the scene is new since %s, so only the files that it names are compared",
                                 revision_name(revision)));
    if (is_unchanged(contest))
        golden_compare_with(&contest->now, &contest->now);
    else if (draw_as_it_was(contest, &cause))
        golden_compare_with(&contest->now, &contest->then);
    else
        return pass_for_want_of_earlier(contest, &cause, error);
    return true;
}

/* The guesses and the probes are made for the shader as it was, just as if it had been approved then. */
static bool test_shader(Contest *contest, Error *error)
{
    Verdict *verdict = contest->verdict;
    const char *name = revision_name(contest->options->revision);
    Error cause;
    bool is_open = drawing_open(&contest->now, contest->device, contest->options, verdict, NULL, error);

    if (is_open && verdict->shader_before == NULL)
        return pass_alone(
            contest, string_printf("it is new since %s, or not in git, so there is nothing to compare it with", name),
            error);
    if (is_open && is_unchanged(contest))
        return pass_alone(contest, NULL, error);
    if (verdict->shader_before == NULL || !draw_as_it_was(contest, &cause)) {
        if (!is_open)
            golden_fail_to_open(verdict, error, false);
        return !is_open || pass_for_want_of_earlier(contest, &cause, error);
    }

    drawing_free(&contest->now);
    string_list_free(&verdict->warnings);
    if (!drawing_open(&contest->now, contest->device, contest->options, verdict, &contest->then.manifest, error) ||
        !drawing_draw(&contest->now, error))
        return false;
    if (!string_equal(verdict->path, verdict->shader_before->path))
        ARRAY_PUSH(&contest->now.notes, string_printf("at %s it was %s", name, verdict->shader_before->path));
    golden_compare_with(&contest->now, &contest->then);
    if (verdict->outcome.status == STATUS_PASS)
        drawing_warn_if_flat(&contest->now);
    return true;
}

void against_test(Device *device, const GoldenOptions *options, Verdict *verdict)
{
    Contest contest = {device, options, *options, verdict, .verdict_then = verdict_for_same(verdict)};
    Error error;

    contest.options_then.shaders = options->revision_shaders;
    contest.options_then.watches = contest.options_then.portable = false;
    contest.options_then.cache = NULL;
    contest.verdict_then.shader = verdict->shader_before;
    if (verdict->is_gone)
        ARRAY_PUSH(&verdict->details, string_printf("it was there at %s, and is %s", revision_name(options->revision),
                                                    file_exists(verdict->path) ? "no longer in the suite" : "gone"));
    else if (verdict->shader != NULL
                 ? !revision_check_covers(options->revision, verdict->path, &error) || !test_shader(&contest, &error)
                 : !test_scene(&contest, &error))
        verdict_set_error(verdict, &error);
    drawing_free(&contest.now);
    drawing_free(&contest.then);
    verdict_free(&contest.verdict_then);
}
