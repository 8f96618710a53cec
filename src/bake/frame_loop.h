/* The frame loop: scene, particles, pixels, sink. */
#pragma once

#include "export/motion_vectors.h"
#include "export/sink.h"
#include "render/renderer.h"
#include "sim/simulation.h"

typedef struct {
    MapSet maps;           /* MAP_MOTION is not drawn, and is ignored */
    bool without_emission; /* six-b keeps six-a's alpha, so that its light can be compared as a colour is */
} MapRequest;

/* The maps that are drawn for a request. */
MapSet maps_drawn_for(MapRequest request);

typedef struct {
    const Scene *scene;
    Device *device;
    RenderOptions options;
    FrameList frames;
    int threads;
    SimulationCache *cache; /* may be NULL */
    StringList *warnings;   /* appended to; may be NULL */
    Image *backdrop;        /* if not NULL, is set to the image with none of the effect in it; the caller frees it */

    bool *drawn; /* if not NULL, is set for each emitter to whether any of its particles was in view */

    /* Both optional. `observe` sees each of the scene's frames, drawn or not, on any thread but one at a time. */
    void (*observe)(void *context, int frame, const Snapshot *snapshot);
    void (*frame_done)(void *context);
    void *context;
    Monitor monitor; /* hears on any thread, before the first frame is done */

    MapRequest maps;     /* to hand to the sink with each frame */
    MotionField *motion; /* if not NULL, one for each listed frame is filled; the caller frees them */
} FrameJob;

/* How the job has its scene simulated. */
SimulationOptions frame_job_simulation(const FrameJob *job);

/* Renders each listed frame into the sink, which is left for the caller to finish. With more than one thread, the
 * next moment is simulated while this one is drawn. Earlier frames are replayed as far as kept buffers need. */
bool frame_loop_run(const FrameJob *job, Sink *sink, Error *error);

/* Draws the job's frames once more, to find the faults of the scene's own shaders that no golden shows, and appends
 * them to its warnings. Its other results are left as they are. It does nothing if the scene has no shader. */
bool watch_shaders(const FrameJob *job, Error *error);
