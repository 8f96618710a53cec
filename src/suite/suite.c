#include "suite/suite.h"

#include "base/embedded.h"
#include "base/file.h"
#include "base/file_search.h"
#include "base/glsl.h"
#include "base/hash.h"
#include "base/hash_map.h"
#include "base/path.h"
#include "base/pattern.h"
#include "glsl/program.h"
#include "import/containers/libretro_chain.h"
#include "import/find.h"
#include "scene/fields/tables.h"
#include "scene/rules/rules.h"
#include "starter/starter.h"
#include "suite/pairing.h"

#include <string.h>

bool path_is_any_shader(const char *path)
{
    return path_is_shader(path) || path_has_any_extension(path, KEYS(".wgsl", ".metal", ".gdshader", ".shader", ".cg",
                                                                     ".comp", ".tesc", ".tese"));
}

/* Reading the file. */

static bool check_shader_keys(const Node *map, const char *owner, const char *folder, Error *error)
{
    ARRAY(const char *) keys = {0};
    Arena arena = {0};

    if (map == NULL)
        return true;
    if (map->kind != NODE_MAP)
        return fail_expected(map, owner, "a map of a shader's keys, such as {uniforms: {u_amount: 0.3}}", error);
    for (const Field *field = SHADER_TABLE.fields; field->key != NULL; field++)
        ARRAY_PUSH(&keys, field->key);
    ARRAY_PUSH(&keys, NULL);

    bool ok = expect_keys(map, "shader", keys.items, error);
    free(keys.items);

    /* The scene's reader checks the other values. But it never sees these, if no shader has a use for them. */
    for (const Node *child = map->first; ok && child != NULL; child = child->next) {
        bool is_file = glsl_mentions("vertex geometry fragment vertex_prelude fragment_prelude", child->key) &&
                       child->kind == NODE_SCALAR;
        char *path = is_file ? file_search(folder, child->text, error) : NULL;

        if (is_file && path == NULL)
            ok = FAIL_AT(error, child->place, "there is no file '%s'; write its path from the suite's folder",
                         child->text);
        else if (glsl_mentions("uniforms attributes defines replace", child->key) && child->kind != NODE_MAP)
            ok = fail_expected(child, child->key, "a map from the shader's names to their values", error);
        else if (string_equal(child->key, "include_paths"))
            ok = TYPE_STRINGS.read(&(FieldReader){.arena = &arena, .error = error}, &(Field){.key = child->key}, child,
                                   &(Words){0});
        free(path);
    }
    arena_free(&arena);
    return ok;
}

static bool check_form(const Node *root, const char *folder, Error *error)
{
    const Node *suite = node_get(root, "suite");
    const Node *each = node_get(suite, "each");

    if (suite == NULL || suite->kind != NODE_MAP || node_get(suite, "files") == NULL)
        return FAIL_AT(error, node_place_of(root, "suite"),
                       "a suite needs 'files'; write `suite: {files: [\"shaders/**/*.glsl\"]}`");
    for (const Node *child = root->first; child != NULL; child = child->next)
        if (child != suite && !node_key_is_extension(child->key))
            return FAIL_AT(error, child->key_place,
                           "a suite's file has only the key 'suite'; move '%s' under that, or remove it", child->key);
    if (!expect_keys(suite, "suite", KEYS("files", "skip", "shader", "each"), error) ||
        !check_shader_keys(node_get(suite, "shader"), "shader", folder, error))
        return false;
    if (each != NULL && each->kind != NODE_MAP && each->kind != NODE_NULL)
        return fail_expected(each, "each", "a map from a shader's path to its own keys", error);
    for (const Node *entry = each != NULL ? each->first : NULL; entry != NULL; entry = entry->next)
        if (!check_shader_keys(entry, entry->key, folder, error))
            return false;
    return true;
}

static bool is_wanted_in_folder(const char *path)
{
    return path_is_any_shader(path) || file_is_shader(path);
}

