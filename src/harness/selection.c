#include "harness/selection.h"

#include "base/hash.h"
#include "base/hash_map.h"
#include "base/path.h"
#include "harness/against.h"
#include "harness/golden_folder.h"
#include "import/find.h"

#include <fnmatch.h>
#include <string.h>

static bool pattern_matches_name(const char *pattern, const char *name)
{
    return strpbrk(pattern, "*?[") != NULL ? fnmatch(pattern, name, 0) == 0 : strstr(name, pattern) != NULL;
}

bool patterns_match_name(const StringList *patterns, const char *name)
{
    for (size_t i = 0; i < patterns->count; i++)
        if (pattern_matches_name(patterns->items[i], name))
            return true;
    return patterns->count == 0;
}

/* Leaves one name for each file, in step. A file reached twice counts once. */
static bool name_files(StringList *files, StringList *names, Error *error)
{
    StringList kept = {0};
    HashMap paths = {0};
    bool ok = true;

    string_list_free(names);
    for (size_t i = 0; ok && i < files->count; i++) {
        const char *path = files->items[i];
        char *name = file_is_shader(path) ? string_copy(path_name(path)) : path_stem(path);
        const char *earlier = hash_map_add(&paths, hash_string(0, name), path);

        if (earlier == NULL) {
            ARRAY_PUSH(names, string_copy(name));
            ARRAY_PUSH(&kept, string_copy(path));
        } else if (!file_is_same(earlier, path)) {
            ok = FAIL_INPUT(error, "%s: has the same name as %s, so both would use the goldens '%s'; %s", path, earlier,
                            name, path_is_shader(path) ? "list them in a suite" : "rename one");
        }
        free(name);
    }
    hash_map_free(&paths);
    string_list_free(files);
    *files = kept;
    return ok;
}

typedef struct {
    TestSelection *selection;
    SelectionOptions options;
    Verdicts found;
} Finder;

static Suite *add_suite(TestSelection *selection)
{
    Suite *suite = memory_allocate(1, sizeof *suite);

    ARRAY_PUSH(&selection->suites, suite);
    return suite;
}

/* A file that has lost its `main` looks like a library, and must not drop out of the tests. */
static bool was_program(const Finder *finder, const SuiteShader *shader, const Suite *before)
{
    if (before != NULL) {
        FOR_EACH (const SuiteShader, earlier, &before->shaders)
            if (string_equal(earlier->path, shader->path))
                return role_is_program(earlier->role);
        return false;
    }

    char *goldens = suite_shader_goldens(shader);
    char *manifest = string_printf("%s/%s/" MANIFEST_NAME, finder->options.goldens, goldens);
    bool exists = file_exists(manifest);

    free(manifest);
    free(goldens);
    return exists;
}

static void add_shaders(Finder *finder, const Suite *suite, const Suite *before)
{
    TestSelection *selection = finder->selection;
    size_t first = finder->found.count;
    bool has_program = false;

    FOR_EACH (const SuiteShader, shader, &suite->shaders)
        has_program = has_program || role_is_program(shader->role);
    FOR_EACH (const SuiteShader, shader, &suite->shaders) {
        bool is_unused = shader->role == ROLE_UNUSED_LIBRARY;

        if (role_is_program(shader->role) || (is_unused && (!has_program || was_program(finder, shader, before)))) {
            ARRAY_PUSH(&finder->found,
                       (Verdict){string_copy(shader->name), string_copy(shader->path), .shader = shader});
            ARRAY_PUSH(&selection->shader_goldens, suite_shader_goldens(shader));
        } else if (is_unused) {
            string_list_warn(&selection->warnings, (Place){.file = shader->path},
                             "it is not tested, as it has no `main` and no shader includes it%s",
                             suite->path != NULL ? "; if it is a library, add it to 'skip'" : "");
        }
    }
    for (size_t i = 0; i < suite->warnings.count; i++)
        ARRAY_PUSH(&selection->warnings, string_copy(suite->warnings.items[i]));
    if (before != NULL)
        against_match_shaders(selection->revision, suite, before, &finder->found, first);
}

