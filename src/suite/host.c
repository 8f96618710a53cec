/* Each program is first made to compile alone. What several of them needed is then offered to all, and is kept if it
 * breaks none. What is left goes under `each`, unless `test` would guess it again. */
#include "suite/host.h"

#include "bake/supervisor.h"
#include "base/file.h"
#include "base/glsl.h"
#include "base/path.h"
#include "base/pattern.h"
#include "base/printable.h"
#include "import/find.h"
#include "scene/rules/rules.h"
#include "starter/names.h"
#include "starter/starter.h"
#include "suite/suite.h"

#include <ctype.h>
#include <string.h>

enum { SECONDS_TO_COMPILE = 120 };

/* How one program compiled. */
typedef struct {
    const char *name, *path;
    const char *failure; /* NULL if it did */
    Entries guesses;
} Outcome;

typedef ARRAY(Outcome) Outcomes;

typedef struct {
    const HostOptions *options;
    StringList files, skip; /* patterns */
    StringList libraries;   /* from the working folder, as are the next */
    StringList foreign;     /* in another language, or for a stage that emberbake does not run */
    Entries shared;         /* keys of `shader`, with YAML values */
    Outcomes outcomes;      /* under those */
    bool has_containers;
    Arena arena;
} Host;

/* Writing. */

static void append_patterns(Text *text, const char *key, const StringList *patterns, const char *remark)
{
    for (size_t i = 0; i < patterns->count; i++) {
        text_printf(text, i == 0 ? "  %s: [" : ", ", key);
        text_append_quoted(text, patterns->items[i]);
    }
    if (patterns->count > 0)
        text_printf(text, "]  # %s\n", remark);
}

static char *write_suite(const Host *host)
{
    Text text = {0};

    text_append(&text,
                "# Approve it with `emberbake test FILE --update`, or compare with `--against REVISION`.\nsuite:\n");
    append_patterns(&text, "files", &host->files, "a new file that matches is under test at once");
    append_patterns(&text, "skip", &host->skip, "not tested, unless a shader uses them");
    text_append(&text, host->shared.count > 0 ? "  shader:  # what the host adds to each; check the guesses\n" : "");
    FOR_EACH (const Entry, entry, &host->shared)
        text_printf(&text, "    %s: %s\n", entry->name, entry->value);
    return text_release(&text);
}

/* Finding the files. */

static const char *pattern_for(Host *host, const char *path)
{
    const char *folder = arena_adopt(&host->arena, path_folder(host->options->suite_path));

    return arena_adopt(&host->arena, pattern_escape(arena_adopt(&host->arena, file_path_from(folder, path))));
}

static bool may_be_shader(const char *name)
{
    return path_is_any_shader(name) || path_has_extension(name, ".json");
}

/* A Shadertoy export is named by itself, since other JSON lies beside it. */
static bool add_folder(Host *host, const char *folder, Error *error)
{
    const char *start = pattern_for(host, folder);
    StringList names = {0};
    StringList extensions = {0};
    size_t patterns = host->files.count;
    bool ok = folder_walk(folder, may_be_shader, &names, error);

    for (size_t i = 0; i < names.count; i++) {
        const char *name = names.items[i];
        const char *path = arena_adopt(&host->arena, path_join(folder, name));
        const char *packages = strstr(name, "node_modules/");
        const char *skipped = packages != NULL && path_is_shader(name)
                                  ? arena_adopt(&host->arena, path_join(start, "**/node_modules"))
                                  : NULL;

        if (skipped != NULL && !string_list_contains(&host->skip, skipped))
            ARRAY_PUSH(&host->skip, string_copy(skipped));
        if (packages == NULL && !path_is_any_shader(name) && file_is_shader(path))
            ARRAY_PUSH(&host->files, string_copy(pattern_for(host, path)));
        if (packages == NULL && path_is_any_shader(name) && !path_is_shader(name))
            ARRAY_PUSH(&host->foreign, string_copy(path));
        if (packages == NULL && path_is_shader(name) && !string_list_contains(&extensions, path_extension(name) + 1))
            ARRAY_PUSH(&extensions, string_copy(path_extension(name) + 1));
    }

    Text pattern = {0};
    string_list_sort(&extensions);
    for (size_t i = 0; i < extensions.count; i++)
        text_printf(&pattern, "%s%s", i > 0 ? "," : extensions.count > 1 ? "**/*.{" : "**/*.", extensions.items[i]);
    text_append(&pattern, extensions.count > 1 ? "}" : "");
    if (extensions.count > 0)
        ARRAY_PUSH(&host->files, path_join(start, pattern.data));
    ok = ok && (host->files.count > patterns ||
                FAIL_INPUT(error,
                           "%s: no GLSL or HLSL file is under this folder, by their extensions; "
                           "write a suite whose 'files' matches yours, or give --translate",
                           folder));
    text_free(&pattern);
    string_list_free(&extensions);
    string_list_free(&names);
    return ok;
}

