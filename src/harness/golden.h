/* Testing one scene or shader against its goldens, and approving it. */
#pragma once

#include "harness/drawing.h"

/* Fills in the verdict, which says what to test. */
void golden_test(Device *device, const GoldenOptions *options, Verdict *verdict);

/* Fills in the drawing's verdict, with another drawing in place of the goldens. */
void golden_compare_with(Drawing *drawing, const Drawing *expected);

/* Sets the verdict of a drawing that could not be opened. */
void golden_fail_to_open(Verdict *verdict, const Error *error, bool was_tested_before);
