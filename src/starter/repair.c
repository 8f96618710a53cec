#include "starter/repair.h"

#include "base/directives.h"
#include "base/file.h"
#include "base/glsl.h"
#include "base/path.h"
#include "glsl/declarations.h"
#include "glsl/hlsl.h"
#include "render/renderer.h"
#include "scene/rules/rules.h"
#include "starter/names.h"

#include <string.h>

const char *const MACRO_REMARK = A_GUESS " at what your engine defines";

bool draft_compile(const Draft *draft, const Node *changes, Device *device, ShaderInputs *inputs, Error *error)
{
    const Scene *scene = draft_load(draft, changes, (SceneOptions){0}, error);

    shader_inputs_free(inputs);

    Renderer *renderer =
        scene != NULL ? renderer_create(device, scene, (RenderOptions){.shader_inputs = inputs}, error) : NULL;
    bool ok = renderer != NULL;

    renderer_destroy(renderer);
    scene_destroy(scene);
    return ok;
}

/* From the text alone. */

#define PLACEHOLDER_LETTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_."

/* GLSL keeps names such as __COUNT__ for itself, and has only three. One that the text defines is a guard. */
static bool is_placeholder(const char *text, const char *token, size_t length)
{
    if (length <= 4 || !string_starts_with(token, "__") || !string_starts_with(token + length - 2, "__"))
        return false;

    char *name = string_trimmed(token, length);
    bool is_known = glsl_mentions("__VERSION__ __LINE__ __FILE__", name) || directive_defines(text, name);
    free(name);
    return !is_known;
}

static void replace_placeholder(Draft *draft, const char *start, size_t length)
{
    entries_add(&draft->replace,
                (Entry){arena_adopt(&draft->arena, string_trimmed(start, length)), "4", .remark = A_GUESS},
                &draft->arena);
}

static void replace_placeholders(Draft *draft, const char *text)
{
    static const char *const brackets[][2] = {{"${", "}"}, {"%", "%"}, {"{{", "}}"}};
    const char *whole = text;
    size_t length = 0;

    for (text = glsl_next_token(text, &length); length > 0; text = glsl_next_token(text + length, &length)) {
        if (is_placeholder(whole, text, length))
            replace_placeholder(draft, text, length);
        for (size_t i = 0; i < COUNT_OF(brackets); i++) {
            const char *name = string_starts_with(text, brackets[i][0]) ? text + strlen(brackets[i][0]) : "";
            const char *end = name + strspn(name, PLACEHOLDER_LETTERS);

            if (end > name && string_starts_with(end, brackets[i][1]))
                replace_placeholder(draft, text, (size_t)(end - text) + strlen(brackets[i][1]));
        }
    }
}

void repair_from_text(Draft *draft)
{
    for (int stage = 0; stage < STAGE_COUNT; stage++)
        if (draft->subject->texts[stage] != NULL)
            replace_placeholders(draft, draft->subject->texts[stage]);
}

/* The search. */

/* The lines that go before a stage, in this order. */
typedef struct {
    const char *stage_macro; /* for a file with two stages; or NULL */
    bool sets_precision, packs_by_rows;
    Entries uniforms; /* each with its type as its value, and the types to try as its choices */
    Entries files;    /* by their paths from the working folder. One that was found later goes first */
} Prelude;

typedef struct {
    Draft *draft;
    Subject *subject;
    Device *device;
    Repairs repairs;
    Prelude preludes[STAGE_COUNT];
    bool is_taken_for_vulkan;
} Search;

static char *write_prelude(Draft *draft, const Prelude *prelude)
{
    Text lines = {0};
    Text value = {0};

    if (prelude->stage_macro != NULL)
        text_printf(&lines, "\n#define %s", prelude->stage_macro);
    text_append(&lines, prelude->sets_precision ? "\nprecision highp float;" : "");
    text_append(&lines, prelude->packs_by_rows ? "\n#pragma pack_matrix(row_major)" : "");
    FOR_EACH (const Entry, uniform, &prelude->uniforms)
        text_printf(&lines, "\nuniform %s %s;", uniform->value, uniform->name);

    bool is_one_file = lines.length == 0 && prelude->files.count == 1;
    for (size_t i = prelude->files.count; i-- > 0;) {
        const char *path = arena_adopt(&draft->arena, draft_path(draft, prelude->files.items[i].name));

        if (is_one_file)
            text_append_scalar(&value, path);
        else
            text_printf(&lines, "\n#include \"%s\"", path);
    }
    if (lines.length > 0) {
        text_append(&value, "{text: ");
        text_append_quoted(&value, lines.data + 1);
        text_append(&value, "}");
    }
    text_append(&value, value.length == 0 ? AS_IT_IS : "");
    text_free(&lines);
    return text_release(&value);
}

