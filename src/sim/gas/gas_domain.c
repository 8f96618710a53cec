#include "sim/gas/gas_domain.h"

#include "scene/rules/gas_rules.h"

static GasWalls find_walls(const Scene *scene, Arena *arena)
{
    GasWalls walls = {0};

    FOR_EACH (const Emitter, emitter, &scene->emitters) {
        FOR_EACH (const Collider, collider, &emitter->colliders) {
            Collider *bare = arena_allocate(arena, 1, sizeof *bare);

            *bare = *collider;
            bare->margin = 0;

            Surfaces surfaces =
                collider_blocks_gas(emitter, collider) ? surfaces_of_collider(arena, bare) : (Surfaces){0};
            FOR_EACH (const Surface, surface, &surfaces)
                ARRAY_PUSH(&walls, *surface);
        }
    }
    arena_adopt(arena, walls.items);
    return walls;
}

/* A box that is thinner than a cell could fall between their centres, so it counts as that thick. */
static bool is_in_wall(const GasDomain *domain, Vec3 position)
{
    double least = 0.501 * domain->cell;
    Vec3 normal;

    FOR_EACH (const Surface, wall, &domain->walls) {
        Surface thick = *wall;

        thick.half_size = (Vec3){maths_max(thick.half_size.x, least), maths_max(thick.half_size.y, least),
                                 maths_max(thick.half_size.z, least)};
        if (surface_distance(&thick, position, &normal) < 0)
            return true;
    }
    return false;
}

static bool is_in_border(const Grid *grid, int x, int y, int z)
{
    return x < 0 || y < 0 || z < 0 || x == grid->size[0] || y == grid->size[1] || z == grid->size[2];
}

/* Air in the grid starts as sealed, and that in the border's first layer as the way out. */
static void fill_cells(GasDomain *domain)
{
    const Grid *grid = &domain->grid;
    int z_border = grid->axes == 3;
    ARRAY(int32_t) open = {0};

    for (int z = -z_border; z < grid->size[2] + z_border; z++) {
        for (int y = -1; y <= grid->size[1]; y++) {
            for (int x = -1; x <= grid->size[0]; x++) {
                ptrdiff_t at = grid_index(grid, x, y, z);

                if (is_in_wall(domain, vec3_along(domain->origin, (Vec3){x, y, z}, domain->cell)))
                    domain->kinds[at] = CELL_SOLID;
                else if (!is_in_border(grid, x, y, z))
                    domain->kinds[at] = CELL_SEALED;
                else
                    ARRAY_PUSH(&open, (int32_t)at);
            }
        }
    }
    while (open.count > 0) {
        ptrdiff_t at = open.items[--open.count];

        for (int side = 0; side < 2 * grid->axes; side++) {
            ptrdiff_t next = at + (side % 2 == 0 ? -1 : 1) * grid->stride[side / 2];

            if (domain->kinds[next] == CELL_SEALED) {
                domain->kinds[next] = 0;
                ARRAY_PUSH(&open, (int32_t)next);
            }
        }
    }
    free(open.items);
}

/* Goes by five places just outside the side: its middle, and towards each corner. */
static bool covers_side(const GasDomain *domain, int axis, int sign)
{
    const Gas *gas = domain->gas;
    Vec3 middle =
        vec3_along(gas->center, vec3_unit_axis(axis), sign * (vec3_component(gas->size, axis) + domain->cell) / 2);
    Vec3 first = vec3_multiply(vec3_unit_axis((axis + 1) % 3), gas->size);
    Vec3 second = vec3_multiply(vec3_unit_axis((axis + 2) % 3), gas->size);
    bool covers = is_in_wall(domain, middle);

    for (int corner = 0; corner < 4; corner++)
        covers = covers && is_in_wall(domain, vec3_along(vec3_along(middle, first, corner % 2 == 0 ? -0.4 : 0.4),
                                                         second, corner < 2 ? -0.4 : 0.4));
    return covers;
}

/* A fire that stands on the bottom of the box would lose its base if that side faded. */
static bool has_source_at_side(const Scene *scene, int axis, int sign)
{
    const double near = 0.08; /* of the longest side */
    const Gas *gas = &scene->gas;

    FOR_EACH (const Emitter, emitter, &scene->emitters) {
        double outward = sign * vec3_component(vec3_subtract(curve_vector(&emitter->position, 0), gas->center), axis);
        double half = vec3_component(gas->size, axis) / 2;

        if (emitter->feeds.enabled && curve_is_constant(&emitter->position) && !scene_feeds_emitter(scene, emitter) &&
            fabs(half - outward) < maths_min(near * gas_longest_side(gas), half / 2))
            return true;
    }
    return false;
}

GasDomain gas_domain_make(const Scene *scene, Workers *workers)
{
    const Gas *gas = &scene->gas;
    const int size[3] = {gas_cells_along(gas, 0), gas_cells_along(gas, 1), gas_cells_along(gas, 2)};
    GasDomain domain = {
        .gas = gas, .grid = grid_make(size, gas_is_flat(gas) ? 2 : 3), .cell = gas_cell_size(gas), .workers = workers};

    domain.walls = find_walls(scene, &domain.arena);
    domain.origin = vec3_along(gas->center, (Vec3){size[0] - 1, size[1] - 1, size[2] - 1}, -domain.cell / 2);
    domain.kinds = (uint8_t *)memory_allocate(domain.grid.length, 1) + domain.grid.first;
    if (domain.walls.count > 0)
        fill_cells(&domain);
    for (int axis = 0; axis < domain.grid.axes; axis++) {
        domain.wind[axis] = (float)vec3_component(gas->wind, axis);
        domain.is_unfaded[axis][0] = covers_side(&domain, axis, -1) || has_source_at_side(scene, axis, -1);
        domain.is_unfaded[axis][1] = covers_side(&domain, axis, 1) || has_source_at_side(scene, axis, 1);
    }
    return domain;
}

void gas_domain_free(GasDomain *domain)
{
    free(domain->kinds - domain->grid.first);
    arena_free(&domain->arena);
    *domain = (GasDomain){0};
}
