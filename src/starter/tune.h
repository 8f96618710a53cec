/* Trying other values for the guesses, where the first ones hide what the shader does. */
#pragma once

#include "render/gl/device.h"
#include "starter/draft.h"

/* The draft must compile. A guess changes only if the picture is then clearly better. */
void tune_draft(Draft *draft, Device *device, const char *scene_path, bool reads_testcard);
