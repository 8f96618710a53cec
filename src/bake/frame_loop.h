/* The frame loop: scene, particles, pixels, sink. */
#pragma once

#include "bake/map_renderers.h"
#include "export/motion_vectors.h"
#include "sim/simulation.h"

typedef ARRAY(int) FrameList; /* ascending */

typedef struct {
    const Scene *scene;
    Device *device;
    RenderOptions options;
    FrameList frames;
    int threads;
    StringList *warnings; /* appended to; may be NULL */
    Image *backdrop;      /* if not NULL, is set to the image with none of the effect in it; the caller frees it */

    bool *drawn; /* if not NULL, is set for each emitter to whether any of its particles was in view */

    /* Both optional. `observe` sees each of the scene's frames, drawn or not, on any thread but one at a time. */
    void (*observe)(void *context, int frame, const Snapshot *snapshot);
    void (*frame_done)(void *context);
    void *context;
    WarmUpListener warm_up; /* hears on any thread, before the first frame is done */

    MapRequest maps;     /* to hand to the sink with each frame */
    MotionField *motion; /* if not NULL, one for each listed frame is filled; the caller frees them */
} FrameJob;

/* Renders each listed frame into the sink, which is left for the caller to finish. With more than one thread, the
 * next moment is simulated while this one is drawn. Earlier frames are replayed as far as kept buffers need. */
bool export_frames(const FrameJob *job, Sink *sink, Error *error);
