/* A value for a name that no dialect binds. */
#pragma once

#include "render/shader_inputs.h"
#include "starter/subject.h"

/* What earlier guesses for the same shader have used. Zero for the first. */
typedef struct {
    bool has_main_texture, has_view_matrix, has_position;
    size_t colors;
} Guesses;

/* The default that a comment beside the uniform states, as in `uniform float amount; // = 0.5`; or NULL. */
char *guess_stated_default(const Subject *subject, const UnboundInput *input);

/* Whether guess_value takes it for the camera's view, apart from the projection. */
bool guess_is_view_matrix(const UnboundInput *input);

/* By its name and its type, as YAML. */
char *guess_value(const Subject *subject, const UnboundInput *input, Guesses *earlier);
