/* Shader text as tokens. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The first use of an identifier of `length` characters in shader text, outside comments; or NULL. */
const char *glsl_find_name(const char *text, const char *name, size_t length);

/* The same for a whole string, of which only the part before any . or [ counts. */
bool glsl_mentions(const char *text, const char *name);

/* How often it does. */
size_t glsl_count_mentions(const char *text, const char *name);

/* Skips white space and comments, and returns the start of the next token with its `length`; 0 at the end. */
const char *glsl_next_token(const char *text, size_t *length);

/* What follows the comment that starts at `text`, or else `text`. A backslash carries a // comment on to the next line.
 */
const char *glsl_past_comment(const char *text);

/* Token by token, so that comments and spacing count for nothing. Stored manifests depend on it. */
uint64_t glsl_hash(const char *text);

/* Past the line of its `#version`, which nothing but comments may come before; 0 if it has none. */
size_t glsl_preamble_length(const char *text);
