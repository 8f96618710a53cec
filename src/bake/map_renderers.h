/* The renderers of a run's maps, which draw the same moments as that of its colour. */
#pragma once

#include "export/sink_part.h"
#include "render/renderer.h"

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
