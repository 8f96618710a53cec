#include "scene/rules/shader_complete.h"

#include "scene/model/dialect.h"
#include "scene/rules/shader_rules.h"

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
