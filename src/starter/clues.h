/* What a shader's code does with a uniform, and so tells of its meaning. */
#pragma once

#include "starter/subject.h"

/* The stages' tokens with spaces round each, which the functions below search. To be freed. */
char *clue_tokens(const Subject *subject);

/* The variable that is given one component of a vector, as `radius` is in `float radius = twist.x;` or in
 * `radius = int(twist[0]);`. To be freed; NULL if there is none. */
char *clue_component_name(const char *tokens, const char *vector, size_t component);

/* 100, 255 or 360 if the code divides the uniform by that, as a percentage, a level or an angle; otherwise 0. */
double clue_full_scale(const char *tokens, const char *name);

/* Words that a float might have been named by: it may bound a loop, or be a side of the size that turns pixels into
 * texture coordinates. "" if the code does not tell. */
const char *clue_role(const char *tokens, const char *name);
