/* `test --against`: comparing with a git revision, which is drawn now, on the same driver and with the same guesses. */
#pragma once

#include "harness/drawing.h"

/* Fills in the verdict, which says what to test. The options must have a revision. */
void against_test(Device *device, const GoldenOptions *options, Verdict *verdict);

/* Sets each shader's `shader_before` from the suite as it was, following files that have moved. Appends a verdict for
 * each shader that is gone. `verdicts` from `first` on are those of today's suite. */
void against_match_shaders(const Revision *revision, const Suite *today, const Suite *before, Verdicts *verdicts,
                           size_t first);
