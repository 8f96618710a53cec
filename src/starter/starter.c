#include "starter/starter.h"

#include "base/directives.h"
#include "base/file.h"
#include "base/file_search.h"
#include "base/glsl.h"
#include "base/path.h"
#include "render/renderer.h"
#include "scene/rules/rules.h"
#include "scene/scene_file.h"
#include "starter/bind.h"
#include "starter/draft.h"
#include "starter/tune.h"

#include <string.h>

/* Repairs: guesses at what a shader's own build gives it, without which it does not compile. */

#define PLACEHOLDER_LETTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_."

/* GLSL keeps names such as __COUNT__ for itself, and has only three. */
static bool is_placeholder(const char *token, size_t length)
{
    return length > 4 && string_starts_with(token, "__") && string_starts_with(token + length - 2, "__") &&
           glsl_find_name("__VERSION__ __LINE__ __FILE__", token, length) == NULL;
}

static void replace_placeholders(Draft *draft, const char *text)
{
    static const char *const brackets[][2] = {{"${", "}"}, {"%", "%"}, {"{{", "}}"}};
    size_t length = 0;

    for (text = glsl_next_token(text, &length); length > 0; text = glsl_next_token(text + length, &length)) {
        if (is_placeholder(text, length))
            draft_add(draft, &draft->replace,
                      (Entry){arena_adopt(&draft->arena, string_trimmed(text, length)), "4", .remark = "a guess"});
        for (size_t i = 0; i < COUNT_OF(brackets); i++) {
            const char *name = string_starts_with(text, brackets[i][0]) ? text + strlen(brackets[i][0]) : "";
            const char *end = name + strspn(name, PLACEHOLDER_LETTERS);

            if (end > name && string_starts_with(end, brackets[i][1]))
                draft_add(draft, &draft->replace,
                          (Entry){arena_adopt(&draft->arena,
                                              string_trimmed(text, (size_t)(end - text) + strlen(brackets[i][1]))),
                                  "4", .remark = "a guess"});
        }
    }
}

static bool holds(Draft *draft, const char *folder, const char *name)
{
    const char *bare = name + (name[0] == '/' || name[0] == '\\');
    const char *with_extension = arena_adopt(&draft->arena, string_printf("%s.glsl", bare));
    Error ambiguity;

    return arena_adopt(&draft->arena, file_search(folder, bare, &ambiguity)) != NULL ||
           arena_adopt(&draft->arena, file_search(folder, with_extension, &ambiguity)) != NULL;
}

static void add_include_path(Draft *draft, const char *folder)
{
    char *here = file_resolve(".");
    char *there = file_resolve(folder);
    const char *found = arena_adopt(&draft->arena, path_between(here, there));

    found = found[0] != '\0' ? found : ".";
    if (!string_list_contains(&draft->include_paths, found))
        ARRAY_PUSH(&draft->include_paths, string_copy(found));
    free(here);
    free(there);
}

/* Looks in each folder above the file, as far as a project's root is likely to be, and among its npm packages. */
static void find_include_path(Draft *draft, const char *path, const char *name)
{
    enum { MOST_LEVELS = 8 };
    const char *folder = arena_adopt(&draft->arena, path_folder(path));

    if (name[0] != '/' && name[0] != '\\' && holds(draft, folder, name))
        return;
    for (int level = 0; level < MOST_LEVELS; level++, folder = arena_adopt(&draft->arena, path_join(folder, ".."))) {
        const char *packages = arena_adopt(&draft->arena, path_join(folder, "node_modules"));

        if (holds(draft, folder, name) || holds(draft, packages, name)) {
            add_include_path(draft, holds(draft, folder, name) ? folder : packages);
            return;
        }
    }
}

static const char *macro_among(Draft *draft, const char *text, const char *const *names)
{
    while (*names != NULL && !glsl_mentions(text, *names))
        names++;
    return *names != NULL ? arena_adopt(&draft->arena, string_printf("#define %s", *names)) : NULL;
}

