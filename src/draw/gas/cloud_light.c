#include "draw/gas/cloud_light.h"

#include "base/wide.h"

enum { LAMPS_ALONG = 6 };

/* As shares of the box's longest side: how far the fire's light spreads in clear air, and within what distance smoke
 * shuts out the ambient light. */
#define GLOW_REACH 0.06
#define AMBIENT_REACH 0.025

/* Each cell takes its optical depth from the four between which the way to the light crosses the next layer. */
typedef struct {
    int way[3]; /* 1 or -1: the order in which cells are visited, which is away from the light */
    ptrdiff_t offsets[4];
    float weights[4];
    float length; /* what a cell's own optical depth is multiplied by */
} Sweep;

static Sweep sweep_towards(const Cloud *cloud, Vec3 to_light)
{
    const ptrdiff_t strides[3] = {1, cloud->size[0],
                                  gas_is_flat(cloud->gas) ? 0 : (ptrdiff_t)cloud->size[0] * cloud->size[1]};
    double slopes[3] = {fabs(to_light.x), fabs(to_light.y), strides[2] != 0 ? fabs(to_light.z) : 0};
    int main = slopes[1] >= slopes[0] && slopes[1] >= slopes[2] ? 1 : slopes[2] >= slopes[0] ? 2 : 0;
    double steepest = maths_max(slopes[main], 1e-6);

    /* A slanting light has been within a flat gas only for some way. */
    double kept =
        strides[2] != 0
            ? 1
            : maths_exp(-maths_min((0.2 + 2 * fabs(to_light.z)) / gas_sheet_thickness(cloud->gas) / steepest, 50));
    Sweep sweep = {.length = (float)(cloud->gas->smoke.shadow / steepest)};

    for (int axis = 0; axis < 3; axis++)
        sweep.way[axis] = vec3_component(to_light, axis) > 0 ? -1 : 1;
    for (int corner = 0; corner < 4; corner++) {
        double weight = kept;

        sweep.offsets[corner] = -sweep.way[main] * strides[main];
        for (int other = 1; other <= 2; other++) {
            int axis = (main + other) % 3;
            bool is_aside = (corner & other) != 0;

            weight *= is_aside ? slopes[axis] / steepest : 1 - slopes[axis] / steepest;
            sweep.offsets[corner] -= is_aside ? sweep.way[axis] * strides[axis] : 0;
        }
        sweep.weights[corner] = (float)weight;
    }
    return sweep;
}

/* `depths` is left holding each cell's optical depth from its far side to the light. The outermost cells are clear. */
static void sweep_cells(const Cloud *cloud, const Sweep *given, float *depths)
{
    const Sweep sweep = *given;
    const int *size = cloud->size;
    int skipped = size[2] > 1;

    memset(depths, 0, cloud_cell_count(cloud) * sizeof *depths);
    for (int k = skipped; k < size[2]; k++) {
        for (int j = 1; j < size[1]; j++) {
            size_t first = cloud_index(cloud, sweep.way[0] > 0 ? 1 : size[0] - 2,
                                       sweep.way[1] > 0 ? j : size[1] - 1 - j, sweep.way[2] > 0 ? k : size[2] - 1 - k);
            const float *smoke = cloud->smoke.items + first;
            float *depth = depths + first;

            for (int i = 1; i < size[0]; i++, smoke += sweep.way[0], depth += sweep.way[0]) {
                float sum = (*smoke * sweep.length + depth[sweep.offsets[3]] * sweep.weights[3]) +
                            (depth[sweep.offsets[2]] * sweep.weights[2] + depth[sweep.offsets[1]] * sweep.weights[1]) +
                            depth[sweep.offsets[0]] * sweep.weights[0];

                *depth = sum > 1e-9F ? sum : 0;
            }
        }
    }
}

/* Light falls off more slowly than Beer's law says, since some of what is scattered goes on. */
WIDE void cloud_shadow(const Cloud *cloud, Vec3 to_light, float *restrict shares)
{
    const Sweep sweep = sweep_towards(cloud, to_light);
    const float *smoke = cloud->smoke.items;
    double through_sheet =
        gas_is_flat(cloud->gas) ? maths_max(-to_light.z, 0) * gas_sheet_thickness(cloud->gas) / 2 : 0;
    float own = (float)(through_sheet * cloud->gas->smoke.shadow) - sweep.length;
    size_t count = cloud_cell_count(cloud);

    sweep_cells(cloud, &sweep, shares);
    for (size_t i = 0; i < count; i++) {
        float depth = float_max(shares[i] + own * smoke[i], 0);

        shares[i] = 1 / (1 + depth * (0.7F + 0.12F * depth));
    }
}

/* The coarse cells stand still in the world as the cloud's bounds change, or the light would flicker. This is 1 if the
 * cloud's first cell is the second of its pair. */
