#include "sim/gas/gas_pressure.h"

#include "base/wide.h"

typedef struct {
    GasState *state;
    const GasDomain *domain;
    const Poisson *poisson;
} Projection;

/* Stops the flow through each face of a solid cell, and empties the cell. */
WIDE static void close_walls_row(const void *context, Row row)
{
    const Projection *projection = context;
    const GasDomain *domain = projection->domain;
    const uint8_t *kinds = domain->kinds + row.at;

    for (int field = 0; field < GAS_FIELDS; field++) {
        const uint8_t *before = field < GAS_FUEL ? kinds - domain->grid.stride[field] : kinds;
        float *restrict values = projection->state->fields[field] + row.at;
        float at_rest = field < GAS_FUEL ? 0 - domain->wind[field] : 0;

        for (int i = 0; i < row.count; i++)
            values[i] = ((kinds[i] | before[i]) & CELL_SOLID) != 0 ? at_rest : values[i];
    }
}

/* A cell's high faces belong to the cells after it. Where those are not in use, it counts as open air. */
static void open_high_edges(const Projection *projection, Row row, float *diagonal)
{
    const Grid *grid = &projection->domain->grid;
    const uint8_t *kinds = projection->domain->kinds + row.at;

    if ((kinds[row.count] & CELL_SOLID) == 0)
        diagonal[row.count - 1] = 0;
    for (int axis = 1; axis < grid->axes; axis++) {
        int y = row.y + (axis == 1);
        int z = row.z + (axis == 2);
        int next = axis == 1 ? y : z;

        for (int i = 0; next % GAS_BLOCK == 0 && i < row.count; i++)
            if ((next == grid->size[axis] || !*blocks_flag(&projection->state->in_use, row.x + i, y, z)) &&
                (kinds[i + grid->stride[axis]] & CELL_SOLID) == 0)
                diagonal[i] = 0;
    }
}

WIDE static void set_up_row(const void *context, Row row)
{
    const Projection *projection = context;
    const Grid *grid = &projection->domain->grid;
    const uint8_t *kinds = projection->domain->kinds + row.at;
    float *restrict diagonal = projection->poisson->diagonal + row.at;
    float *restrict source = projection->poisson->source + row.at;

    /* Sealed air cannot swell, and the equation would have no answer; so it is let squeeze a little. */
    float give = 1 / (float)(projection->domain->gas->cells * projection->domain->gas->cells);

    for (int i = 0; i < row.count; i++)
        diagonal[i] = (kinds[i] & CELL_SEALED) != 0 ? give : 0;
    for (int axis = 0; axis < grid->axes; axis++) {
        const float *flow = projection->state->fields[axis] + row.at;
        ptrdiff_t step = grid->stride[axis];

        for (int i = 0; i < row.count; i++) {
            diagonal[i] += (float)(2 - (kinds[i - step] & CELL_SOLID) - (kinds[i + step] & CELL_SOLID));
            source[i] -= flow[i + step] - flow[i];
        }
    }
    open_high_edges(projection, row, diagonal);
    for (int i = 0; i < row.count; i++) {
        diagonal[i] = (kinds[i] & CELL_SOLID) != 0 ? 0 : diagonal[i];
        source[i] = diagonal[i] > 0 ? source[i] : 0;
    }
}

WIDE static void push_row(const void *context, Row row)
{
    const Projection *projection = context;
    const Grid *grid = &projection->domain->grid;
    const uint8_t *kinds = projection->domain->kinds + row.at;
    const float *pressure = projection->poisson->solution + row.at;

    for (int axis = 0; axis < grid->axes; axis++) {
        float *restrict flow = projection->state->fields[axis] + row.at;
        ptrdiff_t step = grid->stride[axis];

        for (int i = 0; i < row.count; i++) {
            float drop = pressure[i - step] - pressure[i];

            flow[i] += ((kinds[i] | kinds[i - step]) & CELL_SOLID) != 0 ? 0 : drop;
        }
    }
}

void gas_project(GasState *state, const GasDomain *domain, Multigrid *multigrid, const Poisson *poisson)
{
    const Projection projection = {state, domain, poisson};

    if (domain->walls.count > 0)
        region_for_each_row(poisson->region, &domain->grid, domain->workers, close_walls_row, &projection);
    region_for_each_row(poisson->region, &domain->grid, domain->workers, set_up_row, &projection);
    multigrid_solve(multigrid, poisson);
    region_for_each_row(poisson->region, &domain->grid, domain->workers, push_row, &projection);
}