static bool compiles(Search *search, Error *error)
{
    ShaderInputs inputs = {0};

    for (ShaderStage stage = 0; stage < STAGE_COUNT; stage++)
        if (PRELUDE_KEYS[stage] != NULL)
            draft_set(search->draft, PRELUDE_KEYS[stage],
                      arena_adopt(&search->draft->arena, write_prelude(search->draft, &search->preludes[stage])),
                      A_GUESS " at what your engine puts first");

    bool ok = draft_compile(search->draft, NULL, search->device, &inputs, error);
    shader_inputs_free(&inputs);
    return ok;
}

/* A macro that an #if tests is likely a switch, and any other a count. */
static bool define_macros(Draft *draft, const ShaderFault *fault)
{
    bool added = false;

    for (const char *next = fault->macros; *next != '\0'; next += strcspn(next, " ") + 1) {
        const char *name = arena_adopt(&draft->arena, string_trimmed(next, strcspn(next, " ")));
        bool is_pi = string_equal(name, "PI") || string_equal(name, "M_PI");
        const char *value = fault->tests_macros ? "1" : "4";

        added |= entries_add(&draft->defines, (Entry){name, is_pi ? "3.14159265" : value, .remark = MACRO_REMARK},
                             &draft->arena);
    }
    return added;
}

static bool library_declares(const char *path, const char *name)
{
    GlslFile library;
    Error unreadable;
    bool found = glsl_file_read(&library, path, (Words){0}, &unreadable) && !library.has_entry &&
                 glsl_mentions(library.text, name);
    Declarations declared = declarations_find(found ? library.text : "");

    found = found && (declarations_named(&declared, name) != NULL || directive_defines(library.text, name));
    declarations_free(&declared);
    glsl_file_free(&library);
    return found;
}

/* Of those that declare the name, the nearest to the shader. */
static bool add_library(Search *search, ShaderStage stage, const char *name)
{
    const char *shader = search->subject->paths[stage];
    const char *best = NULL;

    for (size_t i = 0; name[0] != '\0' && i < search->repairs.libraries.count; i++) {
        const char *path = search->repairs.libraries.items[i];

        if ((best == NULL || path_distance(shader, path) < path_distance(shader, best)) && library_declares(path, name))
            best = path;
    }
    return best != NULL &&
           entries_add(&search->preludes[stage].files, (Entry){best, .value = ""}, &search->draft->arena);
}

/* A common file often serves several hosts, and has a branch for each. */
static bool find_option(Search *search, ShaderStage stage)
{
    enum { MOST_OPTIONS = 24 };
    Draft *draft = search->draft;
    MacroOptions options = {0};
    bool found = false;
    Error error;

    subject_set_prelude(search->subject, stage, entries_find(&draft->settings, PRELUDE_KEYS[stage])->value);
    text_find_options(search->subject->texts[stage], &draft->arena, &options);
    for (size_t i = 0; !found && i < options.count && i < MOST_OPTIONS; i++) {
        const Entry entry = {options.items[i].name, options.items[i].value, .remark = MACRO_REMARK};

        if (entries_add(&draft->defines, entry, &draft->arena)) {
            found = compiles(search, &error);
            draft->defines.count -= !found;
        }
    }
    free(options.items);
    return found;
}