/* Appends the files that a pattern, or a list of them, matches. */
static bool find_matches(const Node *patterns, const char *folder, bool is_lenient, StringList *names, Error *error)
{
    const Node *first = patterns == NULL || patterns->kind == NODE_NULL ? NULL
                        : patterns->kind == NODE_LIST                   ? patterns->first
                                                                        : patterns;

    for (const Node *pattern = first; pattern != NULL; pattern = pattern == patterns ? NULL : pattern->next) {
        size_t before = names->count;

        if (pattern->kind != NODE_SCALAR || pattern->text[0] == '\0')
            return fail_expected(pattern, patterns->key, "a list of patterns, such as [\"shaders/**/*.glsl\"]", error);
        if (!pattern_find(folder, pattern->text, string_equal(patterns->key, "files") ? is_wanted_in_folder : NULL,
                          names, error))
            return false;
        if (names->count == before && !is_lenient)
            return FAIL_AT(error, pattern->place,
                           "'%s' matches no file; correct or remove it. Patterns start from the suite's folder%s",
                           pattern->text, strchr(pattern->text, '\\') != NULL ? ", and have forward slashes" : "");
    }
    return true;
}

/* Returns whether the file is new to the set, however its folder is spelled. A link to a file is another file. */
static bool add_once(HashMap *files, const char *folder, const char *name)
{
    char *path = path_join(folder, name);
    char *entry = file_resolve_entry(path);
    bool is_new = hash_map_add(files, hash_string(0, entry), files) == NULL;

    free(entry);
    free(path);
    return is_new;
}

static bool starts_a_name(const StringList *names, const char *folder)
{
    for (size_t i = 0; i < names->count; i++)
        if (string_starts_with(names->items[i], folder) && names->items[i][strlen(folder)] == '/')
            return true;
    return false;
}

static bool list_shaders(Suite *suite, const Node *keys, const char *folder, bool is_lenient, Error *error)
{
    StringList names = {0};
    StringList skipped = {0};
    HashMap taken = {0};
    bool ok = find_matches(node_get(keys, "files"), folder, is_lenient, &names, error) &&
              find_matches(node_get(keys, "skip"), folder, is_lenient, &skipped, error);

    for (size_t i = 0; i < skipped.count; i++)
        add_once(&taken, folder, skipped.items[i]);
    for (size_t i = 0; ok && i < names.count; i++) {
        const char *path = arena_adopt(&suite->arena, path_join(folder, names.items[i]));

        if (!add_once(&taken, folder, names.items[i]))
            continue;
        if (file_is_folder(path) && !starts_a_name(&names, names.items[i]) && !starts_a_name(&skipped, names.items[i]))
            string_list_warn(&suite->warnings, (Place){.file = path},
                             "a link to a folder is not searched; add it to 'files' or to 'skip'");
        else if (!file_is_folder(path))
            ARRAY_PUSH(&suite->shaders,
                       (SuiteShader){suite, arena_string(&suite->arena, names.items[i]), .path = path});
    }
    hash_map_free(&taken);
    string_list_free(&skipped);
    string_list_free(&names);
    return ok &&
           (suite->shaders.count > 0 || is_lenient ||
            FAIL_AT(error, node_place_of(keys, "files"), "the suite has no shader; add to 'files', or skip fewer"));
}

static bool give_keys(Suite *suite, const Node *keys, bool is_lenient, Error *error)
{
    const Node *each = node_get(keys, "each");

    FOR_EACH (SuiteShader, shader, &suite->shaders)
        ARRAY_PUSH(&shader->given, (GivenKeys){node_get(keys, "shader"), true});
    for (const Node *entry = each != NULL ? each->first : NULL; entry != NULL; entry = entry->next) {
        Suggestion suggestion = {.typed = entry->key};
        size_t matches = 0;

        FOR_EACH (SuiteShader, shader, &suite->shaders) {
            if (pattern_matches(entry->key, shader->name)) {
                ARRAY_PUSH(&shader->given,
                           (GivenKeys){entry, !string_equal(path_name(entry->key), path_name(shader->name))});
                matches++;
            }
        }
        if (matches > 0 || is_lenient)
            continue;
        FOR_EACH (const SuiteShader, shader, &suite->shaders)
            suggestion_offer(&suggestion, shader->name);
        (void)FAIL_AT(error, entry->key_place, "'%s' is no file of the suite; ", entry->key);
        if (suggestion.best != NULL)
            error_append(error, "did you mean '%s'?", suggestion.best);
        else
            error_append(error, "write its path from the suite's folder, or remove it");
        return false;
    }
    return true;
}

