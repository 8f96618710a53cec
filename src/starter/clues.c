#include "starter/clues.h"

#include "base/glsl.h"

#include <string.h>

char *clue_tokens(const Subject *subject)
{
    Text tokens = {0};
    size_t length = 0;

    text_append(&tokens, " ");
    for (int stage = 0; stage < STAGE_COUNT; stage++)
        for (const char *at = glsl_next_token(subject->texts[stage] != NULL ? subject->texts[stage] : "", &length);
             length > 0; at = glsl_next_token(at + length, &length))
            text_printf(&tokens, "%.*s ", (int)length, at);
    return text_release(&tokens);
}

/* The token before `wanted`, which starts with a space; or NULL. Frees `wanted`. */
static char *token_before(const char *tokens, char *wanted)
{
    const char *end = strstr(tokens, wanted);
    const char *start = end;

    free(wanted);
    if (end == NULL)
        return NULL;
    while (start > tokens && start[-1] != ' ')
        start--;
    return string_trimmed(start, (size_t)(end - start));
}

char *clue_component_name(const char *tokens, const char *vector, size_t component)
{
    char *reads[] = {string_printf("%s . %c", vector, "xyzw"[component]),
                     string_printf("%s . %c", vector, "rgba"[component]),
                     string_printf("%s [ %zu ]", vector, component)};
    char *name = NULL;

    for (size_t i = 0; i < COUNT_OF(reads); i++) {
        name = name != NULL ? name : token_before(tokens, string_printf(" = %s ;", reads[i]));
        name = name != NULL ? name : token_before(tokens, string_printf(" = int ( %s ) ;", reads[i]));
        free(reads[i]);
    }
    return name;
}

double clue_full_scale(const char *tokens, const char *name)
{
    char *wanted = string_printf(" %s / ", name);
    const char *found = strstr(tokens, wanted);
    double divisor = found != NULL ? strtod(found + strlen(wanted), NULL) : 0;

    free(wanted);
    return divisor == 100 || divisor == 255 || divisor == 360 ? divisor : 0;
}

static bool holds(const char *tokens, const char *before, const char *name, const char *after)
{
    char *wanted = string_printf(" %s %s %s ", before, name, after);
    bool found = strstr(tokens, wanted) != NULL;

    free(wanted);
    return found;
}

const char *clue_role(const char *tokens, const char *name)
{
    char *other = token_before(tokens, string_printf(" , %s ) ", name));
    const char *role = "";

    if (holds(tokens, "<", name, ";") || holds(tokens, "<=", name, ";"))
        role = holds(tokens, "= -", name, ";") ? "blur" : "count";
    else if (holds(tokens, "/ vec2 (", name, ","))
        role = "screen width";
    else if (other != NULL && holds(tokens, "/ vec2 (", other, ","))
        role = "screen height";
    free(other);
    return role;
}
