#include "glsl/modules.h"

#include "base/directives.h"
#include "base/glsl.h"
#include "glsl/declarations.h"

static const Renaming *find(const Scope *scope, const char *name)
{
    FOR_EACH (const Renaming, renaming, scope)
        if (string_equal(renaming->name, name))
            return renaming;
    return NULL;
}

Scope module_scope(const char *text, size_t number, Arena *arena)
{
    Declarations declared = declarations_find(text);
    Scope scope = {0};

    FOR_EACH (const Declaration, declaration, &declared)
        if ((declaration->kind == DECLARED_FUNCTION || declaration->kind == DECLARED_PLAIN) &&
            find(&scope, declaration->name) == NULL)
            ARRAY_PUSH(&scope, (Renaming){arena_string(arena, declaration->name),
                                          arena_adopt(arena, string_printf("%s_in%zu", declaration->name, number))});
    declarations_free(&declared);
    return scope;
}

const char *module_export(const char *text, const Scope *scope, Arena *arena)
{
    for (Directive line = directive_first(text); line.start != NULL; line = directive_next(line)) {
        const char *token = directive_glslify(line);
        size_t length = 0;

        if (token == NULL || !string_starts_with(token, "export") || directive_is_include(line))
            continue;
        for (int i = 0; i < 3; i++) /* `export`, the bracket and the name */
            token = glsl_next_token(token + length, &length);

        const char *name = arena_adopt(arena, string_trimmed(token, length));
        return find(scope, name) != NULL ? find(scope, name)->renamed : name;
    }
    return NULL;
}

char *module_change_scope(const Scope *from, const Scope *to)
{
    Text text = {0};

    FOR_EACH (const Renaming, renaming, from)
        text_printf(&text, "#undef %s\n", renaming->name);
    FOR_EACH (const Renaming, renaming, to)
        text_printf(&text, "#undef %s\n#define %s %s\n", renaming->name, renaming->name, renaming->renamed);
    return text_release(&text);
}
