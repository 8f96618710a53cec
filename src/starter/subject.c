#include "starter/subject.h"

#include "base/glsl.h"
#include "base/path.h"
#include "glsl/declarations.h"
#include "glsl/program.h"
#include "scene/fields/assets.h"
#include "scene/rules/rules.h"
#include "starter/names.h"

#include <string.h>

const char *const PRELUDE_KEYS[STAGE_COUNT] = {"vertex_prelude", NULL, "fragment_prelude"};

const Node *given_keys_find(const GivenKeys *given, size_t count, const char *key, bool *is_own)
{
    while (count > 0 && node_get(given[count - 1].map, key) == NULL)
        count--;
    if (count > 0 && is_own != NULL)
        *is_own = !given[count - 1].is_shared;
    return count > 0 ? node_get(given[count - 1].map, key) : NULL;
}

const Node *subject_given(const Subject *subject, const char *key)
{
    return given_keys_find(subject->options.given.items, subject->options.given.count, key, NULL);
}

static void add_include_paths(Subject *subject, const GlslFile *file)
{
    for (size_t i = 0; i < file->include_paths.count; i++)
        if (!string_list_contains(&subject->include_paths, file->include_paths.items[i]))
            ARRAY_PUSH(&subject->include_paths, string_copy(file->include_paths.items[i]));
}

void subject_set_prelude(Subject *subject, ShaderStage stage, const char *value)
{
    if (subject->paths[stage] == NULL || PRELUDE_KEYS[stage] == NULL)
        return;

    const Node *node = subject_given(subject, PRELUDE_KEYS[stage]);
    GlslFile prelude;
    Error unreadable;

    if (node == NULL && !string_equal(value, "auto"))
        node = node_parse(&subject->arena, value, "", &unreadable);
    glsl_file_read_value(&prelude, node, subject->folder, WORDS_OF(&subject->include_paths));
    add_include_paths(subject, &prelude);
    subject->texts[stage] =
        arena_adopt(&subject->arena, string_printf("%s%s", subject->file_texts[stage], prelude.text));
    glsl_file_free(&prelude);
}

static bool add_file(Subject *subject, const char *path, Error *error)
{
    GlslFile file;
    bool ok = glsl_file_read(&file, path, WORDS_OF(&subject->include_paths), error);

    add_include_paths(subject, &file);
    if (ok && file.language != LANGUAGE_GLSL)
        subject->language = file.language;
    for (ShaderStage stage = 0; ok && stage < STAGE_COUNT; stage++) {
        if (file.has_stage[stage] && subject->paths[stage] != NULL) {
            ok = FAIL_INPUT(
                error, "%s: this and %s are both %s shaders; give one program's files, and run it again for the other",
                path, subject->paths[stage], STAGE_NAMES[stage]);
        } else if (file.has_stage[stage]) {
            subject->paths[stage] = path;
            subject->texts[stage] = subject->file_texts[stage] = arena_string(&subject->arena, file.text);
            subject_set_prelude(subject, stage, "auto");
        }
    }
    glsl_file_free(&file);
    return ok;
}

bool subject_mentions(const Subject *subject, const char *name)
{
    for (int stage = 0; stage < STAGE_COUNT; stage++)
        if (subject->texts[stage] != NULL && (name[0] == '.' ? path_has_extension(subject->paths[stage], name)
                                                             : glsl_mentions(subject->texts[stage], name)))
            return true;
    return false;
}

const char *subject_text(const Subject *subject)
{
    return subject->texts[subject->texts[FRAGMENT_STAGE] != NULL ? FRAGMENT_STAGE : VERTEX_STAGE];
}

char *subject_whole_text(const Subject *subject)
{
    Text whole = {0};

    for (int stage = 0; stage < STAGE_COUNT; stage++)
        text_append(&whole, subject->texts[stage] != NULL ? subject->texts[stage] : "");
    return text_release(&whole);
}

/* A dialect that gives the `main` is the likelier for a shader that has none, and the less likely for one that has. */
static long likeness(const Subject *subject, const Dialect *dialect)
{
    const char *text = subject_text(subject);
    long score = 0;

    if (subject->language != (dialect->language != LANGUAGE_AUTO ? dialect->language : LANGUAGE_GLSL))
        return 0;
    FOR_EACH (const Binding, sign, &dialect->signs)
        score += subject_mentions(subject, sign->name) ? strtol(sign->text, NULL, 10) : 0;
    if (dialect->ending == NULL || score == 0)
        return score;
    return text_declares_function(text, "main") ? score - 2 : 2 * score + 2;
}

