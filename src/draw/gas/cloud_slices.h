/* A cloud as the texels of flat textures, which are all that ES 2.0 has. Its layers of cells stand side by side, in
 * rows. shaders/gas/cloud.glsl reads them. */
#pragma once

#include "draw/gas/cloud_light.h"
#include "scene/model/map.h"

typedef enum {
    SLICES_MATTER, /* smoke and heat, in this layer and in the next. Far from both, smoke is minus the clear distance */
    SLICES_FLOW,   /* the velocity, in cells a second */
    SLICES_LIGHT,  /* the colour of solid smoke, as it is lit */

    /* The same as it is lit for a map, where those are needed all at once. */
    SLICES_EMISSIVE,
    SLICES_SIX_A,
    SLICES_SIX_B,
    SLICES_COUNT
} SliceKind;

typedef struct {
    int columns; /* of layers */
    Extent size; /* in texels */
} SliceLayout;

SliceLayout slices_lay_out(const Cloud *cloud);

/* Takes the texels of one layer, as half floats. */
typedef void SliceSink(const uint16_t *texels, int left, int bottom, Extent size);

/* If it `is_tight`, the clear distances take a ray right up to what is opaque, with no room to spare. */
void slices_pack_matter(const Cloud *cloud, bool is_tight, SliceSink *take);
void slices_pack_flow(const Cloud *cloud, SliceSink *take);

/* The light that the colour, or a map, shows on the smoke. */
void slices_pack_light(const Cloud *cloud, const CloudGlow *glow, const Frame *frame, MapKind map, SliceSink *take);

/* The fire's table, as one row. */
void slices_pack_fire(const Cloud *cloud, SliceSink *take);
