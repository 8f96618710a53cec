/* What a shader gets once it is known to be a pass's or an emitter's. */
#pragma once

#include "scene/fields/field.h"
#include "scene/model/shader.h"

/* Completes a shader with its dialect's defaults, and reads the files that it includes. */
bool shader_complete(const FieldReader *reader, Shader *shader, bool is_pass);
