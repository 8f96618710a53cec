/* Values for a name that no dialect binds. */
#pragma once

#include "render/shader_inputs.h"
#include "starter/subject.h"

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