static int parity(const Cloud *cloud, int axis)
{
    double cells = vec3_component(vec3_subtract(cloud->origin, cloud->gas->center), axis) / cloud->cell;

    return cloud->size[axis] > 1 && maths_fraction(floor(cells) / 2) > 0;
}

static size_t glow_index(const CloudGlow *glow, int x, int y, int z)
{
    return ((size_t)z * (size_t)glow->size[1] + (size_t)y) * (size_t)glow->size[0] + (size_t)x;
}

/* How much of what lies within `reach` cells is filled, from 0 to 1. */
static inline float cover_of(float depth_per_cell, float reach)
{
    return depth_per_cell * reach / (1 + depth_per_cell * reach);
}

/* A glow that is being worked out. */
typedef struct {
    CloudGlow *glow;
    const Cloud *cloud;
    int axis;  /* that it is being spread along */
    Quad kept; /* the share that goes on from each cell to the next */
} Glowing;

/* Into one layer of the glow. */
WIDE static void gather_sources(void *context, size_t layer)
{
    CloudGlow *glow = ((Glowing *)context)->glow;
    const Cloud *cloud = ((Glowing *)context)->cloud;
    const Gas *gas = cloud->gas;
    const int shift[3] = {parity(cloud, 0), parity(cloud, 1), parity(cloud, 2)};
    float share = cloud->size[2] > 1 ? 1.0F / 8 : 1.0F / 4;
    float glow_reach = (float)(GLOW_REACH * gas->cells);
    float ambient_reach = (float)(2 * AMBIENT_REACH * gas->cells * gas->smoke.shadow);
    int nearer = 2 * (int)layer - shift[2];

    for (int z = nearer < 0 ? 0 : nearer; z < nearer + 2 && z < cloud->size[2]; z++) {
        for (int y = 0; y < cloud->size[1]; y++) {
            const float *smoke = cloud->smoke.items + cloud_index(cloud, 0, y, z);
            const float *heat = cloud->heat.items + cloud_index(cloud, 0, y, z);
            size_t first = glow_index(glow, 0, (y + shift[1]) / 2, (int)layer);

            for (int x = 0; x < cloud->size[0]; x++) {
                size_t at = first + (size_t)(x + shift[0]) / 2;
                Quad source = {0};

                if (heat[x] > COOLEST_FIRE) {
                    source = fire_table_at(&cloud->fire, heat[x]);
                    source *= cover_of(smoke[x] + source[3], glow_reach);
                } else if (smoke[x] == 0) {
                    continue;
                }
                source[3] = cover_of(smoke[x], ambient_reach);
                glow->cells.items[at] += source * share;
                glow->clearness.items[at] += smoke[x] * share;
            }
        }
    }
}

enum { SPREAD_PARTS = 16 };

/* A blur with exponential tails along one axis, for a part of the lines. Smoke shortens them for the fire's light. */
WIDE static void spread_along(void *context, size_t part)
{
    CloudGlow *glow = ((Glowing *)context)->glow;
    const int axis = ((Glowing *)context)->axis;
    const Quad kept = ((Glowing *)context)->kept;
    const size_t strides[3] = {1, (size_t)glow->size[0], (size_t)glow->size[0] * (size_t)glow->size[1]};
    const Quad taken = (1 - kept) / (1 + kept);
    size_t stride = strides[axis];
    size_t length = (size_t)glow->size[axis];
    size_t lines = glow->cells.count / length;
    Quad forward[CLOUD_LONGEST_ROW / 2];

    for (size_t line = lines * part / SPREAD_PARTS; line < lines * (part + 1) / SPREAD_PARTS; line++) {
        size_t first = line / stride * stride * length + line % stride;
        Quad *cells = glow->cells.items + first;
        const float *clearness = glow->clearness.items + first;
        Quad carried = quad_all(1e-12F);

        for (size_t i = 0; i < length; i++) {
            float clear = clearness[i * stride];

            forward[i] = carried + cells[i * stride];
            carried = forward[i] * (kept * (Quad){clear, clear, clear, 1}) + 1e-12F;
        }
        carried = quad_all(0);
        for (size_t i = length; i-- > 0;) {
            float clear = clearness[i * stride];
            Quad source = cells[i * stride];

            cells[i * stride] = (forward[i] + carried) * taken;
            carried = (carried + (source + 1e-12F)) * (kept * (Quad){clear, clear, clear, 1});
        }
    }
}

