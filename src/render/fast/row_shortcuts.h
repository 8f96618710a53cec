/* The shortcuts that stand in for whole rows of the plan: Fill, Round, Fused and Still. The plan knows nothing of them.
 * They find the rows that they can replace by what those draw, and from what. */
#pragma once

#include "render/context.h"

typedef struct RowShortcuts RowShortcuts;

/* `programs` has one for each of the plan's passes, already connected. NULL on failure. */
RowShortcuts *row_shortcuts_create(RenderContext *context, const BoundProgram *programs, Error *error);
void row_shortcuts_destroy(RowShortcuts *shortcuts);

/* Call it before a moment's rows. Returns whether the solids will be copied from an earlier moment, and not drawn. */
bool row_shortcuts_begin_moment(RowShortcuts *shortcuts, const Frame *moment);

/* Call it before rows that clear the solids away and do not draw them again. */
void row_shortcuts_forget_solids(RowShortcuts *shortcuts);

/* Whether a shortcut does the row's work. If not, run the row, and then call the second. `image` is the frame's, in
 * PHASE_OUTPUT. */
bool row_shortcuts_replace(RowShortcuts *shortcuts, const PlanPass *pass, const Frame *frame, Image *image);
void row_shortcuts_after_row(RowShortcuts *shortcuts, const PlanPass *pass);