static void rank(Subject *subject, const Dialect *dialect)
{
    const long unrecognised = 3;
    const Dialect **ranked = subject->dialects.items;
    long score = dialect != NULL ? likeness(subject, dialect) : unrecognised;
    size_t place = subject->dialects.count++;

    for (; place > 0 && (ranked[place - 1] != NULL ? likeness(subject, ranked[place - 1]) : unrecognised) < score;
         place--)
        ranked[place] = ranked[place - 1];
    ranked[place] = dialect;
}

static bool load_dialect(Subject *subject, const Node *name, const Dialect **dialect, Error *error)
{
    StringList unused = {0};
    Assets assets = {.folder = "", .inputs = &unused, .warnings = &unused, .skips_cards = true};
    const FieldReader reader = {&subject->arena, &assets, error};
    int index = 0;
    bool ok = field_read_word(&reader, &(Field){.key = "dialect"}, name, DIALECT_NAMES, &index);

    *dialect = ok && index > 0 ? dialect_load(&reader, DIALECT_NAMES[index], name->place) : NULL;
    free(assets.images.items);
    string_list_free(&unused);
    return ok && (index == 0 || *dialect != NULL);
}

bool subject_load_dialect(Subject *subject, const char *name, const Dialect **dialect, Error *error)
{
    return load_dialect(subject, &(Node){.kind = NODE_SCALAR, .place = {.file = "--dialect"}, .text = name}, dialect,
                        error);
}

bool subject_rank_dialects(Subject *subject, Error *error)
{
    enum { MOST_DIALECTS = 64 };
    const Node *given = subject_given(subject, "dialect");
    const Dialect *dialect = NULL;

    subject->dialects.items = arena_allocate(&subject->arena, MOST_DIALECTS, sizeof(const Dialect *));
    subject->dialects.count = 0;
    if (given != NULL ? !load_dialect(subject, given, &dialect, error)
                      : subject->options.dialect != NULL &&
                            !subject_load_dialect(subject, subject->options.dialect, &dialect, error))
        return false;
    rank(subject, dialect);
    for (int i = 1; given == NULL && subject->options.dialect == NULL && DIALECT_NAMES[i] != NULL; i++) {
        if (!subject_load_dialect(subject, DIALECT_NAMES[i], &dialect, error))
            return false;
        if (dialect != NULL && likeness(subject, dialect) > 0)
            rank(subject, dialect);
    }
    return true;
}

bool subject_read(Subject *subject, SubjectOptions options, Error *error)
{
    *subject = (Subject){.options = options, .language = LANGUAGE_GLSL};
    subject->folder = arena_adopt(&subject->arena, path_folder(options.scene_path));

    const Node *folders = subject_given(subject, "include_paths");
    for (const Node *folder = folders != NULL ? folders->first : NULL; folder != NULL; folder = folder->next)
        ARRAY_PUSH(&subject->include_paths, path_join(subject->folder, folder->text));
    for (size_t i = 0; i < options.files.count; i++)
        if (!add_file(subject, options.files.items[i], error))
            return false;

    const Node *language = subject_given(subject, "language");
    for (Language known = LANGUAGE_GLSL; language != NULL && LANGUAGES[known] != NULL; known++)
        subject->language = string_equal(language->text, LANGUAGES[known]) ? known : subject->language;
    return subject->paths[GEOMETRY_STAGE] == NULL || subject->paths[VERTEX_STAGE] != NULL ||
           FAIL_INPUT(error, "%s: a geometry shader follows a vertex shader; add that %s",
                      subject->paths[GEOMETRY_STAGE],
                      options.given.items != NULL ? "as its 'vertex', under 'each'" : "with another --shader");
}

void subject_free(Subject *subject)
{
    string_list_free(&subject->include_paths);
    arena_free(&subject->arena);
}

/* Choosing what to draw with the shader. */

/* How often the text reads the variables of a kind whose type and name fit the patterns. `in` counts as any input. */
static size_t count_uses(const char *text, DeclaredAs kind, const char *type, const char *pattern)
{
    Declarations declared = declarations_find(text != NULL ? text : "");
    bool is_input = kind == DECLARED_ATTRIBUTE || kind == DECLARED_VARYING;
    size_t uses = 0;

    FOR_EACH (const Declaration, declaration, &declared) {
        if ((declaration->kind != kind && !(is_input && declaration->kind == DECLARED_IN)) ||
            !name_has(declaration->type, type) || !name_has(declaration->name, pattern) ||
            declarations_named(&declared, declaration->name) != declaration)
            continue;
        uses += glsl_count_mentions(text, declaration->name);
        FOR_EACH (const Declaration, again, &declared)
            uses -= string_equal(again->name, declaration->name) && uses > 0;
    }
    declarations_free(&declared);
    return uses;
}

