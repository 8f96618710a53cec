/* The frame loop: scene, particles, pixels, sink. */
#pragma once

#include "export/motion_vectors.h"
#include "export/sink.h"
#include "render/renderer.h"
#include "sim/simulation.h"

/* The renderers of a run's maps, which draw the same moments as that of its colour. */

/* Zero draws nothing. */
typedef struct {
    Renderer *of[MAP_COUNT]; /* NULL where a map is not drawn */
    MapSet wanted;           /* six-b's emission needs the emissive map, which may not be */
    bool adds_emission;
    Extent size;
    PixelFormat pixels;
} MapRenderers;

typedef struct {
    MapSet maps;           /* MAP_MOTION is not drawn, and is ignored */
    bool without_emission; /* six-b keeps six-a's alpha, so that its light can be compared as a colour is */
} MapRequest;

/* `options` are those of the colour's renderer, with that as their `color`. Free them even on failure, and before it.
 */
bool map_renderers_create(MapRenderers *maps, Device *device, const Scene *scene, RenderOptions options,
                          MapRequest request, Error *error);
void map_renderers_free(MapRenderers *maps);

/* As for one renderer, and each after the colour's. Frames may be left out. The last hands the maps to the sink. */
bool map_renderers_begin_frame(MapRenderers *maps, int frame, Error *error);
bool map_renderers_draw_moment(MapRenderers *maps, const Snapshot *snapshot, Error *error);
bool map_renderers_end_frame(MapRenderers *maps, int frame, Sink *sink, Error *error);

/* The maps that are drawn for a request. */
MapSet maps_drawn_for(MapRequest request);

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
    Monitor monitor; /* hears on any thread, before the first frame is done */

    MapRequest maps;     /* to hand to the sink with each frame */
    MotionField *motion; /* if not NULL, one for each listed frame is filled; the caller frees them */
} FrameJob;

/* Renders each listed frame into the sink, which is left for the caller to finish. With more than one thread, the
 * next moment is simulated while this one is drawn. Earlier frames are replayed as far as kept buffers need. */
bool export_frames(const FrameJob *job, Sink *sink, Error *error);

/* Drawing frames once more, to find the faults of the scene's own shaders that no golden shows. */

/* Appends to the job's warnings. Its other results are left as they are. It does nothing if the scene has no shader. */
bool watch_shaders(const FrameJob *job, Error *error);
