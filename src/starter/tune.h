/* Trying other values for the guesses, where the first ones hide what the shader does. The search is bounded by a count
 * of tries and never by the clock, so its answer does not depend on the machine's speed or load. */
#pragma once

#include "render/gl/device.h"
#include "starter/draft.h"

/* The draft must compile. A guess changes only if the picture is then clearly better. */
void tune_draft(Draft *draft, Device *device, bool reads_testcard);
