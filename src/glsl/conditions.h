/* Follows a stage's #define and #if lines, to tell which text the compiler will read. Some macros, such as those of
 * extensions, are known only to the driver, so the answer may be "perhaps". The driver still gets every condition that
 * it would reach, and has the last word; it also reports the faulty ones. */
#pragma once

#include "base/directives.h"
#include "glsl/glsl_version.h"

#include <stdint.h>

typedef enum { NEVER, PERHAPS, ALWAYS } Certainty;

typedef struct Conditions Conditions;

/* With a version of zero, GL_ES and __VERSION__ are left to the driver too. */
Conditions *conditions_create(GlslVersion version);

/* For text that goes to an unknown program, which may define any macro. */
void conditions_doubt_undefined(Conditions *conditions);

void conditions_destroy(Conditions *conditions);

/* Takes the next directive, as directive_joined gives it, and says whether the compiler may read that line itself.
 * `holds_includes` is for a branch of an #if that has an #include in any branch, where it pays to be more exact. */
bool conditions_follow(Conditions *conditions, Directive directive, bool holds_includes);

/* Takes every directive of a text. */
void conditions_follow_text(Conditions *conditions, const char *text);

/* Whether the text after the last directive is compiled. */
Certainty conditions_reach(const Conditions *conditions);

/* Whether the condition of an #if, #ifdef or #ifndef would hold, if it came next. */
Certainty conditions_test(const Conditions *conditions, Directive directive);

/* Two moments with the same number have the same macros, and the same reach. It is never 0. */
uint64_t conditions_state(const Conditions *conditions);
