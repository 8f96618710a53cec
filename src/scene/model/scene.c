#include "scene/model/scene.h"

bool scene_asks_for_transparency(const Scene *scene)
{
    return GIVEN(scene, "background") && !scene_is_opaque(scene);
}

static bool pipeline_has_source(const Pipeline *pipeline, const char *name)
{
    FOR_EACH (const Pass, pass, &pipeline->passes)
        if (shader_has_source(&pass->shader, name))
            return true;
    return false;
}

bool scene_has_source(const Scene *scene, const char *name)
{
    FOR_EACH (const Emitter, emitter, &scene->emitters)
        if (shader_has_source(&emitter->shader, name) || pipeline_has_source(&emitter->pipeline, name))
            return true;
    return pipeline_has_source(&scene->pipeline, name);
}

bool scene_has_solids(const Scene *scene)
{
    FOR_EACH (const Emitter, emitter, &scene->emitters)
        FOR_EACH (const Collider, collider, &emitter->colliders)
            if (collider->draw != DRAW_NONE)
                return true;
    return false;
}

bool scene_has_passes(const Scene *scene)
{
    FOR_EACH (const Emitter, emitter, &scene->emitters)
        if (emitter->pipeline.passes.count > 0)
            return true;
    return scene->pipeline.passes.count > 0;
}

static bool pipeline_has_own_shaders(const Pipeline *pipeline)
{
    FOR_EACH (const Pass, pass, &pipeline->passes)
        if (shader_is_given(&pass->shader))
            return true;
    return false;
}

bool scene_has_own_shaders(const Scene *scene)
{
    FOR_EACH (const Emitter, emitter, &scene->emitters)
        if (shader_is_given(&emitter->shader) || pipeline_has_own_shaders(&emitter->pipeline))
            return true;
    return pipeline_has_own_shaders(&scene->pipeline);
}

const Buffer *scene_find_buffer(const Scene *scene, const Emitter *emitter, const char *name)
{
    const Buffer *own = emitter != NULL ? pipeline_find_buffer(&emitter->pipeline, name) : NULL;

    return own != NULL ? own : pipeline_find_buffer(&scene->pipeline, name);
}

bool scene_feeds_emitter(const Scene *scene, const Emitter *emitter)
{
    FOR_EACH (const Emitter, parent, &scene->emitters)
        FOR_EACH (const SubEmitter, sub, &parent->sub_emitters)
            if (&scene->emitters.items[sub->target] == emitter)
                return true;
    return false;
}
