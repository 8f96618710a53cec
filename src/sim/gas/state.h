/* The gas's data: its domain, which never changes, and its state at one moment. */
#pragma once

#include "sim/gas/grid.h"
#include "sim/gas/volume.h"
#include "sim/motion/collisions.h"

enum {
    CELL_SOLID = 1,
    CELL_SEALED = 2, /* it is air, with no way out of the box */
};

typedef ARRAY(Surface) GasWalls;

/* The grid's place in the world, and the cells that colliders fill. */
typedef struct {
    const Gas *gas;
    Grid grid;
    double cell; /* a cell's side, in units */
    Vec3 origin; /* the centre of cell (0, 0, 0) */
    float wind[3];
    GasWalls walls;
    bool is_unfaded[3][2]; /* as in a Volume */
    uint8_t *kinds;        /* CELL_ flags, indexed as a field is; the border has them too */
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

/* The grid is staggered: the first three are the velocity through each cell's low face on that axis, less the wind's.
 * The others stand at the cell's centre. */
enum { GAS_FUEL = 3, GAS_HEAT, GAS_SMOKE, GAS_FIELDS };

/* Less than this is not seen, and keeps no block in use. */
#define FAINTEST_SMOKE 2e-4F
#define FAINTEST_HEAT 0.02F

/* Fields that are all zero outside the blocks in use. */
typedef struct {
    float *fields[GAS_FIELDS];
    Blocks in_use;
    Blocks occupied; /* those that hold fuel, heat, smoke or a strong current */
    float top_speed; /* along any axis, less the wind's */
} GasState;

/* Still and empty. */
GasState gas_state_make(const GasDomain *domain);
void gas_state_free(GasState *state, const GasDomain *domain);

/* Empties the blocks that go out of use. */
void gas_state_use(GasState *state, const GasDomain *domain, const Blocks *in_use);

/* Makes `copy`, which is zero or a state of the same domain, equal to `state`. */
void gas_state_copy(GasState *copy, const GasDomain *domain, const GasState *state);

/* Moves the velocity `flow_share` of the way to the other state's, and the fuel, heat and smoke `matter_share`. */
void gas_state_blend(GasState *state, const GasDomain *domain, const GasState *other, float flow_share,
                     float matter_share);

/* Sets `occupied` and `top_speed`. The speed is infinite if some value is not a number. */
void gas_state_survey(GasState *state, const GasDomain *domain, const Boxes *region);

/* Copies the part that can be seen. */
void gas_state_sample(const GasState *state, const GasDomain *domain, Volume *volume);