/* A normal that is only handed on to a fragment shader, which ignores it, does not count. */
static bool uses_normals(const Subject *subject)
{
    const char *vertex = subject->texts[VERTEX_STAGE];
    const char *fragment = subject->texts[FRAGMENT_STAGE];
    const char *normal = "norm nor$ nrm";
    const char *vector = "vec+3 vec+4";
    size_t read = count_uses(vertex, DECLARED_ATTRIBUTE, vector, normal);
    size_t handed_on = count_uses(vertex, DECLARED_VARYING, vector, normal);

    if (subject->language == LANGUAGE_HLSL)
        return text_mentions_any(fragment != NULL ? fragment : vertex, KEYS("NORMAL", "NORMAL0", "Normal", "normal")) &&
               text_mentions_any(vertex != NULL ? vertex : fragment, KEYS("NORMAL", "NORMAL0"));
    if (vertex == NULL)
        return count_uses(fragment, DECLARED_VARYING, vector, normal) > 0;
    if (subject->dialect != NULL && string_equal(subject->dialect->name, "three") && read == 0)
        read = glsl_count_mentions(vertex, "normal") + glsl_mentions(vertex, "beginnormal_vertex");
    handed_on = count_uses(vertex, DECLARED_OUT, vector, normal) + (glsl_mentions(vertex, "varying") ? handed_on : 0);
    return read > 0 && (read > handed_on || count_uses(fragment, DECLARED_VARYING, vector, normal) > 0);
}

static bool assigns_to(const char *text, const char *axis)
{
    for (const char *at = glsl_find_name(text, axis, 1); at != NULL; at = glsl_find_name(at + 1, axis, 1)) {
        size_t length = 0;
        const char *next = glsl_next_token(at + 1, &length);

        if (at > text && at[-1] == '.' && (length == 1 ? *next == '=' : strchr("+-", *next) != NULL && next[1] == '='))
            return true;
    }
    return false;
}

/* A sprite's vertex shader is written for four corners, and a model's for many. */
static Use choose_surface(const Subject *subject)
{
    const char *vertex = subject->texts[VERTEX_STAGE];
    bool is_model = subject->dialect == NULL || !subject->dialect->draws_sprites ||
                    count_uses(vertex, DECLARED_UNIFORM, "mat", "model world") > 0;
    bool bends = text_mentions_any(vertex, KEYS("sin", "cos", "texture", "texture2D", "floor", "fract", "distance",
                                                "length", "snoise", "cnoise", "noise"));

    if (!is_model || !bends || subject->texts[GEOMETRY_STAGE] != NULL ||
        !(assigns_to(vertex, "y") || assigns_to(vertex, "z") || assigns_to(vertex, "x") ||
          glsl_mentions(vertex, "modelViewMatrix")) ||
        (subject->dialect != NULL && string_equal(subject->dialect->name, "pixi")))
        return USE_SPRITE;
    return assigns_to(vertex, "y") && !assigns_to(vertex, "z") && text_mentions_any(vertex, KEYS("z", "xz"))
               ? USE_FLOOR
               : USE_SHEET;
}

static bool is_pass(const Subject *subject)
{
    const char *vertex = subject->texts[VERTEX_STAGE];

    if (subject->texts[FRAGMENT_STAGE] == NULL || subject->texts[GEOMETRY_STAGE] != NULL ||
        (subject->dialect != NULL && subject->dialect->draws_sprites))
        return false;
    if (vertex == NULL)
        return !text_mentions_any(subject->texts[FRAGMENT_STAGE], KEYS("v_age", "v_life_fraction", "v_random")) &&
               !uses_normals(subject);

    if (subject->language == LANGUAGE_HLSL || subject->language == LANGUAGE_AUTO)
        return !text_mentions_any(vertex, KEYS("float4x4", "matrix", "mat4x4", "mat4x4f", "mat4")) ||
               (subject->language == LANGUAGE_HLSL &&
                !text_mentions_any(vertex, KEYS("POSITION", "POSITION0", "Position")));

    /* A filter's vertex shader has matrices too. */
    if (subject_mentions(subject, "tDiffuse") || text_mentions_any(vertex, KEYS("outputFrame", "uOutputFrame")))
        return true;
    return count_uses(vertex, DECLARED_UNIFORM, "mat", "") == 0 &&
           !text_mentions_any(vertex, KEYS("projectionMatrix", "project_vertex"));
}

Use subject_choose_use(const Subject *subject)
{
    if (subject_mentions(subject, "gl_PointSize") || subject_mentions(subject, "gl_PointCoord") ||
        text_mentions_any(subject->texts[GEOMETRY_STAGE], KEYS("points")))
        return USE_POINTS;
    return is_pass(subject) ? USE_PASS : uses_normals(subject) ? USE_BALL : choose_surface(subject);
}