/* The revision is found once the first suite is read, which may lie outside the repository of its shaders. */
static bool find_revision(Finder *finder, const char *path, const Suite *suite, Error *error)
{
    StringList paths = {0};

    if (finder->options.against == NULL || finder->selection->revision != NULL)
        return true;
    ARRAY_PUSH(&paths, string_copy(path));
    if (suite != NULL)
        ARRAY_PUSH(&paths, string_copy(suite->shaders.items[0].path));
    finder->selection->revision = revision_create(finder->options.against, &paths, error);
    string_list_free(&paths);
    return finder->selection->revision != NULL;
}

/* One that cannot be read gets a verdict of its own, so that the rest still run. */
static bool add_suite_file(Finder *finder, const char *path, const char *name, Error *error)
{
    TestSelection *selection = finder->selection;
    Suite *suite = add_suite(selection);
    Suite *before = NULL;
    Error mistake;

    if (!suite_read(suite, path, (SuiteReading){0}, &mistake)) {
        ARRAY_PUSH(&finder->found, (Verdict){.name = string_copy(name), .path = string_copy(path)});
        finder->found.items[finder->found.count - 1].outcome = (Outcome){STATUS_ERROR, .error = mistake};
        return true;
    }
    if (!find_revision(finder, path, suite, error))
        return false;
    if (selection->revision != NULL) {
        char *earlier = revision_earlier_path(selection->revision, path);

        before = add_suite(selection);
        file_set_overlay(revision_overlay(selection->revision));
        if (!suite_read(before, earlier != NULL ? earlier : path, (SuiteReading){.is_lenient = true}, &mistake))
            suite_free(before); /* today's keys then serve for both */
        file_set_overlay(NULL);
        free(earlier);
    }
    ARRAY_PUSH(&selection->suite_names, string_copy(name));
    add_shaders(finder, suite, before);
    return true;
}

static void add_lone_shaders(Finder *finder, Words paths)
{
    TestSelection *selection = finder->selection;
    Suite *suite = add_suite(selection);
    Suite *before = selection->revision != NULL ? add_suite(selection) : NULL;

    suite_of_lone_shaders(suite, paths);
    if (before != NULL) {
        StringList earlier = {0};

        for (size_t i = 0; i < paths.count; i++) {
            char *path = revision_earlier_path(selection->revision, paths.items[i]);

            ARRAY_PUSH(&earlier, path != NULL ? path : string_copy(paths.items[i]));
        }
        file_set_overlay(revision_overlay(selection->revision));
        suite_of_lone_shaders(before, WORDS_OF(&earlier));
        file_set_overlay(NULL);
        string_list_free(&earlier);
    }
    add_shaders(finder, suite, before);
}

static bool is_gone(const Revision *revision, const char *path)
{
    return revision != NULL && !file_exists(path) && revision_differs(revision, path);
}

static void add_gone_scenes(Finder *finder, const StringList *paths)
{
    const Revision *revision = finder->selection->revision;
    StringList files = {0};
    StringList kept = {0};
    Arena arena = {0};
    Error had_none;

    file_set_overlay(revision_overlay(revision));
    for (size_t i = 0; i < paths->count; i++)
        if (file_is_folder(paths->items[i]))
            scenes_find(paths->items[i], true, &files, &had_none);
    file_set_overlay(NULL);
    for (size_t i = 0; i < finder->selection->files.count; i++) {
        char *earlier = revision_earlier_path(revision, finder->selection->files.items[i]);

        if (earlier != NULL)
            ARRAY_PUSH(&kept, file_resolve(earlier));
        free(earlier);
    }
    for (size_t i = 0; i < files.count; i++)
        if (!file_exists(files.items[i]) &&
            !string_list_contains(&kept, arena_adopt(&arena, file_resolve(files.items[i]))))
            ARRAY_PUSH(&finder->found,
                       (Verdict){path_stem(files.items[i]), string_copy(files.items[i]), .is_gone = true});
    arena_free(&arena);
    string_list_free(&kept);
    string_list_free(&files);
}

