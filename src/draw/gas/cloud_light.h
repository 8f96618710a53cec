/* The light within the gas. As for particles, it is worked out on the processor, so every driver gets the same. */
#pragma once

#include "draw/gas/cloud.h"
#include "draw/light/lighting.h"

/* Sets, for each cell, the share that gets there of a far light in this unit direction. */
void cloud_shadow(const Cloud *cloud, Vec3 to_light, float *shares);

/* The light that has no one direction, on a grid with half as many cells each way. Zero is ready for an update. */
typedef struct {
    int size[3];
    ARRAY(Quad) cells; /* the fire's red, green and blue; then how much smoke shuts out the ambient light, to 1 */
    ARRAY(float) clearness;
} CloudGlow;

void cloud_glow_update(CloudGlow *glow, const Cloud *cloud);
void cloud_glow_free(CloudGlow *glow);

/* Fills in one row of the cloud's cells. */
void cloud_glow_row(const CloudGlow *glow, const Cloud *cloud, int y, int z, Quad *row);

/* Adds lamps that stand for the fire, to light solids and particles. */
void cloud_add_lamps(const Cloud *cloud, Lighting *lighting);
