/* Guessing what a shader's host gives it, without which it does not compile: the dialect, the version, macros and the
 * text that comes first. */
#pragma once

#include "render/gl/device.h"
#include "render/shader_inputs.h"
#include "starter/draft.h"

/* How far to go. Each of these could also cover up a real mistake, such as a missing #include or a mistyped name. */
typedef struct {
    Words libraries;     /* files that the host may put first */
    bool tries_options;  /* it may define a macro that an #ifdef tests */
    bool declares_names; /* it may declare a uniform */
} Repairs;

/* The remark of a macro whose value is a mere guess. */
extern const char *const MACRO_REMARK;

/* Compiles the draft with a probe's changes, which may be NULL, and lists the inputs afresh. */
bool draft_compile(const Draft *draft, const Node *changes, Device *device, ShaderInputs *inputs, Error *error);

/* Adds what the text alone tells: the values of placeholders, and the macros of a file with two stages. */
void repair_from_text(Draft *draft);

/* Chooses the subject's dialect and use, and starts the draft afresh. If it cannot be made to compile, the draft and
 * the error are those of the likeliest dialect. */
bool repair_until_compiled(Draft *draft, Subject *subject, Repairs repairs, Device *device, Error *error);
