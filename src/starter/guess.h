/* Guessing values for an input that no dialect binds, from its name and from what the shader's code does with it. */
#pragma once

#include "glsl/declarations.h"
#include "render/shader_inputs.h"
#include "starter/names.h"
#include "starter/subject.h"

/* What the guesses for one shader share. */
typedef struct {
    const Subject *subject;
    NameRules uniform_rules, attribute_rules;
    const char *context;   /* the words of its files' names and of all its unbound names */
    const char *text;      /* of every stage */
    Declarations declared; /* in that */
    const char *tokens;    /* of every stage, with spaces round each */
    bool has_main_texture, has_view_matrix, has_position;
    size_t colors, card_colors; /* how many have been given out */
    Arena arena;
} Guesser;

Guesser guesser_make(const Subject *subject, const ShaderInputs *inputs);
void guesser_free(Guesser *guesser);

/* Appends values by the input's name and type, as YAML, the likeliest first. There is at least one. */
void guess_values(Guesser *guesser, const ShaderInput *input, StringList *values);
