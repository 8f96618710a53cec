/* The gas of one moment, ready to be lit and drawn: faded at the box's sides, with clear cells all round. */
#pragma once

#include "base/quad.h"
#include "base/workers.h"
#include "scene/limits.h"
#include "scene/model/scene.h"
#include "sim/gas/volume.h"

enum { FIRE_STEPS = 256 };

#define HOTTEST_FIRE 2.5F  /* the heat at the table's last entry. Hotter gas looks the same */
#define COOLEST_FIRE 0.05F /* up to this, heat does not show at all */

/* How the gas looks at each heat, for both the shaders and the lighting. Each entry has the light that solid gas gives
 * off, as colours are blended; then the flame's own density, per cell. */
typedef struct {
    Quad entries[FIRE_STEPS];
} FireTable;

static inline Quad fire_table_at(const FireTable *table, float heat)
{
    float place = float_min(heat * ((FIRE_STEPS - 1) / HOTTEST_FIRE), FIRE_STEPS - 1.001F);
    int step = (int)place;

    return table->entries[step] + (table->entries[step + 1] - table->entries[step]) * (place - (float)step);
}

enum { CLOUD_LONGEST_ROW = LIMIT_GAS_SIDE + 8 }; /* in cells, with the widest border */

/* Zero is ready for cloud_update. Cells are in a Volume's order. */
typedef struct {
    const Gas *gas;
    const Volume *volume;
    Workers *workers; /* for all that is worked out of it. No result depends on how many they are */
    int size[3];      /* all 0 while there is nothing to draw */
    int border[3];    /* the cells before the volume's first */
    Vec3 origin;      /* the centre of the first cell */
    double cell;
    ARRAY(float) smoke; /* its optical depth across one cell */
    ARRAY(float) heat;
    FireTable fire;
    bool has_overflowed; /* at some moment, so much thick smoke was at the sides that the box's shape shows */
} Cloud;

void cloud_update(Cloud *cloud, const Scene *scene, const Volume *volume, Workers *workers);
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

typedef ARRAY(Vec3) Rim;

/* Where the gas shows, for work that needs no picture of it: the centres of the first and the last cell that show in
 * each row. Free the items. */
Rim gas_rim(const Scene *scene, const Volume *volume);