/* Telling programs from libraries. */

typedef struct {
    Suite *suite;
    const char *folder;
    HashMap included;  /* the real paths that a program or a prelude includes */
    HashMap joined;    /* those that a suite gives as a stage */
    HashMap contained; /* and those that a container reads */
    StageFiles programs;
    ARRAY(const Node *) unmatched; /* shared bindings whose name no file has had so far */
} Survey;

static const Node *find_given(const SuiteShader *shader, const char *key, bool *is_own)
{
    return given_keys_find(shader->given.items, shader->given.count, key, is_own);
}

static void note_file(Survey *survey, const GlslFile *file)
{
    size_t kept = 0;

    for (size_t i = 0; file->has_entry && i < file->included.count; i++)
        if (hash_map_add(&survey->included, hash_string(0, file->included.items[i]), survey) == NULL)
            ARRAY_PUSH(&survey->suite->inputs, string_copy(file->included.items[i]));
    for (size_t i = 0; i < survey->unmatched.count; i++)
        if (strstr(file->text, survey->unmatched.items[i]->key) == NULL &&
            !glsl_mentions(file->text, survey->unmatched.items[i]->key))
            survey->unmatched.items[kept++] = survey->unmatched.items[i];
    survey->unmatched.count = kept;
}

/* Returns whether a prelude has the `main`, as for a host that calls a function of another name. */
static bool note_preludes(Survey *survey, const SuiteShader *shader, Words include_paths)
{
    bool has_entry = false;

    for (int stage = 0; stage < STAGE_COUNT; stage++) {
        const Node *value = PRELUDE_KEYS[stage] != NULL ? find_given(shader, PRELUDE_KEYS[stage], NULL) : NULL;
        GlslFile prelude;

        glsl_file_read_value(&prelude, value, survey->folder, include_paths);
        has_entry |= prelude.has_entry;
        prelude.has_entry = true;
        note_file(survey, &prelude);
        glsl_file_free(&prelude);
    }
    return has_entry;
}

/* The files of its code are tested through it. */
static void survey_container(Survey *survey, SuiteShader *shader)
{
    Container container;
    Error reported_by_its_test;
    size_t kept = 0;

    shader->role = ROLE_PROGRAM;
    container_read(&container, (ContainerOptions){shader->path, shader->path, NULL}, &reported_by_its_test);
    for (size_t i = 1; i < container.inputs.count; i++) {
        char *real = file_resolve(container.inputs.items[i]);

        if (!string_equal(container.inputs.items[i], shader->path) &&
            hash_map_add(&survey->contained, hash_string(0, real), survey) == NULL)
            ARRAY_PUSH(&survey->suite->inputs, string_copy(real));
        free(real);
    }
    for (size_t i = 0; i < survey->unmatched.count; i++)
        if (container_find_control(&container, survey->unmatched.items[i]->key) == NULL)
            survey->unmatched.items[kept++] = survey->unmatched.items[i];
    survey->unmatched.count = kept;
    for (size_t i = 0; i < container.code_files.count; i++)
        note_file(survey, &(GlslFile){.text = container.code_files.items[i]->text});
    container_free(&container);
}

/* A file that cannot be read, or is too broken to be a library, counts as a program: its test then says what is wrong.
 */