void cloud_glow_update(CloudGlow *glow, const Cloud *cloud)
{
    const float absorbed = 0.3F; /* of the optical depth of two cells; the rest is scattered onwards */
    float fire_kept = (float)maths_exp(-2 / (GLOW_REACH * cloud->gas->cells));
    float ambient_kept = (float)maths_exp(-2 / (AMBIENT_REACH * cloud->gas->cells));

    for (int axis = 0; axis < 3; axis++)
        glow->size[axis] = (cloud->size[axis] + parity(cloud, axis) + 1) / 2;

    size_t count = glow->cells.count = glow_index(glow, 0, 0, glow->size[2]);
    memset(ARRAY_RESERVE(&glow->cells, count), 0, count * sizeof(Quad));
    memset(ARRAY_RESERVE(&glow->clearness, count), 0, count * sizeof(float));

    Glowing glowing = {glow, cloud, 0, {fire_kept, fire_kept, fire_kept, ambient_kept}};
    workers_for_each(cloud->workers, (size_t)glow->size[2], gather_sources, &glowing);
    for (size_t i = 0; i < count; i++)
        glow->clearness.items[i] = 1 / (1 + absorbed * glow->clearness.items[i]);
    for (; glowing.axis < (cloud->size[2] > 1 ? 3 : 2); glowing.axis++)
        workers_for_each(cloud->workers, SPREAD_PARTS, spread_along, &glowing);
}

void cloud_glow_free(CloudGlow *glow)
{
    free(glow->cells.items);
    free(glow->clearness.items);
    *glow = (CloudGlow){0};
}

/* A cell lies a quarter of the way from the coarse cell that holds it to another. */
static inline int other_coarse_cell(int shifted, int size)
{
    int other = shifted / 2 + (shifted % 2 == 0 ? -1 : 1);

    return other < 0 || other >= size ? shifted / 2 : other;
}

WIDE void cloud_glow_row(const CloudGlow *glow, const Cloud *cloud, int y, int z, Quad *restrict row)
{
    int shift = parity(cloud, 0);
    int up = y + parity(cloud, 1);
    int deep = z + parity(cloud, 2);
    int other_up = other_coarse_cell(up, glow->size[1]);
    int other_deep = other_coarse_cell(deep, glow->size[2]);
    const Quad *rows[4] = {glow->cells.items + glow_index(glow, 0, up / 2, deep / 2),
                           glow->cells.items + glow_index(glow, 0, other_up, deep / 2),
                           glow->cells.items + glow_index(glow, 0, up / 2, other_deep),
                           glow->cells.items + glow_index(glow, 0, other_up, other_deep)};
    Quad coarse[CLOUD_LONGEST_ROW / 2];

    for (int x = 0; x < glow->size[0]; x++)
        coarse[x] = rows[0][x] * (9.0F / 16) + (rows[1][x] + rows[2][x]) * (3.0F / 16) + rows[3][x] * (1.0F / 16);
    for (int x = 0; x < cloud->size[0]; x++)
        row[x] = coarse[(x + shift) / 2] * 0.75F + coarse[other_coarse_cell(x + shift, glow->size[0])] * 0.25F;
}

typedef struct {
    Vec3 light, weighted_position;
    double weight;
} Cluster;

/* The fire is gathered into cubes that stand still in the world. A cube of solid flame is as bright, up close, as the
 * flame is. */
void cloud_add_lamps(const Cloud *cloud, Lighting *lighting)
{
    enum { SIDE = LAMPS_ALONG + 2 };
    const Gas *gas = cloud->gas;
    double side = (double)gas->cells / LAMPS_ALONG;
    Vec3 first = vec3_scale(vec3_subtract(cloud->origin, gas->center), 1 / cloud->cell);
    Cluster *clusters = memory_allocate((size_t)SIDE * SIDE * SIDE, sizeof *clusters);

    for (size_t i = 0; i < cloud_cell_count(cloud); i++) {
        if (cloud->heat.items[i] <= COOLEST_FIRE)
            continue;

        Quad fire = fire_table_at(&cloud->fire, cloud->heat.items[i]);
        unsigned row = (unsigned)i / (unsigned)cloud->size[0];
        unsigned layer = row / (unsigned)cloud->size[1];
        Vec3 place =
            vec3_add(first, (Vec3){(unsigned)i % (unsigned)cloud->size[0], row % (unsigned)cloud->size[1], layer});
        double cover = cover_of(cloud->smoke.items[i] + fire[3], (float)side);
        double weight = cover * (fire[0] + fire[1] + fire[2]);
        int index = 0;

        for (int axis = 0; axis < 3; axis++)
            index = index * SIDE + (int)maths_clamp(vec3_component(place, axis) / side + SIDE / 2.0, 0, SIDE - 1);
        clusters[index] =
            (Cluster){vec3_along(clusters[index].light, (Vec3){fire[0], fire[1], fire[2]}, cover),
                      vec3_along(clusters[index].weighted_position, place, weight), clusters[index].weight + weight};
    }

    double per_cell = gas->fire.glow / (side * side * (gas_is_flat(gas) ? 1 : side));
    for (const Cluster *cluster = clusters; cluster < clusters + (size_t)SIDE * SIDE * SIDE; cluster++)
        if (cluster->weight * per_cell > 0)
            lighting_add_lamp(lighting,
                              (Lamp){vec3_along(gas->center, cluster->weighted_position, cloud->cell / cluster->weight),
                                     vec3_scale(cluster->light, per_cell), 0.7 * side * cloud->cell});
    free(clusters);
}
