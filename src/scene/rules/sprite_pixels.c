/* Many engines give a sprite's position in pixels and a model's in the world, under the same names. A dialect binds
 * them in the world, and its `sprite` has the bindings that take their place for what is drawn in 2D. */
#include "scene/rules/rules.h"

#include "scene/fields/dialect.h"

static bool reads_the_world(const Binding *binding)
{
    for (const char *const *name = KEYS("position", "spawn_position", "corner_position", "camera_position", "view",
                                        "projection", "view_projection");
         *name != NULL; name++)
        if (binding_has_source(binding, *name))
            return true;
    return false;
}

static const Binding *replacement_for(const Binding *binding, Bindings in_pixels)
{
    return binding->is_dialects ? bindings_find(in_pixels, binding->name) : NULL;
}

/* Whether the shader would still have an input in the world, which would not agree with those in pixels. */
static bool keeps_the_world(const Shader *shader, Bindings bindings, Bindings in_pixels)
{
    FOR_EACH (const Binding, binding, &bindings)
        if (reads_the_world(binding) && replacement_for(binding, in_pixels) == NULL &&
            (!binding->is_dialects || shader_mentions(shader, binding->name)))
            return true;
    return false;
}

/* A shader that reads none of the matrices takes its positions to be in clip space, where pixels would be far off. */
static bool can_take_pixels(const Shader *shader)
{
    const DialectUse *sprite = &shader->engine->sprite;
    bool reads_matrix = false;

    FOR_EACH (const Binding, matrix, &sprite->uniforms)
        reads_matrix = reads_matrix || dialect_may_read(shader, matrix->name);
    return reads_matrix && !keeps_the_world(shader, shader->attributes, sprite->attributes) &&
           !keeps_the_world(shader, shader->uniforms, sprite->uniforms);
}

static void replace_terms(Bindings bindings, Bindings in_pixels)
{
    FOR_EACH (const Binding, binding, &bindings) {
        const Binding *replacement = replacement_for(binding, in_pixels);

        if (replacement != NULL)
            ((Binding *)binding)->terms = replacement->terms;
    }
}

/* A position in pixels has no depth, so nothing could hide it rightly. */
static bool needs_depth(const Scene *scene)
{
    FOR_EACH (const Emitter, emitter, &scene->emitters)
        if (emitter_writes_depth(emitter))
            return true;
    return scene_has_solids(scene);
}

void scene_put_sprites_in_pixels(Scene *scene)
{
    if (needs_depth(scene))
        return;
    FOR_EACH (const Emitter, emitter, &scene->emitters) {
        const Shader *shader = &emitter->shader;

        if (shader->engine != NULL && !emitter_is_mesh(emitter) && emitter_faces_camera(emitter) &&
            can_take_pixels(shader)) {
            replace_terms(shader->attributes, shader->engine->sprite.attributes);
            replace_terms(shader->uniforms, shader->engine->sprite.uniforms);
        }
    }
}
