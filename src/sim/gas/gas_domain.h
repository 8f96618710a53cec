/* What never changes about a scene's gas: its grid's place in the world, and the cells that colliders fill. */
#pragma once

#include "sim/gas/grid.h"
#include "sim/motion/surfaces.h"

enum {
    CELL_SOLID = 1,
    CELL_SEALED = 2, /* it is air, with no way out of the box */
};

typedef ARRAY(Surface) GasWalls;

typedef struct {
    const Gas *gas;
    Grid grid;
    double cell; /* a cell's side, in units */
    Vec3 origin; /* the centre of cell (0, 0, 0) */
    float wind[3];
    GasWalls walls;
    bool is_unfaded[3][2]; /* as in a Volume */
    uint8_t *kinds;        /* for each cell, the border's too; indexed as a field is */
    Workers *workers;
    Arena arena;
} GasDomain;

GasDomain gas_domain_make(const Scene *scene, Workers *workers);
void gas_domain_free(GasDomain *domain);

/* In cells from the first one's centre. In a flat gas z is 0. */
static inline Vec3 gas_domain_place(const GasDomain *domain, Vec3 position)
{
    Vec3 place = vec3_scale(vec3_subtract(position, domain->origin), 1 / domain->cell);

    return (Vec3){place.x, place.y, domain->grid.axes == 3 ? place.z : 0};
}
