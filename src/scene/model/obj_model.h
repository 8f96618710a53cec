/* An OBJ file as a model: in triangles, with normals, and fitted into the unit cube. */
#pragma once

#include "scene/model/mesh_part.h"
#include "scene/model/obj.h"

/* `text` and `name` are as for obj_parse. `extent` is set to the model's sides. Free `model` either way. */
bool obj_read_model(const char *text, const char *name, MeshModel *model, Vec3 *extent, Error *error);

/* About how many times a face of a model file holds its texture, across and down. 1 each way for any other shape. */
Vec3 obj_model_repeats(const MeshShape *shape);

/* Whether its texture coordinates run past the texture's edge within a face. */
static inline bool obj_model_wraps(const MeshShape *shape)
{
    Vec3 repeats = obj_model_repeats(shape);

    return repeats.x > 1 || repeats.y > 1;
}