static bool holds_only_libraries(const Suite *suite, const char *name, size_t length)
{
    FOR_EACH (const SuiteShader, shader, &suite->shaders)
        if (shader->role < ROLE_LIBRARY && !shader->is_foreign && strncmp(shader->name, name, length) == 0)
            return false;
    return true;
}

/* A library goes by the outermost folder that holds nothing else. One that is in use is harmless, so it is named only
 * with its folder. */
static bool find_libraries(Host *host, Error *error)
{
    char *text = write_suite(host);
    Suite suite;
    bool ok = suite_read(&suite, host->options->suite_path, (SuiteReading){.text = text}, error);

    FOR_EACH (const SuiteShader, shader, &suite.shaders) {
        const char *slash = shader->role >= ROLE_LIBRARY ? strchr(shader->name, '/') : NULL;

        while (slash != NULL && !holds_only_libraries(&suite, shader->name, (size_t)(slash + 1 - shader->name)))
            slash = strchr(slash + 1, '/');
        if (shader->role >= ROLE_LIBRARY)
            ARRAY_PUSH(&host->libraries, string_copy(shader->path));
        if (shader->is_foreign)
            ARRAY_PUSH(&host->foreign, string_copy(shader->path));

        const char *escaped = arena_adopt(
            &host->arena,
            pattern_escape(slash != NULL
                               ? arena_adopt(&host->arena, string_trimmed(shader->name, (size_t)(slash - shader->name)))
                               : shader->name));
        const char *pattern = slash != NULL ? arena_adopt(&host->arena, path_join(escaped, "**")) : escaped;
        if ((slash != NULL || shader->role == ROLE_UNUSED_LIBRARY || shader->is_foreign) &&
            !string_list_contains(&host->skip, pattern))
            ARRAY_PUSH(&host->skip, string_copy(pattern));
    }
    if (ok && holds_only_libraries(&suite, "", 0))
        ok = FAIL_INPUT(error, "%s: it has no GLSL file with a `main`; give the folder of the shaders that use them",
                        host->options->paths.items[0]);
    suite_free(&suite);
    free(text);
    return ok;
}

/* Compiling every program. */

typedef struct {
    Host *host;
    ARRAY(const SuiteShader *) programs;
    Outcomes outcomes;
} Round;

/* Sends the failure or an empty string, and then the name and the value of each guess. */
static void compile_program(void *context, Device *device, size_t index, Text *bytes)
{
    const Round *round = context;
    const SuiteShader *shader = round->programs.items[index];
    const char *files[STAGE_COUNT];
    Starter starter;
    Entries guesses = {0};
    Error error;
    bool ok = starter_read(&starter, suite_shader_subject(shader, files), STAGING_PROBED, &error) &&
              starter_guess(&starter, device, (Repairs){WORDS_OF(&round->host->libraries), true, true}, &error);

    text_printf(bytes, "%.*s%c", ok ? 0 : message_first_line(error.message), ok ? "" : error.message, '\0');
    if (ok)
        starter_list_guesses(&starter, &guesses, &starter.draft.arena);
    FOR_EACH (const Entry, guess, &guesses)
        text_printf(bytes, "%s%c%s%c", guess->name, '\0', guess->value, '\0');
    free(guesses.items);
    starter_free(&starter);
}

