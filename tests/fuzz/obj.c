/* An OBJ file. A model that is accepted must be safe to draw. */
#include "scene/model/obj.h"
#include "base/encoding.h"
#include "fuzz.h"

static bool is_unit(Vec3 vector)
{
    return fabs(vec3_length(vector) - 1) < 1e-3;
}

static void check_model(const MeshModel *model)
{
    FOR_EACH (const uint32_t, index, &model->indices)
        if (*index >= model->vertices.count)
            abort();
    FOR_EACH (const ModelVertex, vertex, &model->vertices)
        if (!(vec3_length(vertex->position) < 2) || !is_unit(vertex->normal) || !is_unit(vertex->tangent))
            abort();
    model_is_closed(model);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Text text = {0};
    MeshModel model = {0};
    Vec3 extent;
    Error error = {0};

    text_append_bytes(&text, data, size);
    if (encoding_normalize(&text, "fuzz", &error) &&
        obj_read_model(text_string(&text), "fuzz", &model, &extent, &error))
        check_model(&model);
    else
        fuzz_check_error(&error);
    model_free(&model);
    text_free(&text);
    return 0;
}
