#include "starter/repair.h"

#include "base/directives.h"
#include "base/file.h"
#include "base/file_search.h"
#include "base/glsl.h"
#include "base/path.h"
#include "scene/rules/rules.h"

#include <string.h>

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

void repair_from_text(Draft *draft)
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

bool repair_from_fault(Draft *draft, const ShaderFault *fault)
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
