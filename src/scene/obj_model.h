/* An OBJ file as a model: in triangles, with normals, and fitted into the unit cube. */
#pragma once

#include "scene/model.h"
#include "scene/obj.h"

/* `text` and `name` are as for obj_parse. `extent` is set to the model's sides. Free `model` either way. */
bool obj_read_model(const char *text, const char *name, MeshModel *model, Vec3 *extent, Error *error);
