/* The shortcut for solids. They never move, so while the camera stands still their depths stay in their buffer. If no
 * lamp lights them either, the canvas is kept as it is once they are drawn, and each later moment starts from that. */
#pragma once

#include "render/context.h"

/* Zero is ready for use. */
typedef struct {
    Matrix view_projection; /* of the last moment */
    bool was_unlit;         /* that moment had no lamps */
    bool drew_depths;       /* they are in their buffers, for that view */
    bool has_depths;        /* they were there before this moment began */
    bool has_canvas;        /* `canvas` holds it, likewise */
    bool keeps_canvas;      /* in this moment */
    float *canvas;
} Still;

/* Call it before a moment's rows. `feeds` has one for each of the plan's passes. */
void still_begin_moment(Still *still, const RenderContext *context, const BoundProgram *feeds, const Frame *moment);

/* Whether the row's work is done already, or has now been done from what was kept. */
bool still_stands_in(const Still *still, const RenderContext *context, const PlanPass *pass);

/* Call it after any other row of a moment has run. */
void still_keep(Still *still, const PlanPass *pass);

void still_free(Still *still);