static void survey_shader(Survey *survey, SuiteShader *shader)
{
    const Node *folders = find_given(shader, "include_paths", NULL);
    StringList include_paths = {0};
    GlslFile file;
    Error error;

    for (const Node *folder = folders != NULL ? folders->first : NULL; folder != NULL; folder = folder->next)
        ARRAY_PUSH(&include_paths, path_join(survey->folder, folder->text));

    bool is_read = glsl_file_read(&file, shader->path, WORDS_OF(&include_paths), &error);
    file.has_entry |= note_preludes(survey, shader, WORDS_OF(&include_paths));
    shader->role = !is_read || file.has_entry || !file.is_well_formed ? ROLE_PROGRAM : ROLE_UNUSED_LIBRARY;
    shader->is_foreign = file.is_foreign;
    note_file(survey, &file);

    StageFile stages = stage_file_make(shader, &file, &survey->suite->arena);
    if (shader->role == ROLE_PROGRAM)
        ARRAY_PUSH(&survey->programs, stages);
    else
        string_list_free(&stages.varyings);
    glsl_file_free(&file);
    string_list_free(&include_paths);
}

static bool is_in(const HashMap *paths, const char *path)
{
    char *real = file_resolve(path);
    bool found = hash_map_get(paths, hash_string(0, real)) != NULL;

    free(real);
    return found;
}

/* A stage that is given to this shader alone comes before one of its name, and one that is shared comes after. */
static void take_given_stages(Survey *survey, bool own_ones)
{
    FOR_EACH (const StageFile, file, &survey->programs) {
        for (int stage = 0; stage < STAGE_COUNT; stage++) {
            bool is_own = false;
            const Node *value = find_given(file->shader, STAGE_NAMES[stage], &is_own);

            if (value == NULL || value->kind != NODE_SCALAR || is_own != own_ones ||
                file->shader->stages[stage] != NULL)
                continue;

            const char *path = arena_adopt(&survey->suite->arena, path_join(survey->folder, value->text));
            file->shader->stages[stage] = path;
            hash_map_add(&survey->joined, hash_string(0, arena_adopt(&survey->suite->arena, file_resolve(path))),
                         survey);
        }
    }
}

/* What is said of one stage's file is said of its programs. */
static void share_keys(Suite *suite)
{
    FOR_EACH (const SuiteShader, part, &suite->shaders) {
        for (size_t i = 1; part->role == ROLE_STAGE && i < part->given.count; i++) {
            GivenKeys keys = part->given.items[i];

            FOR_EACH (SuiteShader, program, &suite->shaders) {
                bool takes = program != part && (program->stages[VERTEX_STAGE] == part->path ||
                                                 program->stages[GEOMETRY_STAGE] == part->path);

                FOR_EACH (const GivenKeys, known, &program->given)
                    takes = takes && known->map != keys.map;
                if (takes) {
                    ARRAY_PUSH(&program->given, keys);
                    memmove(&program->given.items[2], &program->given.items[1],
                            (program->given.count - 2) * sizeof keys);
                    program->given.items[1] = keys;
                }
            }
        }
    }
}

static void list_shared_bindings(Survey *survey, const Node *keys)
{
    for (const char *const *group = KEYS("uniforms", "attributes", "replace"); *group != NULL; group++) {
        const Node *map = node_get(keys, *group);

        for (const Node *binding = map != NULL ? map->first : NULL; binding != NULL; binding = binding->next) {
            bool is_dialects = false;

            for (const EmbeddedFile *dialect = EMBEDDED_DIALECTS; dialect->name != NULL; dialect++)
                is_dialects = is_dialects || glsl_mentions(dialect->text, binding->key);
            if (!is_dialects)
                ARRAY_PUSH(&survey->unmatched, binding);
        }
    }
}

/* Whether a file that a container reads is a test too: a preset that another refers to, or a shader that was named. */
static bool stands_alone(const SuiteShader *shader)
{
    return shader->is_container && (shader->suite->path == NULL || path_is_preset(shader->path) ||
                                    container_format_of(shader->path) == &VS_CODE_FORMAT);
}

