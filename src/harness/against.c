#include "harness/against.h"

#include "base/glsl.h"
#include "base/hash.h"
#include "base/hash_map.h"
#include "base/path.h"
#include "base/printable.h"
#include "harness/golden.h"
#include "harness/golden_folder.h"

#include <string.h>

/* Which shader each one was. */

/* A link to a shader is a shader of its own. */
static uint64_t hash_place(const char *path)
{
    char *entry = file_resolve_entry(path);
    uint64_t hash = hash_string(0, entry);

    free(entry);
    return hash;
}

void against_match_shaders(const Revision *revision, const Suite *today, const Suite *before, Verdicts *verdicts,
                           size_t first)
{
    HashMap earlier = {0};
    HashMap kept = {0};

    FOR_EACH (const SuiteShader, shader, &before->shaders)
        hash_map_add(&earlier, hash_place(shader->path), shader);
    FOR_EACH (const SuiteShader, shader, &today->shaders)
        hash_map_add(&kept, hash_place(shader->path), shader);
    for (size_t i = first; i < verdicts->count; i++) {
        Verdict *verdict = &verdicts->items[i];
        char *path = revision_earlier_path(revision, verdict->path);
        const SuiteShader *was = path != NULL ? hash_map_get(&earlier, hash_place(path)) : NULL;

        if (was != NULL && role_is_program(was->role))
            verdict->shader_before = was;
        else if (!revision_lacks(revision, verdict->path))
            verdict->shader_before = verdict->shader;
        if (was != NULL)
            hash_map_add(&kept, hash_place(path), was);
        free(path);
    }
    FOR_EACH (const SuiteShader, shader, &before->shaders)
        if (role_is_program(shader->role) && hash_map_get(&kept, hash_place(shader->path)) == NULL)
            ARRAY_PUSH(verdicts, (Verdict){string_copy(shader->name), string_copy(shader->path), .is_gone = true});
    hash_map_free(&kept);
    hash_map_free(&earlier);
}

/* Testing. */

/* One test, as it is today and as it was. */
typedef struct {
    Device *device;
    const GoldenOptions *options;
    GoldenOptions options_then;
    Verdict *verdict;
    Verdict verdict_then; /* its warnings are of no use today */
    Drawing now, then;
} Versions;

static bool has_same_stages(const SuiteShader *a, const SuiteShader *b)
{
    for (int stage = 0; stage < STAGE_COUNT; stage++)
        if (a->stages[stage] == NULL || b->stages[stage] == NULL ? a->stages[stage] != b->stages[stage]
                                                                 : !string_equal(a->stages[stage], b->stages[stage]))
            return false;
    return true;
}

/* It may have moved, or a file that it would read may have come or gone. */
static bool reads_same_files(const Versions *versions)
{
    const Container *now = &versions->now.starter.container;
    ContainerOptions options = now->options;
    Container then;
    Error found_when_drawn;

    options.path = versions->verdict->shader_before->path;
    file_set_overlay(revision_overlay(versions->options->revision));

    bool is_same = container_read(&then, options, &found_when_drawn) && then.inputs.count == now->inputs.count;
    file_set_overlay(NULL);
    for (size_t i = 0; is_same && i < now->inputs.count; i++)
        is_same = string_equal(now->inputs.items[i], then.inputs.items[i]);
    container_free(&then);
    return is_same;
}

static bool is_unchanged(const Versions *versions)
{
    const Verdict *verdict = versions->verdict;
    const StringList *inputs = &versions->now.scene->inputs;

    for (size_t i = 0; i < inputs->count; i++)
        if (revision_differs(versions->options->revision, inputs->items[i]))
            return false;
    return versions->options->shaders == NULL && string_equal(verdict->path, versions->verdict_then.path) &&
           (verdict->shader == NULL ||
            string_equal(suite_shader_origin(verdict->shader), suite_shader_origin(verdict->shader_before))) &&
           (verdict->shader == NULL || has_same_stages(verdict->shader, verdict->shader_before)) &&
           (versions->now.starter.draft.container == NULL || reads_same_files(versions));
}

/* A scene is drawn at today's frames, as far as it had them. */
static bool draw_as_it_was(Versions *versions, Error *error)
{
    Drawing *then = &versions->then;

    file_set_overlay(revision_overlay(versions->options->revision));

    bool ok = drawing_open(then, versions->device, &versions->options_then, &versions->verdict_then, NULL, error);
    FOR_EACH (const int, frame, &versions->now.frames)
        if (ok && *frame < then->scene->frames)
            ARRAY_PUSH(&then->frames, *frame);
    ok = ok && drawing_draw(then, error);
    file_set_overlay(NULL);
    return ok;
}

/* With nothing to compare, a shader has only to compile, unless its faults are looked for. */
static bool pass_alone(Versions *versions, Error *error)
{
    versions->now.is_known = true;
    return versions->now.pictures.count > 0 || !versions->options->watches || drawing_draw(&versions->now, error);
}

static bool pass_as_new(Versions *versions, Error *error)
{
    if (!drawing_draw(&versions->now, error))
        return false;
    drawing_warn_if_flat(&versions->now);
    ARRAY_PUSH(&versions->verdict->details,
               string_printf("it is new since %s, or not in git, so there is nothing to compare it with",
                             revision_name(versions->options->revision)));
    return true;
}

static bool has_same_code(const Revision *revision, const char *path)
{
    uint64_t hashes[2];

    for (int then = 0; then < 2; then++) {
        GlslFile file;
        Error unreadable;

        file_set_overlay(then ? revision_overlay(revision) : NULL);
        glsl_file_read(&file, path, (Words){0}, &unreadable);
        hashes[then] = glsl_hash(file.text);
        glsl_file_free(&file);
    }
    file_set_overlay(NULL);
    return hashes[0] == hashes[1];
}

