/* The equations for the size of an ISF's buffer, as in "max(floor($WIDTH * $quality), 8)". */
#pragma once

#include "import/containers/scene_text.h"

/* The node is a pass's WIDTH or HEIGHT. The side is rounded down, and is at least 1. */
bool isf_size_of(const SceneText *scene, const Node *equation, int *side, Error *error);