static void find_programs(Suite *suite, const char *folder, const Node *keys)
{
    const Node *each = node_get(keys, "each");
    Survey survey = {suite, .folder = folder};

    list_shared_bindings(&survey, node_get(keys, "shader"));
    for (const Node *entry = each != NULL ? each->first : NULL; entry != NULL; entry = entry->next)
        if (strpbrk(entry->key, "*?[{") != NULL || !path_is_shader(entry->key))
            list_shared_bindings(&survey, entry);
    FOR_EACH (SuiteShader, shader, &suite->shaders) {
        shader->is_container = subject_is_container(suite_shader_subject(shader, (const char *[STAGE_COUNT]){0}));
        if (shader->is_container)
            survey_container(&survey, shader);
    }
    FOR_EACH (SuiteShader, shader, &suite->shaders) {
        if (is_in(&survey.contained, shader->path) && !stands_alone(shader))
            shader->role = ROLE_STAGE;
        else if (!shader->is_container)
            survey_shader(&survey, shader);
    }
    FOR_EACH (SuiteShader, shader, &suite->shaders)
        if (!shader->is_container && shader->role != ROLE_STAGE && is_in(&survey.included, shader->path))
            shader->role = shader->role == ROLE_PROGRAM ? ROLE_INCLUDED_PROGRAM : ROLE_LIBRARY;

    take_given_stages(&survey, true);
    pair_by_name(&survey.programs);
    take_given_stages(&survey, false);
    FOR_EACH (const StageFile, file, &survey.programs)
        if (!file->has_stage[FRAGMENT_STAGE] && is_in(&survey.joined, file->shader->path))
            file->shader->role = ROLE_STAGE;
    if (suite->path != NULL)
        pair_by_varyings(&survey.programs);
    share_keys(suite);

    for (size_t i = 0; i < survey.unmatched.count; i++)
        string_list_warn(&suite->warnings, survey.unmatched.items[i]->key_place,
                         "no shader of the suite has the name '%s'; correct or remove it",
                         survey.unmatched.items[i]->key);
    free(survey.unmatched.items);
    stage_files_free(&survey.programs);
    hash_map_free(&survey.contained);
    hash_map_free(&survey.joined);
    hash_map_free(&survey.included);
}

/* Any value may be a texture's path. */
static void list_named_files(Suite *suite, const char *folder, const Node *node)
{
    if (node->kind == NODE_SCALAR && file_exists(arena_adopt(&suite->arena, path_join(folder, node->text))))
        ARRAY_PUSH(&suite->inputs, path_join(folder, node->text));
    for (const Node *child = node->first; child != NULL; child = child->next)
        list_named_files(suite, folder, child);
}

static bool check_own_stages(const Suite *suite, Error *error)
{
    FOR_EACH (const SuiteShader, shader, &suite->shaders) {
        for (int stage = 0; stage < STAGE_COUNT; stage++) {
            bool is_own = false;
            const Node *value = find_given(shader, STAGE_NAMES[stage], &is_own);

            if (is_own && shader->stages[stage] == shader->path)
                return FAIL_AT(error, value->key_place, "%s is itself the %s shader; remove this key", shader->name,
                               STAGE_NAMES[stage]);
        }
    }
    return true;
}

bool suite_read(Suite *suite, const char *path, SuiteReading reading, Error *error)
{
    *suite = (Suite){0};
    suite->path = arena_string(&suite->arena, path);

    const char *folder = arena_adopt(&suite->arena, path_folder(path));
    const Node *root = reading.text != NULL ? node_parse(&suite->arena, reading.text, suite->path, error)
                                            : node_read_file(&suite->arena, suite->path, error);
    const Node *keys = node_get(root, "suite");
    if (root == NULL || !check_form(root, folder, error) ||
        !list_shaders(suite, keys, folder, reading.is_lenient, error) ||
        !give_keys(suite, keys, reading.is_lenient, error))
        return false;
    find_programs(suite, folder, keys);
    list_named_files(suite, folder, keys);
    return check_own_stages(suite, error);
}

