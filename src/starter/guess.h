/* Values for a name that no dialect binds. */
#pragma once

#include "render/shader_inputs.h"
#include "starter/subject.h"

/* What a shader's code does with a uniform, and so tells of its meaning. */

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

/* What the guesses for one shader share. */
typedef struct {
    const Subject *subject;
    char *context; /* the words of its files' names and of all its unbound names */
    char *tokens;  /* from clue_tokens */
    bool has_main_texture, has_view_matrix, has_position;
    size_t colors, card_colors;
} Guesser;

Guesser guesser_make(const Subject *subject, const UnboundInputs *inputs);
void guesser_free(Guesser *guesser);

/* Appends values by the input's name and type, as YAML, the likeliest first. There is at least one. */
void guess_values(Guesser *guesser, const UnboundInput *input, StringList *values);
