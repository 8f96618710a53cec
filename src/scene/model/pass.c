#include "scene/model/pass.h"

const Buffer *pipeline_find_buffer(const Pipeline *pipeline, const char *name)
{
    FOR_EACH (const Buffer, buffer, &pipeline->buffers)
        if (string_equal(buffer->name, name))
            return buffer;
    return NULL;
}

bool pipeline_has_stage(const Pipeline *pipeline, PassStage stage)
{
    FOR_EACH (const Pass, pass, &pipeline->passes)
        if (pass->stage == stage)
            return true;
    return false;
}

const Pass *pipeline_nearest(const Pipeline *pipeline, const Pass *pass, PassType type)
{
    const Pass *nearest = NULL;
    bool is_past = false;

    FOR_EACH (const Pass, other, &pipeline->passes) {
        if (other->type == type && other->stage == pass->stage && pass_draws_on_picture(other) &&
            (!is_past || nearest == NULL))
            nearest = other;
        is_past = is_past || other == pass;
    }
    return nearest;
}