static void add_lone_shader(Suite *suite, HashMap *taken, const char *path)
{
    char *real = file_resolve(path);

    path = arena_string(&suite->arena, path);
    if (hash_map_add(taken, hash_string(0, real), suite) == NULL)
        ARRAY_PUSH(&suite->shaders, (SuiteShader){suite, path_name(path), .path = path});
    free(real);
}

void suite_of_lone_shaders(Suite *suite, Words paths)
{
    HashMap taken = {0};
    HashMap keys = {0};
    HashMap folders = {0};

    *suite = (Suite){0};
    for (size_t i = 0; i < paths.count; i++) {
        const char *folder = arena_adopt(&suite->arena, path_folder(paths.items[i]));
        const char *path = arena_adopt(&suite->arena, path_join(folder, path_name(paths.items[i])));

        add_lone_shader(suite, &taken, path);
        hash_map_add(&keys, hash_string(0, arena_adopt(&suite->arena, pairing_key(path))), suite);
    }

    size_t named = suite->shaders.count;
    for (size_t i = 0; i < named; i++) {
        const char *path = suite->shaders.items[i].path;
        StringList neighbours = {0};

        if (hash_map_add(&folders, hash_bytes(0, path, (size_t)(path_name(path) - path)), suite) == NULL)
            starter_list_neighbours(path, &neighbours);
        for (size_t k = 0; k < neighbours.count; k++)
            if (hash_map_get(&keys, hash_string(0, arena_adopt(&suite->arena, pairing_key(neighbours.items[k])))) !=
                NULL)
                add_lone_shader(suite, &taken, neighbours.items[k]);
        string_list_free(&neighbours);
    }
    find_programs(suite, ".", NULL);

    /* A neighbour is tested only for the sake of a stage that was named. */
    for (size_t i = named; i < suite->shaders.count; i++) {
        SuiteShader *neighbour = &suite->shaders.items[i];
        bool is_needed = false;

        for (size_t k = 0; k < named; k++)
            for (int stage = 0; stage < STAGE_COUNT; stage++)
                is_needed = is_needed || neighbour->stages[stage] == suite->shaders.items[k].path ||
                            (neighbour->is_container && suite->shaders.items[k].role == ROLE_STAGE);
        neighbour->role = is_needed ? neighbour->role : ROLE_STAGE;
    }
    hash_map_free(&folders);
    hash_map_free(&keys);
    hash_map_free(&taken);
}

void suite_free(Suite *suite)
{
    FOR_EACH (SuiteShader, shader, &suite->shaders)
        free(shader->given.items);
    free(suite->shaders.items);
    string_list_free(&suite->inputs);
    string_list_free(&suite->warnings);
    arena_free(&suite->arena);
    *suite = (Suite){0};
}

const char *suite_shader_origin(const SuiteShader *shader)
{
    return shader->suite->path != NULL ? shader->suite->path : shader->path;
}

/* A path that leaves the suite's folder must not leave that of the goldens. */
char *suite_shader_goldens(const SuiteShader *shader)
{
    if (shader->suite->path == NULL)
        return string_copy(shader->name);

    char *stem = path_stem(shader->suite->path);
    char *folder = string_printf("%s/%s", stem, shader->name + strspn(shader->name, "/"));
    for (char *dots = strstr(folder, "/../"); dots != NULL; dots = strstr(dots + 1, "/../"))
        dots[1] = dots[2] = '_';
    free(stem);
    return folder;
}

SubjectOptions suite_shader_subject(const SuiteShader *shader, const char *files[STAGE_COUNT])
{
    size_t count = 1;

    files[0] = shader->path;
    for (int stage = 0; stage < STAGE_COUNT; stage++)
        if (shader->stages[stage] != NULL && shader->stages[stage] != shader->path && count < STAGE_COUNT)
            files[count++] = shader->stages[stage];
    return (SubjectOptions){
        {files, count}, .scene_path = suite_shader_origin(shader), .given = {shader->given.items, shader->given.count}};
}
