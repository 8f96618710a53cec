/* What to draw with a shader, so that its work shows. */
#pragma once

#include "starter/subject.h"

/* For the dialect in hand. */
Use use_choose(const Subject *subject);