/* The types to try for a name that nothing declares, by its words and by the components that the code reads. */
static Words likely_types(const char *text, const char *name)
{
    static const char *const numbers[] = {"float", "int", "bool", "vec2", "vec3", "vec4", "sampler2D", "mat4"};
    static const char *const pairs[] = {"vec2", "vec3", "vec4", "float"};
    static const char *const fours[] = {"vec4", "vec3", "float"};
    static const char *const samplers[] = {"sampler2D", "float", "vec2", "vec4"};
    bool has_pair = name_has(name, "res mouse center centre pos");

    for (const char *at = glsl_find_name(text, name, strlen(name)); at != NULL;
         at = glsl_find_name(at + 1, name, strlen(name))) {
        const char *after = at + strlen(name);

        has_pair = has_pair || after[0] == '.';
        if (after[0] == '.' && strcspn(after, "zwba") <= strspn(after + 1, "xyzwrgba"))
            return (Words){fours, COUNT_OF(fours)};
    }
    return name_has(name, "color colour")                    ? (Words){fours, COUNT_OF(fours)}
           : has_pair                                        ? (Words){pairs, COUNT_OF(pairs)}
           : name_has(name, "tex$ texture$ sampler channel") ? (Words){samplers, COUNT_OF(samplers)}
                                                             : (Words){numbers, COUNT_OF(numbers)};
}

/* Declares the missing name. For any other error, it takes the next type for a name on that line. */
static bool declare_uniform(Search *search, ShaderStage stage, const Error *error)
{
    const char *name = error->shader.undeclared;
    const char *text = search->subject->file_texts[stage];
    Entries *uniforms = &search->preludes[stage].uniforms;

    if (!file_is_same(error->file, search->subject->paths[stage]) || string_starts_with(name, "gl_") ||
        search->subject->language != LANGUAGE_GLSL)
        return false;
    if (name[0] != '\0') {
        Words types = likely_types(text, name);

        return entries_add(uniforms, (Entry){name, types.items[0], .choices = types}, &search->draft->arena);
    }

    for (int line = 1; line < error->line; line++)
        text = string_next_line(text);

    const char *line = arena_adopt(&search->draft->arena, string_trimmed(text, strcspn(text, "\n")));
    for (size_t i = uniforms->count; i-- > 0;) {
        Entry *uniform = &uniforms->items[i];

        if (uniform->choices.count > 1 && glsl_mentions(line, uniform->name)) {
            uniform->choices = (Words){uniform->choices.items + 1, uniform->choices.count - 1};
            uniform->value = uniform->choices.items[0];
            return true;
        }
    }
    return false;
}

/* Returns whether it changed anything. `is_bold` allows the repairs that are likelier to be wrong. */
static bool repair_fault(Search *search, const Error *error, bool is_bold)
{
    const ShaderFault *fault = &error->shader;
    ShaderStage stage = fault->is_in_vertex ? VERTEX_STAGE : FRAGMENT_STAGE;
    Prelude *prelude = &search->preludes[stage];

    if (search->subject->paths[stage] == NULL)
        return false;

    bool is_free = subject_given(search->subject, PRELUDE_KEYS[stage]) == NULL;
    if (is_free && fault->lacks_precision && !prelude->sets_precision) {
        prelude->sets_precision = true;
        return true;
    }
    return (is_free && add_library(search, stage, fault->undeclared)) || define_macros(search->draft, fault) ||
           (is_bold && search->repairs.tries_options && prelude->uniforms.count == 0 && find_option(search, stage)) ||
           (is_bold && is_free && search->repairs.declares_names && declare_uniform(search, stage, error));
}

static const char *macro_among(const char *text, const char *const *names)
{
    while (*names != NULL && !glsl_mentions(text, *names))
        names++;
    return *names;
}

static void forget_repairs(Search *search)
{
    const Subject *subject = search->subject;
    bool has_row_vectors = subject->language == LANGUAGE_HLSL && subject->texts[VERTEX_STAGE] != NULL &&
                           hlsl_has_row_vectors(subject->texts[VERTEX_STAGE]);

    search->draft->defines.count = 0;
    for (int stage = 0; stage < STAGE_COUNT; stage++) {
        free(search->preludes[stage].uniforms.items);
        free(search->preludes[stage].files.items);
        search->preludes[stage] = (Prelude){.packs_by_rows = has_row_vectors && subject->paths[stage] != NULL};
    }
    if (subject->paths[VERTEX_STAGE] == subject->paths[FRAGMENT_STAGE] &&
        (subject->dialect == NULL || subject->dialect->ending == NULL)) {
        const char *text = subject->texts[VERTEX_STAGE];

        search->preludes[VERTEX_STAGE].stage_macro = macro_among(text, KEYS("VERTEX", "VERTEX_SHADER", "VERT"));
        search->preludes[FRAGMENT_STAGE].stage_macro =
            macro_among(text, KEYS("FRAGMENT", "FRAGMENT_SHADER", "FRAG", "PIXEL"));
    }
}

