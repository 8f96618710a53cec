/* A Wavefront OBJ file as a model: in triangles, with normals, and fitted into the unit cube. */
#pragma once

#include "base/error.h"
#include "base/memory.h"
#include "base/vector.h"
#include "scene/model/mesh.h"

enum { LIMIT_OBJ_MEGABYTES = 64, LIMIT_OBJ_TRIANGLES = 500000, LIMIT_OBJ_FACE_CORNERS = 4096 };

/* `text` is from encoding_normalize, and `name` is for messages. `extent` is set to the model's sides. Free `model`
 * either way. */
bool obj_read_model(const char *text, const char *name, MeshModel *model, Vec3 *extent, Error *error);

/* About how many times a face of a model file holds its texture, across and down. 1 each way for any other shape. */
Vec3 obj_model_repeats(const MeshShape *shape);

/* Whether its texture coordinates run past the texture's edge within a face. */
static inline bool obj_model_wraps(const MeshShape *shape)
{
    Vec3 repeats = obj_model_repeats(shape);

    return repeats.x > 1 || repeats.y > 1;
}