static bool list_tests(Finder *finder, const StringList *paths, Error *error)
{
    TestSelection *selection = finder->selection;
    StringList lone = {0};
    bool ok = true;

    for (size_t i = 0; ok && i < selection->files.count; i++) {
        const char *path = selection->files.items[i];
        const char *name = selection->names.items[i];

        if (file_is_suite(path))
            ok = add_suite_file(finder, path, name, error);
        else if (!(ok = find_revision(finder, path, NULL, error)))
            break;
        else if (file_is_shader(path) && !is_gone(selection->revision, path))
            ARRAY_PUSH(&lone, string_copy(path));
        else
            ARRAY_PUSH(&finder->found,
                       (Verdict){string_copy(name), string_copy(path), .is_gone = is_gone(selection->revision, path)});
    }
    if (ok && lone.count > 0)
        add_lone_shaders(finder, WORDS_OF(&lone));
    if (ok && selection->revision != NULL)
        add_gone_scenes(finder, paths);
    string_list_free(&lone);
    return ok;
}

static bool select_tests(Finder *finder, Error *error)
{
    SelectionOptions options = finder->options;
    Verdicts *selected = &finder->selection->verdicts;
    StringList patterns = {0};
    size_t matched = 0;

    for (size_t i = 0; i < options.filters->count; i++) {
        bool is_shader = false;

        FOR_EACH (const Verdict, test, &finder->found)
            is_shader = is_shader || (test->shader != NULL && string_equal(test->name, options.filters->items[i]));
        if (!is_shader)
            ARRAY_PUSH(&patterns, string_copy(options.filters->items[i]));
    }
    FOR_EACH (const Verdict, test, &finder->found) {
        bool is_wanted = options.filters->count == 0 || test->outcome.status == STATUS_ERROR ||
                         string_list_contains(options.filters, test->name) ||
                         (patterns.count > 0 && patterns_match_name(&patterns, test->name));

        if (is_wanted && matched++ % (size_t)options.shards == (size_t)options.shard - 1)
            ARRAY_PUSH(selected, verdict_for_same(test));
    }
    string_list_free(&patterns);
    if (matched == 0)
        return options.filters->count > 0
                   ? FAIL_INPUT(error, "no scene's name matches --filter %s", options.filters->items[0])
                   : FAIL_INPUT(error, "there is no shader with a `main` to test");
    return selected->count > 0 ||
           FAIL_INPUT(error, "shard %d of %d has no scene, as there are only %zu; use fewer shards", options.shard,
                      options.shards, matched);
}

bool test_selection_find(TestSelection *selection, const StringList *paths, SelectionOptions options, Error *error)
{
    Finder finder = {selection, .options = options};
    StringList *files = &selection->files;
    StringList *names = &selection->names;
    bool ok = true;

    for (size_t i = 0; ok && i < paths->count; i++)
        ok = scenes_find(paths->items[i], true, files, error);
    ok = ok && name_files(files, names, error);
    for (size_t i = 0; ok && i < paths->count; i++)
        golden_folder_find_overlooked(options.goldens, paths->items[i], names, files);
    ok = ok && (files->count == names->count || name_files(files, names, error)) && list_tests(&finder, paths, error) &&
         select_tests(&finder, error);
    verdicts_free(&finder.found);
    return ok;
}

void test_selection_free(TestSelection *selection)
{
    verdicts_free(&selection->verdicts);
    string_list_free(&selection->files);
    string_list_free(&selection->names);
    string_list_free(&selection->suite_names);
    string_list_free(&selection->shader_goldens);
    string_list_free(&selection->warnings);
    for (size_t i = 0; i < selection->suites.count; i++) {
        suite_free(selection->suites.items[i]);
        free(selection->suites.items[i]);
    }
    free(selection->suites.items);
    revision_destroy(selection->revision);
}