static void collect_program(void *context, size_t index, TaskResult result)
{
    Round *round = context;
    Arena *arena = &round->host->arena;
    const SuiteShader *shader = round->programs.items[index];
    const char *next = text_string(result.bytes);
    const char *end = next + result.bytes->length;
    Outcome outcome = {arena_string(arena, shader->name), .path = arena_string(arena, shader->path)};

    if (result.end != TASK_DONE || next[0] != '\0')
        outcome.failure = arena_string(arena, result.end != TASK_DONE ? "the driver crashed or hung" : next);
    for (next += result.end == TASK_DONE ? strlen(next) + 1 : 0; next < end; next += strlen(next) + 1) {
        const char *name = next;

        next += strlen(next) + 1;
        entries_add(&outcome.guesses, (Entry){name, .value = next}, arena);
    }
    arena_adopt(arena, outcome.guesses.items);
    if (outcome.failure == NULL || shader->role == ROLE_PROGRAM)
        ARRAY_PUSH(&round->outcomes, outcome);
}

static bool compile_all(Host *host, Outcomes *outcomes, Error *error)
{
    char *text = write_suite(host);
    Suite suite;
    Round round = {.host = host};
    bool ok = suite_read(&suite, host->options->suite_path, (SuiteReading){.text = text}, error);

    FOR_EACH (const SuiteShader, shader, &suite.shaders)
        if (shader->is_container) /* it says itself what it needs */
            host->has_containers = true;
        else if (role_is_program(shader->role))
            ARRAY_PUSH(&round.programs, shader);

    const Tasks tasks = {round.programs.count,
                         arena_allocate(&host->arena, round.programs.count + 1, sizeof(TaskNeeds)),
                         host->options->jobs,
                         SECONDS_TO_COMPILE,
                         compile_program,
                         collect_program,
                         &round,
                         .device = host->options->device};
    ok = ok && supervisor_run(&tasks, error);
    *outcomes = round.outcomes;
    arena_adopt(&host->arena, outcomes->items);
    free(round.programs.items);
    suite_free(&suite);
    free(text);
    return ok;
}

/* What the programs needed. */

static const char *guess_of(const Outcome *outcome, const char *name)
{
    const Entry *guess = outcome->failure == NULL ? entries_find(&outcome->guesses, name) : NULL;

    return guess != NULL ? guess->value : NULL;
}

static size_t count_compiled(const Outcomes *outcomes)
{
    size_t count = 0;

    FOR_EACH (const Outcome, outcome, outcomes)
        count += outcome->failure == NULL;
    return count;
}

/* Appends the lines of the program's prelude that it lacks, other than those that `test` would guess again. */
static void list_prelude(Host *host, const Outcome *outcome, const char *key, StringList *lines)
{
    const char *value = guess_of(outcome, arena_adopt(&host->arena, string_printf("shader.%s", key)));
    Error impossible;
    const Node *node = value != NULL ? node_parse(&host->arena, value, "", &impossible) : NULL;
    const char *text = node == NULL ? ""
                       : node->kind == NODE_SCALAR
                           ? arena_adopt(&host->arena, string_printf("#include \"%s\"", node->text))
                           : node_get(node, "text")->text;

    if (strstr(text, "#include") == NULL && strstr(text, "uniform ") == NULL)
        return;
    for (const char *line = text; *line != '\0'; line = string_next_line(line)) {
        const char *copy = arena_adopt(&host->arena, string_trimmed(line, strcspn(line, "\n")));

        if (!string_list_contains(lines, copy))
            ARRAY_PUSH(lines, string_copy(copy));
    }
}

/* As YAML, or NULL if they need none. */
static const char *joint_prelude(Host *host, const Outcome *outcomes, size_t count, const char *key)
{
    StringList lines = {0};
    Text text = {0};
    Text value = {0};

    for (size_t i = 0; i < count; i++)
        list_prelude(host, &outcomes[i], key, &lines);
    for (const char *const *start = KEYS("#define", "precision", "uniform", "#include"); *start != NULL; start++)
        for (size_t i = 0; i < lines.count; i++)
            if (string_starts_with(lines.items[i], *start))
                text_printf(&text, "\n%s", lines.items[i]);
    if (lines.count == 1 && lines.items[0][0] == '#') {
        const char *path = strchr(lines.items[0], '"') + 1;

        text_append_scalar(&value, arena_adopt(&host->arena, string_trimmed(path, strlen(path) - 1)));
    } else if (lines.count > 0) {
        text_append(&value, "{text: ");
        text_append_quoted(&value, text.data + 1);
        text_append(&value, "}");
    }
    text_free(&text);
    string_list_free(&lines);
    return arena_adopt(&host->arena, value.data);
}