static bool try_version(Search *search, const char *version, bool is_bold, Error *error)
{
    enum { MOST_ROUNDS = 40 };

    forget_repairs(search);
    draft_set(search->draft, "version",
              version != NULL ? arena_adopt(&search->draft->arena, string_printf("\"%s\"", version)) : AS_IT_IS,
              "the first that it compiles as");
    for (int round = 0; round < MOST_ROUNDS; round++) {
        if (compiles(search, error))
            return true;
        if (!repair_fault(search, error, is_bold))
            break;
    }
    return false;
}

static bool has_version(const Subject *subject)
{
    for (int stage = 0; stage < STAGE_COUNT; stage++)
        if (subject->texts[stage] != NULL && version_stated(subject->texts[stage]).number > 0)
            return true;
    return subject->language != LANGUAGE_GLSL || subject_given(subject, "version") != NULL;
}

/* An input is bound by its semantic. TEXCOORD is used for anything, and then only the variable's name tells. */
static void bind_by_variable_names(Draft *draft, const char *text, const char *entry)
{
    const char *const meanings[][2] = {{"pos", draft->subject->use == USE_PASS ? "position" : "corner_position"},
                                       {"color colour", "[uv, 0.5, 1]"},
                                       {"norm", "normal"}};
    HlslVariables inputs = hlsl_find_variables(text, entry, false);

    FOR_EACH (const HlslVariable, input, &inputs)
        for (size_t i = 0; i < COUNT_OF(meanings) && string_starts_with(input->semantic, "TEXCOORD"); i++)
            if (name_has(input->name, meanings[i][0]) && glsl_mentions("float3 float4", input->type))
                entries_add(&draft->attributes,
                            (Entry){arena_adopt(&draft->arena, hlsl_spelling(text, input->semantic)), meanings[i][1],
                                    A_GUESS, .type = string_equal(input->type, "float3") ? "vec3" : "vec4"},
                            &draft->arena);
    hlsl_variables_free(&inputs);
}

/* Of several entry points, it takes the first. */
static void start_hlsl_stage(Draft *draft, ShaderStage stage, const char *key)
{
    const Subject *subject = draft->subject;
    const Node *given = subject_given(subject, key);
    StringList names = {0};

    if (subject->language != LANGUAGE_HLSL || subject->paths[stage] == NULL)
        return;
    hlsl_find_entries(subject->file_texts[stage], stage, &names);
    if (given == NULL && names.count > 1)
        entries_add(&draft->settings, (Entry){key, names.items[0], .remark = A_GUESS ": the first of several"},
                    &draft->arena);
    if (names.count > 0 && (stage == VERTEX_STAGE || subject->paths[VERTEX_STAGE] == NULL))
        bind_by_variable_names(draft, subject->file_texts[stage], given != NULL ? given->text : names.items[0]);
    string_list_free(&names);
}