/* A shader that was broken already, and has not been touched, is no fault of this change. A mistake in the suite is. */
static void judge_broken(Versions *versions, const Error *error)
{
    Verdict *verdict = versions->verdict;
    const SuiteShader *shader = verdict->shader;
    bool is_old_fault =
        verdict->shader_before != NULL && shader->role != ROLE_INCLUDED_PROGRAM && error->kind == ERROR_INPUT &&
        (shader->suite->path == NULL || !file_is_same(error->file, shader->suite->path)) &&
        has_same_stages(shader, verdict->shader_before) && has_same_code(versions->options->revision, shader->path);

    for (int stage = 0; stage < STAGE_COUNT; stage++)
        is_old_fault = is_old_fault && (shader->stages[stage] == NULL ||
                                        has_same_code(versions->options->revision, shader->stages[stage]));
    if (is_old_fault)
        string_list_warn(&verdict->warnings, (Place){.file = verdict->path},
                         "it is not tested, as it fails just as it did at %s: %.*s",
                         revision_name(versions->options->revision), message_first_line(error->message),
                         error->message);
    else
        golden_fail_to_open(verdict, error, false);
}

/* Mending a broken shader must not fail. But a failure of git's is no fault of the old files. */
static bool pass_for_want_of_earlier(Versions *versions, const Error *cause, Error *error)
{
    const char *name = revision_name(versions->options->revision);

    *error = *cause;
    if (cause->kind != ERROR_INPUT)
        return false;
    string_list_warn(&versions->verdict->warnings, (Place){.file = versions->verdict->path},
                     "it was not compared, as it cannot be drawn as it was at %s: %.*s", name,
                     message_first_line(cause->message), cause->message);
    return pass_alone(versions, error);
}

static bool test_scene(Versions *versions, Error *error)
{
    const Revision *revision = versions->options->revision;
    char *earlier = revision_earlier_path(revision, versions->verdict->path);
    bool is_new = earlier == NULL;
    Error cause;

    if (earlier != NULL) {
        const char *variant = golden_folder_variant_of(versions->verdict->name, versions->verdict->path);
        char *stem = path_stem(earlier);

        free(versions->verdict_then.name);
        free(versions->verdict_then.path);
        versions->verdict_then.name =
            string_printf("%s%s%s", stem, variant != NULL ? GOLDEN_VARIANT_MARK : "", variant != NULL ? variant : "");
        free(stem);
        versions->verdict_then.path = earlier;
    }

    if (!drawing_open(&versions->now, versions->device, versions->options, versions->verdict, NULL, error) ||
        !drawing_draw(&versions->now, error))
        return false;
    if (!is_new && !string_equal(earlier, versions->verdict->path))
        ARRAY_PUSH(&versions->now.notes, string_printf("at %s it was %s", revision_name(revision), earlier));
    if (is_new)
        ARRAY_PUSH(&versions->now.notes,
                   string_printf("the scene is new since %s, so only the files that it names are compared",
                                 revision_name(revision)));
    if (is_unchanged(versions))
        golden_compare_with(&versions->now, &versions->now);
    else if (draw_as_it_was(versions, &cause))
        golden_compare_with(&versions->now, &versions->then);
    else
        return pass_for_want_of_earlier(versions, &cause, error);
    return true;
}

/* The guesses and the probes are made for the shader as it was, just as if it had been approved then. */
static bool test_shader(Versions *versions, Error *error)
{
    Verdict *verdict = versions->verdict;
    const char *name = revision_name(versions->options->revision);
    Error cause;
    bool is_open = drawing_open(&versions->now, versions->device, versions->options, verdict, NULL, error);

    if (is_open && verdict->shader_before == NULL)
        return pass_as_new(versions, error);
    if (is_open && is_unchanged(versions))
        return pass_alone(versions, error);
    if (verdict->shader_before == NULL || !draw_as_it_was(versions, &cause)) {
        if (!is_open)
            judge_broken(versions, error);
        return !is_open || pass_for_want_of_earlier(versions, &cause, error);
    }

    drawing_free(&versions->now);
    string_list_free(&verdict->warnings);
    if (!drawing_open(&versions->now, versions->device, versions->options, verdict, &versions->then.manifest, error) ||
        !drawing_draw(&versions->now, error))
        return false;
    if (!string_equal(verdict->path, verdict->shader_before->path))
        ARRAY_PUSH(&versions->now.notes, string_printf("at %s it was %s", name, verdict->shader_before->path));
    golden_compare_with(&versions->now, &versions->then);
    if (verdict->outcome.status == STATUS_PASS)
        drawing_warn_if_flat(&versions->now);
    return true;
}

void against_test(Device *device, const GoldenOptions *options, Verdict *verdict)
{
    Versions versions = {device, options, *options, verdict, .verdict_then = verdict_for_same(verdict)};
    Error error;

    versions.options_then.shaders = options->revision_shaders;
    versions.options_then.watches = versions.options_then.portable = false;
    versions.options_then.cache = NULL;
    versions.verdict_then.shader = verdict->shader_before;
    if (verdict->is_gone)
        ARRAY_PUSH(&verdict->details, string_printf("it was there at %s, and is %s", revision_name(options->revision),
                                                    file_exists(verdict->path) ? "no longer in the suite" : "gone"));
    else if (!revision_check_covers(options->revision, verdict->path, &error) ||
             !(verdict->shader != NULL ? test_shader : test_scene)(&versions, &error))
        verdict_set_error(verdict, &error);
    drawing_free(&versions.now);
    drawing_free(&versions.then);
    verdict_free(&versions.verdict_then);
}
