#include "scene/pass.h"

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