static void start_draft(Search *search, const Dialect *dialect)
{
    static const char *const ways_up[] = {"up", "down"};
    static const char *const alphas[] = {"straight", "opaque"};
    Subject *subject = search->subject;
    Draft *draft = search->draft;
    Staging staging = draft->staging;
    bool is_glsl = subject->language == LANGUAGE_GLSL;

    subject->dialect = dialect;
    for (ShaderStage stage = 0; stage < STAGE_COUNT; stage++)
        subject_set_prelude(subject, stage, AS_IT_IS);
    subject->use = subject_choose_use(subject);
    draft_free(draft);
    *draft = (Draft){subject, .staging = staging};
    start_hlsl_stage(draft, VERTEX_STAGE, "vertex_entry");
    start_hlsl_stage(draft, FRAGMENT_STAGE, "fragment_entry");
    if (search->is_taken_for_vulkan)
        draft_set(draft, "language", "vulkan", A_GUESS ": OpenGL does not take it");
    if (is_glsl) /* the other languages have y down */
        entries_add(&draft->settings,
                    (Entry){Y_AXIS_KEY, dialect == NULL && subject->use == USE_PASS ? "up" : AS_IT_IS,
                            A_GUESS ": `up` has (0, 0) at the bottom left, and `down` at the top left",
                            .choices = {ways_up, dialect == NULL || subject->use != USE_PASS ? COUNT_OF(ways_up) : 0}},
                    &draft->arena);
    if (dialect == NULL || string_equal(dialect->name, "glslviewer"))
        entries_add(&draft->settings,
                    (Entry){ALPHA_KEY, alphas[0], A_GUESS ": premultiplied, straight or opaque",
                            .choices = {alphas, COUNT_OF(alphas)}},
                    &draft->arena);
    if (is_glsl && (dialect == NULL || subject_mentions(subject, "mediump") || subject_mentions(subject, "lowp")))
        entries_add(&draft->settings,
                    (Entry){"full_precision", "true", .remark = "as on a desktop; a phone may have only 16 bits"},
                    &draft->arena);
    repair_from_text(draft);
}

/* A shader that is sound compiles as some version, so the error that comes latest in its file is likeliest to be a real
 * one. The search ends on the version that gave it, or on one that compiles and has an input that cannot be fed. */
static bool try_dialect(Search *search, const Dialect *dialect, bool is_bold, Error *error)
{
    static const char *const usual[] = {"100", "300 es", "130", "330", "430"};
    const Words versions = dialect != NULL ? dialect->versions : (Words){usual, COUNT_OF(usual)};
    const char *best = NULL;
    int furthest = -1;

    start_draft(search, dialect);
    for (size_t i = 0; i < versions.count; i++) {
        const char *version = i > 0 ? versions.items[i] : NULL;

        if (try_version(search, version, is_bold, error))
            return true;
        if (has_version(search->subject) || error->shader.cannot_feed)
            return false;
        if (error->line > furthest && error->kind == ERROR_INPUT) {
            furthest = error->line;
            best = version;
        }
    }
    return try_version(search, best, is_bold, error);
}

static bool try_dialects(Search *search, bool is_bold, Error *error)
{
    for (size_t i = 0; i < search->subject->dialects.count; i++)
        if (try_dialect(search, search->subject->dialects.items[i], is_bold, error))
            return true;
    return false;
}

/* Much that is written for Vulkan has none of its own words, and yet breaks a rule of OpenGL's. If it fails as Vulkan's
 * GLSL too, the first error stands. */
static bool try_vulkan(Search *search, Error *error)
{
    Subject *subject = search->subject;
    GlslVersion version = version_stated(subject_text(subject));

    if (subject->language != LANGUAGE_GLSL || version.number < 450 || error->shader.cannot_feed ||
        !subject_mentions(subject, "location") || subject->dialects.items[0] != NULL ||
        subject_given(subject, "language") != NULL)
        return false;
    subject->language = LANGUAGE_VULKAN;
    search->is_taken_for_vulkan = true;
    if (try_dialect(search, NULL, false, error))
        return true;
    subject->language = LANGUAGE_GLSL;
    search->is_taken_for_vulkan = false;
    return try_dialect(search, NULL, false, error);
}

bool repair_until_compiled(Draft *draft, Subject *subject, Repairs repairs, Device *device, Error *error)
{
    Search search = {draft, subject, device, .repairs = repairs};
    bool may_be_bold = repairs.tries_options || repairs.declares_names;
    bool ok = try_dialects(&search, false, error) || (may_be_bold && try_dialects(&search, true, error)) ||
              ((may_be_bold || subject->dialects.count > 1) &&
               try_dialect(&search, subject->dialects.items[0], false, error)) ||
              try_vulkan(&search, error);

    for (ShaderStage stage = 0; stage < STAGE_COUNT; stage++) {
        if (PRELUDE_KEYS[stage] != NULL)
            subject_set_prelude(subject, stage, entries_find(&draft->settings, PRELUDE_KEYS[stage])->value);
        free(search.preludes[stage].uniforms.items);
        free(search.preludes[stage].files.items);
    }
    return ok;
}
