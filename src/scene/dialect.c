#include "scene/dialect.h"

#include "base/embedded.h"
#include "scene/shader_includes.h"
#include "scene/tables.h"

#include <string.h>

const char *const DIALECT_NAMES[] = {"none",      "shadertoy", "gl-transitions", "glslviewer", "three",
                                     "pixi",      "love",      "raylib",         "libgdx",     "cocos",
                                     "gamemaker", "defold",    "fixed-function", NULL};

static const Table USE_TABLE = {
    .name = "use",
    .size = sizeof(DialectUse),
    .fields =
        (const Field[]){
            FIELD(DialectUse, y_axis, TYPE_CHOICE, "", .initial = "down", .choices = Y_DIRECTIONS),
            FIELD(DialectUse, alpha, TYPE_CHOICE, "", .choices = SHADER_ALPHAS),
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
            FIELD(Dialect, alpha, TYPE_CHOICE, "", .choices = SHADER_ALPHAS),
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
            {0},
        },
};

const Dialect *dialect_load(const FieldReader *reader, const char *name, Place place)
{
    Dialect *dialect = arena_allocate(reader->arena, 1, sizeof *dialect);

    dialect->name = name;
    dialect->file = arena_adopt(reader->arena, string_printf("dialects/%s.yaml", name));
    dialect->text = embedded_find(EMBEDDED_DIALECTS, dialect->file);

    Node *root = node_parse(reader->arena, dialect->text, dialect->file, reader->error);
    if (root == NULL)
        return NULL;
    node_set_place(root, place);
    return record_read(reader, &DIALECT_TABLE, root, dialect) ? dialect : NULL;
}

/* The scene's own win. */
static Bindings with_defaults(Arena *arena, Bindings own, Bindings defaults)
{
    Binding *all = arena_allocate(arena, own.count + defaults.count, sizeof *all);
    size_t count = 0;

    FOR_EACH (const Binding, binding, &own)
        all[count++] = *binding;
    FOR_EACH (const Binding, binding, &defaults) {
        if (bindings_find(own, binding->name) == NULL) {
            all[count] = *binding;
            all[count++].is_dialects = true;
        }
    }
    bindings_sort(all, count);
    return (Bindings){all, count};
}

static void apply_dialect(Arena *arena, Shader *shader, const DialectUse *use)
{
    shader->attributes = with_defaults(arena, shader->attributes, use->attributes);
    shader->uniforms = with_defaults(arena, shader->uniforms, use->uniforms);
    shader->is_y_up = use->y_axis == Y_UP;
    shader->alpha_in_use = use->alpha != SHADER_ALPHA_AUTO ? use->alpha : shader->engine->alpha;
}

bool shader_complete(const FieldReader *reader, Shader *shader, bool is_pass)
{
    shader->alpha_in_use = SHADER_ALPHA_PREMULTIPLIED;
    if (shader->dialect > 0) {
        shader->engine = dialect_load(reader, DIALECT_NAMES[shader->dialect], node_place_of(shader->source, "dialect"));
        if (shader->engine == NULL)
            return false;
        apply_dialect(reader->arena, shader, is_pass ? &shader->engine->pass : &shader->engine->emitter);
    }
    if (shader->y_axis != Y_AUTO)
        shader->is_y_up = shader->y_axis == Y_UP;
    if (shader->alpha != SHADER_ALPHA_AUTO)
        shader->alpha_in_use = shader->alpha;

    /* An engine that works in premultiplied alpha loads its textures so. */
    bool premultiplies = shader->engine != NULL && shader->alpha_in_use == SHADER_ALPHA_PREMULTIPLIED;
    FOR_EACH (const Binding, binding, &shader->uniforms)
        if (premultiplies && binding->extra.texture.image != NULL && !GIVEN(&binding->extra, "premultiply"))
            ((Binding *)binding)->is_premultiplied = true;
    return shader_read_includes(reader, shader);
}
