/* The gas of one moment, ready to be lit and drawn: faded at the box's sides, with clear cells all round. */
#pragma once

#include "draw/gas/fire.h"
#include "scene/limits.h"
#include "sim/gas/volume.h"

enum { CLOUD_LONGEST_ROW = LIMIT_GAS_SIDE + 8 }; /* in cells, with the widest border */

/* Zero is ready for cloud_update. Cells are in a Volume's order. */
typedef struct {
    const Gas *gas;
    const Volume *volume;
    int size[3];   /* all 0 while there is nothing to draw */
    int border[3]; /* the cells before the volume's first */
    Vec3 origin;   /* the centre of the first cell */
    double cell;
    ARRAY(float) smoke; /* its optical depth across one cell */
    ARRAY(float) heat;
    FireTable fire;
    bool has_overflowed; /* at some moment, so much thick smoke was at the sides that the box's shape shows */
} Cloud;

void cloud_update(Cloud *cloud, const Scene *scene, const Volume *volume);
void cloud_free(Cloud *cloud);

static inline size_t cloud_cell_count(const Cloud *cloud)
{
    return (size_t)cloud->size[0] * (size_t)cloud->size[1] * (size_t)cloud->size[2];
}

static inline size_t cloud_index(const Cloud *cloud, int x, int y, int z)
{
    return ((size_t)z * (size_t)cloud->size[1] + (size_t)y) * (size_t)cloud->size[0] + (size_t)x;
}

/* A flat gas is drawn as a sheet of this many cells' thickness: an eighth of the box's longest side. */
static inline double gas_sheet_thickness(const Gas *gas)
{
    return gas->cells / 8.0;
}
