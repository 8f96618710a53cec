/* The built-in shaders of earlier releases, by their hashes. Users hold copies, and manifests that name them. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* Whether one of them has this glsl_hash. */
bool released_shader_has_tokens(uint64_t hash);

/* Whether one of them is this text, comments included. */
bool released_shader_is(const char *text);