/* From its text alone: placeholders, the folders that it includes from, and the macros of a file with two stages. */
static void repair_from_text(Draft *draft)
{
    const Subject *subject = draft->subject;
    const char *const *texts = subject->texts;

    for (int stage = 0; stage < STAGE_COUNT; stage++) {
        if (texts[stage] == NULL)
            continue;

        replace_placeholders(draft, texts[stage]);
        for (Directive line = directive_first(texts[stage]); line.start != NULL; line = directive_next(line))
            if (directive_is_include(line) && arena_adopt(&draft->arena, directive_include(line).name) != NULL)
                find_include_path(draft, subject->paths[stage],
                                  arena_adopt(&draft->arena, directive_include(line).name));
    }
    if (texts[VERTEX_STAGE] == texts[FRAGMENT_STAGE] &&
        (subject->dialect == NULL || subject->dialect->ending == NULL)) {
        draft->preludes[VERTEX_STAGE] =
            macro_among(draft, texts[VERTEX_STAGE], KEYS("VERTEX", "VERTEX_SHADER", "VERT"));
        draft->preludes[FRAGMENT_STAGE] =
            macro_among(draft, texts[VERTEX_STAGE], KEYS("FRAGMENT", "FRAGMENT_SHADER", "FRAG", "PIXEL"));
    }
}

/* A macro that an #if tests is likely a switch, and any other a count. */
static bool define_macros(Draft *draft, const ShaderFault *fault)
{
    bool added = false;

    for (const char *next = fault->macros; *next != '\0'; next += strcspn(next, " ") + 1) {
        const char *name = arena_adopt(&draft->arena, string_trimmed(next, strcspn(next, " ")));
        bool is_pi = string_equal(name, "PI") || string_equal(name, "M_PI");
        const char *value = fault->tests_macros ? "1" : "4";

        added |= draft_add(draft, &draft->defines, (Entry){name, is_pi ? "3.14159265" : value, .remark = "a guess"});
    }
    return added;
}

/* From what the compiler found missing: a precision, and macros. Returns whether it added anything. */
static bool repair_from_fault(Draft *draft, const ShaderFault *fault)
{
    const char **prelude = &draft->preludes[FRAGMENT_STAGE];

    if (fault->lacks_precision && (*prelude == NULL || strstr(*prelude, "precision") == NULL)) {
        *prelude =
            arena_adopt(&draft->arena, string_printf("%s%sprecision highp float;", *prelude != NULL ? *prelude : "",
                                                     *prelude != NULL ? "\n" : ""));
        return true;
    }
    return define_macros(draft, fault);
}

/* From the shader to a scene that compiles, is bound and shows something. */

typedef struct {
    const StarterOptions *options;
    Device *device;
    Draft draft;
    UnboundInputs unbound; /* of the last draft that was tried */
} Starter;

static bool try_draft(Starter *starter, Error *error)
{
    char *text = draft_write(&starter->draft);
    const Scene *scene = scene_parse(text, starter->options->scene_path, NULL, error);

    unbound_inputs_free(&starter->unbound);
    Renderer *renderer =
        scene != NULL ? renderer_create(starter->device, scene, (RenderOptions){.unbound = &starter->unbound}, error)
                      : NULL;
    bool ok = renderer != NULL;

    renderer_destroy(renderer);
    scene_destroy(scene);
    free(text);
    return ok;
}

static bool try_with_repairs(Starter *starter, Error *error)
{
    enum { MOST_ROUNDS = 8 };

    for (int round = 0; round < MOST_ROUNDS; round++) {
        if (try_draft(starter, error))
            return true;
        if (!repair_from_fault(&starter->draft, &error->shader))
            break;
    }
    return false;
}

static GlslVersion stated_version(const Subject *subject)
{
    for (int stage = 0; stage < STAGE_COUNT; stage++)
        if (subject->texts[stage] != NULL && version_stated(subject->texts[stage]).number > 0)
            return version_stated(subject->texts[stage]);
    return (GlslVersion){0};
}