/* The same for the macros. */
static const char *joint_defines(Host *host, const Outcome *outcomes, size_t count, const char *key)
{
    Entries seen = {0};
    Text value = {0};

    for (size_t i = 0; i < count; i++)
        FOR_EACH (const Entry, guess, &outcomes[i].guesses)
            if (outcomes[i].failure == NULL && string_starts_with(guess->name, key) &&
                entries_add(&seen, *guess, &host->arena))
                text_printf(&value, "%s%s: %s", seen.count > 1 ? ", " : "{", guess->name + strlen(key) + 1,
                            guess->value);
    if (seen.count > 0)
        text_append(&value, "}");
    free(seen.items);
    return arena_adopt(&host->arena, value.data);
}

/* The one that more than half of them have. */
static const char *joint_dialect(Host *host, const Outcome *outcomes, size_t count, const char *key)
{
    (void)host;
    for (const char *const *name = DIALECT_NAMES + 1; *name != NULL; name++) {
        long lead = 0;

        for (size_t i = 0; i < count; i++)
            if (guess_of(&outcomes[i], key) != NULL)
                lead += string_equal(guess_of(&outcomes[i], key), *name) ? 1 : -1;
        if (lead > 0)
            return *name;
    }
    return NULL;
}

/* The latest that any needed, since a host has one version for all. SHADER_VERSIONS is in that order. But most dialects
 * are one host, with a known version, and a few shaders that need another do not speak for the rest. */
static const char *joint_version(Host *host, const Outcome *outcomes, size_t count, const char *key)
{
    const char *latest = NULL;
    const Entry *dialect = entries_find(&host->shared, "dialect");
    size_t needy = 0;

    (void)key;
    for (size_t i = 0; i < count; i++)
        needy += guess_of(&outcomes[i], "shader.version") != NULL;
    if (dialect != NULL && !string_equal(dialect->value, "shadertoy") && 4 * needy < count)
        return NULL;
    for (const char *const *version = SHADER_VERSIONS; *version != NULL; version++) {
        const char *quoted = arena_adopt(&host->arena, string_printf("\"%s\"", *version));

        for (size_t i = 0; i < count; i++)
            if (guess_of(&outcomes[i], "shader.version") != NULL &&
                string_equal(guess_of(&outcomes[i], "shader.version"), quoted))
                latest = *version;
    }
    return latest;
}

static const struct {
    const char *key;
    const char *(*find)(Host *host, const Outcome *outcomes, size_t count, const char *key);
    bool is_guessed_again; /* by `test`, for each shader */
} HOST_KEYS[] = {
    {"dialect", joint_dialect, true},           {"vertex_prelude", joint_prelude, false},
    {"fragment_prelude", joint_prelude, false}, {"defines", joint_defines, false},
    {"version", joint_version, true},
};

/* Any mistyped name compiles once it is declared. So it must be named as a uniform is, or two programs must lack it. */
static bool is_likely_uniform(const Host *host, const Outcome *own, const char *line)
{
    const char *name = strrchr(line, ' ') + 1;
    size_t length = strlen(name) - 1;

    if (string_starts_with(name, "u_") || (strchr("ui", name[0]) != NULL && isupper((unsigned char)name[1])) ||
        name_has(name, "=time =resolution =mouse =progress =tex =texture"))
        return true;
    FOR_EACH (const Outcome, outcome, &host->outcomes)
        FOR_EACH (const Entry, guess, &outcome->guesses)
            if (outcome != own && strstr(guess->name, "_prelude") != NULL &&
                glsl_find_name(guess->value, name, length) != NULL)
                return true;
    return false;
}

static void doubt_declarations(Host *host)
{
    FOR_EACH (Outcome, outcome, &host->outcomes) {
        StringList lines = {0};

        list_prelude(host, outcome, "vertex_prelude", &lines);
        list_prelude(host, outcome, "fragment_prelude", &lines);
        for (size_t i = 0; i < lines.count; i++)
            if (string_starts_with(lines.items[i], "uniform ") && !is_likely_uniform(host, outcome, lines.items[i]))
                outcome->failure = arena_adopt(
                    &host->arena,
                    string_printf("it lacks a declaration such as `%s` If your host adds that, put it in a prelude",
                                  lines.items[i]));
        string_list_free(&lines);
    }
}

