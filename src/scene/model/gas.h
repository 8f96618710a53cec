/* The gas, and what emitters feed it. */
#pragma once

#include "document/node.h"
#include "scene/model/curve.h"

enum { GAS_BLOCK = 8 }; /* the cells along the side of a block, which is stepped or skipped as a whole */

typedef struct {
    const Node *source;
    bool enabled;
    double fuel, heat, smoke, velocity, noise;
} GasEmission;

typedef struct {
    const Node *source;
    Color color;
    double density, shadow;
} GasSmoke;

typedef struct {
    const Node *source;
    double temperature, intensity, density, glow;
    Curve ramp;
} GasFire;

typedef struct {
    const Node *source;
    bool enabled;
    Vec3 center, size;
    int cells;
    double burning, expansion, soot, cooling, dissipation, erosion;
    double buoyancy, turbulence, eddy_size, swirl, drag;
    Vec3 wind;

    GasSmoke smoke;
    GasFire fire;
    double detail, fade, distort;
} Gas;

static inline bool gas_is_flat(const Gas *gas)
{
    return gas->size.z == 0;
}

static inline double gas_longest_side(const Gas *gas)
{
    return maths_max(gas->size.x, maths_max(gas->size.y, gas->size.z));
}

/* Cells are cubes. This is their side, in units. */
static inline double gas_cell_size(const Gas *gas)
{
    return gas_longest_side(gas) / gas->cells;
}

/* The grid is whole blocks, so it may reach a little past the box on every side. */
static inline int gas_cells_along(const Gas *gas, int axis)
{
    double blocks = ceil(vec3_component(gas->size, axis) / gas_cell_size(gas) / GAS_BLOCK - 1e-6);

    return axis == 2 && gas_is_flat(gas) ? 1 : GAS_BLOCK * (int)maths_max(blocks, 1);
}

static inline double gas_cell_count(const Gas *gas)
{
    return (double)gas_cells_along(gas, 0) * gas_cells_along(gas, 1) * gas_cells_along(gas, 2);
}
