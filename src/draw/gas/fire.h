/* How the gas looks at each heat: a table that both the shaders and the lighting read. */
#pragma once

#include "base/quad.h"
#include "scene/model/scene.h"

enum { FIRE_STEPS = 256 };

#define HOTTEST_FIRE 2.5F  /* the heat at the table's last entry. Hotter gas looks the same */
#define COOLEST_FIRE 0.05F /* up to this, heat does not show at all */

/* Each entry has the light that solid gas gives off, as colours are blended; then the flame's own density, per cell. */
typedef struct {
    Quad entries[FIRE_STEPS];
} FireTable;

void fire_table_fill(FireTable *table, const Scene *scene);

static inline Quad fire_table_at(const FireTable *table, float heat)
{
    float place = float_min(heat * ((FIRE_STEPS - 1) / HOTTEST_FIRE), FIRE_STEPS - 1.001F);
    int step = (int)place;

    return table->entries[step] + (table->entries[step + 1] - table->entries[step]) * (place - (float)step);
}