/* Keeps the key unless fewer programs then compile. */
static bool offer_to_all(Host *host, const char *key, const char *value, Error *error)
{
    Outcomes before = host->outcomes;

    if (value == NULL || !entries_add(&host->shared, (Entry){key, .value = value}, &host->arena))
        return true;
    if (!compile_all(host, &host->outcomes, error))
        return false;
    doubt_declarations(host);
    if (count_compiled(&host->outcomes) < count_compiled(&before)) {
        host->outcomes = before;
        host->shared.count--;
    }
    return true;
}

static void append_own_keys(Host *host, Text *suite)
{
    bool has_key = false;

    FOR_EACH (const Outcome, outcome, &host->outcomes) {
        Text keys = {0};

        for (size_t i = 0; i < COUNT_OF(HOST_KEYS); i++) {
            const char *value =
                HOST_KEYS[i].is_guessed_again ? NULL : HOST_KEYS[i].find(host, outcome, 1, HOST_KEYS[i].key);

            if (value != NULL)
                text_printf(&keys, "%s%s: %s", keys.length > 0 ? ", " : "", HOST_KEYS[i].key, value);
        }
        if (keys.length > 0) {
            text_append(suite, has_key ? "    " : "  each:  # guesses too\n    ");
            text_append_scalar(suite, outcome->name);
            text_printf(suite, ": {%s}\n", keys.data);
            has_key = true;
        }
        text_free(&keys);
    }
}

static bool find_host(Host *host, Error *error)
{
    const HostOptions *options = host->options;
    Subject checker = {0};
    bool ok = options->dialect == NULL || subject_load_dialect(&checker, options->dialect, &checker.dialect, error);

    subject_free(&checker);
    for (size_t i = 0; ok && i < options->paths.count; i++) {
        if (file_is_folder(options->paths.items[i]))
            ok = add_folder(host, options->paths.items[i], error);
        else if ((ok = file_exists(options->paths.items[i]) ||
                       FAIL_INPUT(error, "%s: there is no such file or folder; check the path",
                                  options->paths.items[i])))
            ARRAY_PUSH(&host->files, string_copy(pattern_for(host, options->paths.items[i])));
    }
    if (options->dialect != NULL)
        entries_add(&host->shared, (Entry){"dialect", .value = options->dialect}, &host->arena);
    ok = ok && find_libraries(host, error) && compile_all(host, &host->outcomes, error);
    doubt_declarations(host);
    for (size_t i = 0; ok && i < COUNT_OF(HOST_KEYS); i++)
        ok = offer_to_all(host, HOST_KEYS[i].key,
                          HOST_KEYS[i].find(host, host->outcomes.items, host->outcomes.count, HOST_KEYS[i].key), error);
    return ok;
}

bool host_write_suite(const HostOptions *options, Text *suite, StringList *warnings, Error *error)
{
    Host host = {.options = options};
    bool ok = find_host(&host, error);

    for (size_t i = 0; i < host.foreign.count; i++)
        string_list_warn(warnings, (Place){.file = host.foreign.items[i]},
                         "it is left out, as it is in a language that needs --translate, or for a stage that emberbake "
                         "does not run");

    if (ok) {
        text_append(suite, arena_adopt(&host.arena, write_suite(&host)));
        append_own_keys(&host, suite);
        FOR_EACH (const Outcome, outcome, &host.outcomes)
            if (outcome->failure != NULL)
                string_list_warn(warnings, (Place){.file = outcome->path},
                                 "its test will fail until you mend it or add it to 'skip': %s", outcome->failure);
        ok = count_compiled(&host.outcomes) > 0 || host.has_containers ||
             FAIL_INPUT(error, "%s: none of its shaders compiles; say what your host adds, under the suite's 'shader'",
                        options->paths.items[0]);
    }
    string_list_free(&host.files);
    string_list_free(&host.skip);
    string_list_free(&host.libraries);
    string_list_free(&host.foreign);
    free(host.shared.items);
    arena_free(&host.arena);
    return ok;
}
