#include "scene/fields/dialect.h"

#include "base/embedded.h"
#include "base/glsl.h"
#include "scene/fields/assets.h"
#include "scene/fields/tables.h"

#include <string.h>

const char *const DIALECT_NAMES[] = {"none",
                                     "shadertoy",
                                     "gl-transitions",
                                     "glslviewer",
                                     "three",
                                     "pixi",
                                     "love",
                                     "raylib",
                                     "libgdx",
                                     "cocos",
                                     "gamemaker",
                                     "defold",
                                     "fixed-function",
                                     "isf",
                                     "libretro",
                                     "slang",
                                     "windows-terminal",
                                     NULL};

static const Table TEXTURES_TABLE = {
    .name = "textures",
    .size = sizeof(ExtraTexture),
    .fields =
        (const Field[]){
            FIELD(ExtraTexture, filter, TYPE_CHOICE, "", .choices = FILTERS),
            FIELD(ExtraTexture, wrap, TYPE_CHOICE, "", .choices = WRAPS),
            FIELD(ExtraTexture, mipmaps, TYPE_BOOLEAN, ""),
            {0},
        },
};

static const Table USE_TABLE = {
    .name = "use",
    .size = sizeof(DialectUse),
    .fields =
        (const Field[]){
            FIELD(DialectUse, y_axis, TYPE_CHOICE, "", .initial = "down", .choices = Y_DIRECTIONS),
            FIELD(DialectUse, alpha, TYPE_CHOICE, "", .choices = SHADER_ALPHAS),
            FIELD(DialectUse, textures, TYPE_RECORD, "", .table = &TEXTURES_TABLE),
            FIELD(DialectUse, picture, TYPE_RECORD, "", .table = &TEXTURES_TABLE),
            FIELD(DialectUse, attributes, TYPE_ATTRIBUTES, ""),
            FIELD(DialectUse, uniforms, TYPE_UNIFORMS, ""),
            {0},
        },
};

static const Table DIALECT_TABLE = {
    .name = "dialect",
    .size = sizeof(Dialect),
    .fields =
        (const Field[]){
            FIELD(Dialect, title, TYPE_STRING, ""),
            FIELD(Dialect, signs, TYPE_TEXTS, ""),
            FIELD(Dialect, versions, TYPE_STRINGS, ""),
            FIELD(Dialect, ignored_directives, TYPE_STRINGS, ""),
            FIELD(Dialect, alpha, TYPE_CHOICE, "", .choices = SHADER_ALPHAS),
            FIELD(Dialect, language, TYPE_CHOICE, "", .initial = "auto", .choices = LANGUAGES),
            FIELD(Dialect, draws_sprites, TYPE_BOOLEAN, ""),
            FIELD(Dialect, is_wide, TYPE_BOOLEAN, ""),
            FIELD(Dialect, includes_once, TYPE_BOOLEAN, ""),
            FIELD(Dialect, prelude, TYPE_STRING, ""),
            FIELD(Dialect, ending, TYPE_STRING, ""),
            FIELD(Dialect, fragment, TYPE_STRING, ""),
            FIELD(Dialect, includes, TYPE_TEXTS, ""),
            FIELD(Dialect, replace, TYPE_TEXTS, ""),
            FIELD(Dialect, pass, TYPE_RECORD, "", .table = &USE_TABLE),
            FIELD(Dialect, emitter, TYPE_RECORD, "", .table = &USE_TABLE),
            FIELD(Dialect, sprite, TYPE_RECORD, "", .table = &USE_TABLE),
            {0},
        },
};

static const Dialect *read_dialect(const FieldReader *reader, const char *name, Place place)
{
    Dialect *dialect = arena_allocate(reader->arena, 1, sizeof *dialect);

    dialect->name = name;
    dialect->file = arena_adopt(reader->arena, string_printf("dialects/%s.yaml", name));
    dialect->text = embedded_find(EMBEDDED_DIALECTS, dialect->file);

    Node *root = node_parse(reader->arena, dialect->text, dialect->file, reader->error);
    if (root == NULL)
        return NULL;
    node_set_place(root, place);
    if (!record_read(reader, &DIALECT_TABLE, root, dialect))
        return NULL;
    dialect->previous = reader->assets->last_dialect;
    reader->assets->last_dialect = dialect;
    return dialect;
}

/* A scene may have dozens of passes in one dialect, so its file is read once, and each has a shallow copy. */
Dialect *dialect_load(const FieldReader *reader, const char *name, Place place)
{
    const Dialect *known = reader->assets->last_dialect;

    while (known != NULL && !string_equal(known->name, name))
        known = known->previous;
    known = known != NULL ? known : read_dialect(reader, name, place);
    if (known == NULL)
        return NULL;

    Dialect *dialect = memcpy(arena_allocate(reader->arena, 1, sizeof *dialect), known, sizeof *known);
    dialect->source = node_create(reader->arena, NODE_MAP, place);
    return dialect;
}

/* The prelude mentions a name once to declare it, and a macro can paste one together. */
bool dialect_may_read(const Shader *shader, const char *name)
{
    const Dialect *dialect = shader->engine;
    bool is_read = shader_mentions(shader, name) || shader_has_text(shader, string_contains, "##") ||
                   (dialect->prelude != NULL && glsl_count_mentions(dialect->prelude, name) > 1) ||
                   (dialect->ending != NULL && glsl_mentions(dialect->ending, name)) ||
                   (dialect->fragment != NULL && glsl_mentions(dialect->fragment, name));

    FOR_EACH (const Binding, include, &dialect->includes)
        is_read = is_read || glsl_mentions(include->text, name);
    FOR_EACH (const Binding, define, &shader->defines)
        is_read = is_read || string_contains(define->text, "##");
    return is_read;
}
