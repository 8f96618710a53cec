#include "glsl/spirv_text.h"

#include "base/glsl.h"
#include "base/hash.h"
#include "base/hash_map.h"

#include <string.h>

#define COMBINED "SPIRV_Cross_Combined"
#define WORD_LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_"

/* Those of GLSL's words that another language allows as names. */
#define RESERVED                                                                                                       \
    "active attribute buffer cast coherent common external filter fixed flat highp input invariant layout long lowp "  \
    "main mediump output partition patch precision readonly resource restrict sample sampler short smooth subroutine " \
    "superp varying writeonly sampler2D image2D vec2 vec3 vec4 mat2 mat3 mat4"

typedef struct {
    size_t mentions;
    const char *spelling; /* NULL if the code does not read it */
    bool is_apart;        /* a member whose name is taken, so that it stays in a block */
} Use;

typedef struct {
    const SpirvModule *module;
    Use *uses;
    HashMap taken; /* the functions that are called, and the names that are given out */
    HashMap lines; /* the declarations that have been written */
    Text text;
    Arena arena;
} Restorer;

/* What the token stands for, or NULL. A texture and a sampler are joined under both their placeholders. */
static Use *use_of(const Restorer *restorer, const char *token)
{
    token += string_starts_with(token, COMBINED) ? strlen(COMBINED) : 0;

    size_t index = string_starts_with(token, SPIRV_NAME) ? strtoul(token + strlen(SPIRV_NAME), NULL, 10) : SIZE_MAX;
    return index < restorer->module->names.count ? &restorer->uses[index] : NULL;
}

static const SpirvName *name_of(const Restorer *restorer, const Use *use)
{
    return &restorer->module->names.items[use - restorer->uses];
}

static void count_uses(Restorer *restorer, const char *text)
{
    size_t length = 0;

    for (text = glsl_next_token(text, &length); length > 0; text = glsl_next_token(text + length, &length)) {
        Use *use = use_of(restorer, text);

        if (use != NULL)
            use->mentions++;
        else if (text[length] == '(')
            hash_map_add(&restorer->taken, hash_bytes(0, text, length), "");
    }
}

static bool claim(Restorer *restorer, const char *name)
{
    return hash_map_add(&restorer->taken, hash_bytes(0, name, strlen(name)), "") == NULL;
}

/* A member's first mention is its declaration. The other inputs choose first, since they have no block to stay in. */
static void choose_spellings(Restorer *restorer, bool of_members)
{
    for (size_t i = 0; i < restorer->module->names.count; i++) {
        const SpirvName *name = &restorer->module->names.items[i];
        Use *use = &restorer->uses[i];
        if ((name->block != NULL) != of_members || use->mentions <= (size_t)of_members)
            continue;

        bool is_free = claim(restorer, name->name);
        use->is_apart = of_members && !is_free;
        use->spelling = glsl_mentions(RESERVED, name->name) || (!is_free && !of_members)
                            ? arena_adopt(&restorer->arena, string_printf("%s_", name->name))
                            : name->name;
    }
}

/* `text` is at a word. Returns the placeholder's use if the word is one, or a block's name that a dot joins to one. */
static const Use *use_at(const Restorer *restorer, const char *text, size_t *length)
{
    const char *member = text + *length + 1;
    const Use *use = string_starts_with(text, SPIRV_BLOCK) && member[-1] == '.' ? use_of(restorer, member) : NULL;

    if (use != NULL)
        *length += 1 + strspn(member, WORD_LETTERS);
    return use != NULL ? use : use_of(restorer, text);
}

static void append_code(const Restorer *restorer, Text *out, const char *text, const char *end, bool declares)
{
    while (text < end) {
        size_t length = strspn(text, WORD_LETTERS);
        const Use *use = length > 0 ? use_at(restorer, text, &length) : NULL;

        length += length == 0;
        if (use != NULL && use->is_apart && !declares)
            text_printf(out, "emberbake_%td.", use - restorer->uses);
        if (use != NULL && use->spelling != NULL)
            text_append(out, use->spelling);
        else
            text_append_bytes(out, text, length);
        text += length;
    }
}

static void declare_member(Restorer *restorer, const char *line, const char *end)
{
    const char *placeholder = memmem(line, (size_t)(end - line), SPIRV_NAME, strlen(SPIRV_NAME));
    const Use *use = placeholder != NULL ? use_of(restorer, placeholder) : NULL;

    if (use == NULL || use->spelling == NULL)
        return;
    text_append(&restorer->text, "uniform ");
    if (use->is_apart)
        text_printf(&restorer->text, "%s_%s { ", name_of(restorer, use)->block, use->spelling);
    append_code(restorer, &restorer->text, line + strspn(line, " "), end, true);
    if (use->is_apart)
        text_printf(&restorer->text, " } emberbake_%td;", use - restorer->uses);
    text_append(&restorer->text, "\n");
}

static void append_line(Restorer *restorer, const char *line, const char *end)
{
    Text *text = &restorer->text;
    size_t start = text->length;

    if (string_starts_with(line, "uniform " SPIRV_BLOCK) || string_starts_with(line, "#extension GL_GOOGLE_cpp_style"))
        return;
    append_code(restorer, text, line, end, false);
    text_append(text, "\n");
    if (string_starts_with(line, "uniform ") &&
        hash_map_add(&restorer->lines, hash_string(0, text->data + start), "") != NULL)
        text->data[text->length = start] = '\0';
}

char *spirv_text_restore(const char *text, const SpirvModule *module)
{
    Restorer restorer = {module, .uses = memory_allocate(module->names.count + 1, sizeof(Use))};
    bool is_in_block = false;

    count_uses(&restorer, text);
    choose_spellings(&restorer, false);
    choose_spellings(&restorer, true);
    for (const char *line = text; *line != '\0'; line = string_next_line(line)) {
        is_in_block = is_in_block || string_starts_with(line, "struct " SPIRV_BLOCK);
        (is_in_block ? declare_member : append_line)(&restorer, line, line + strcspn(line, "\n"));
        is_in_block = is_in_block && *line != '}';
    }
    free(restorer.uses);
    hash_map_free(&restorer.taken);
    hash_map_free(&restorer.lines);
    arena_free(&restorer.arena);
    return text_release(&restorer.text);
}