/* The error is that of the first version, or of a later one that compiles and has an input that cannot be fed. */
static bool find_version(Starter *starter, Error *error)
{
    static const char *const usual[] = {"100", "300 es", "130", "330", "420"};
    Draft *draft = &starter->draft;
    const Subject *subject = draft->subject;
    const Words versions = subject->dialect != NULL ? subject->dialect->versions : (Words){usual, COUNT_OF(usual)};
    const char *prelude = draft->preludes[FRAGMENT_STAGE];
    GlslVersion stated = stated_version(subject);

    for (size_t turn = 0; turn <= versions.count; turn++) {
        size_t index = stated.number > 0 ? 0 : turn % versions.count; /* the last turn goes back to the first */

        draft->version = index > 0 ? versions.items[index] : NULL;
        draft->defines.count = 0;
        draft->preludes[FRAGMENT_STAGE] = prelude;
        if (try_with_repairs(starter, error))
            return true;
        if (stated.number > 0 || error->shader.cannot_feed)
            break;
    }
    return false;
}

/* Starts the draft afresh. */
static bool try_dialect(Starter *starter, Subject *subject, const Dialect *dialect, Error *error)
{
    static const char *const ways_up[] = {"up", "down"};
    static const char *const alphas[] = {"straight", "opaque"};
    Draft *draft = &starter->draft;

    subject->dialect = dialect;
    subject->use = subject_choose_use(subject);
    draft_free(draft);
    *draft = (Draft){subject, .folder = arena_adopt(&subject->arena, path_folder(starter->options->scene_path))};
    draft_add(draft, &draft->settings,
              (Entry){Y_AXIS_KEY,
                      dialect == NULL && subject->use == USE_PASS ? "up" : AS_IT_IS,
                      "a guess: `up` has (0, 0) at the bottom left, and `down` at the top left",
                      {ways_up, dialect == NULL || subject->use != USE_PASS ? COUNT_OF(ways_up) : 0}});
    if (dialect == NULL || string_equal(dialect->name, "glslviewer"))
        draft_add(
            draft, &draft->settings,
            (Entry){ALPHA_KEY, alphas[0], "a guess: premultiplied, straight or opaque", {alphas, COUNT_OF(alphas)}});
    if (dialect == NULL || subject_mentions(subject, "mediump") || subject_mentions(subject, "lowp"))
        draft_add(draft, &draft->settings,
                  (Entry){"full_precision", "true", .remark = "as on a desktop; a phone may have only 16 bits"});
    repair_from_text(draft);
    return find_version(starter, error);
}

/* If none fits, the draft and the error are those of the likeliest. */
static bool find_dialect(Starter *starter, Subject *subject, Error *error)
{
    for (size_t i = 0; i < subject->dialects.count; i++) {
        if (try_dialect(starter, subject, subject->dialects.items[i], error))
            return true;
        if (i + 1 == subject->dialects.count && i > 0)
            try_dialect(starter, subject, subject->dialects.items[0], error);
    }
    return false;
}

bool starter_write(const StarterOptions *options, Text *scene, Error *error)
{
    Subject subject = {0};
    Starter starter = {.options = options, .draft.subject = &subject};
    bool ok = subject_read(&subject, options->files, options->dialect, error);

    starter.device = ok ? device_create(options->device, error) : NULL;
    ok = starter.device != NULL;
    if (ok) {
        ok = find_dialect(&starter, &subject, error);

        bool reads_testcard = bind_inputs(&starter.draft, &starter.unbound);
        ok = ok && try_draft(&starter, error);
        if (ok)
            tune_draft(&starter.draft, starter.device, options->scene_path, reads_testcard);
        text_append(scene, arena_adopt(&subject.arena, draft_write(&starter.draft)));
    }
    unbound_inputs_free(&starter.unbound);
    draft_free(&starter.draft);
    device_destroy(starter.device);
    arena_free(&subject.arena);
    return ok;
}
