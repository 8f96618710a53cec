/* Guesses at what a shader's build gives it, without which it does not compile. */
#pragma once

#include "starter/draft.h"

/* From its text alone: placeholders, the folders that it includes from, and the macros of a file with two stages. */
void repair_from_text(Draft *draft);

/* From what the compiler found missing: a precision, and macros. Returns whether it added anything. */
bool repair_from_fault(Draft *draft, const ShaderFault *fault);
