#include "draw/gas/cloud_slices.h"

#include "base/wide.h"

#define LEAST_HALF 0x1p-14F /* numbers under a half float's normal range are stored as 0 */

SliceLayout slices_lay_out(const Cloud *cloud)
{
    const int *size = cloud->size;
    int columns = (int)maths_clamp(maths_round(sqrt((double)size[1] * size[2] / size[0])), 1, size[2]);

    return (SliceLayout){columns, {columns * size[0], (size[2] + columns - 1) / columns * size[1]}};
}

WIDE static void store_halves(const float *values, int count, uint16_t *restrict halves)
{
    const uint32_t exponent_shift = (127U - 15) << 23;

    for (int i = 0; i < count; i++) {
        float size = float_min(fabsf(values[i]), 65504);
        uint32_t bits = 0;

        memcpy(&bits, &size, sizeof bits);
        bits = size < LEAST_HALF ? 0 : (bits - exponent_shift + (1U << 12)) >> 13;
        halves[i] = (uint16_t)(bits | (values[i] < 0 ? 0x8000U : 0));
    }
}

typedef void RowFiller(const void *context, const Cloud *cloud, int y, int z, Quad *restrict row);

enum { LAYERS_AT_ONCE = 32 }; /* that are packed by the workers, and then handed on */

typedef struct {
    const Cloud *cloud;
    RowFiller *fill;
    const void *context;
    int first_layer;
    uint16_t *texels;
} Packing;

static void pack_layer(void *context, size_t index)
{
    const Packing *packing = context;
    const Cloud *cloud = packing->cloud;
    Quad row[CLOUD_LONGEST_ROW];

    for (int y = 0; y < cloud->size[1]; y++) {
        packing->fill(packing->context, cloud, y, packing->first_layer + (int)index, row);
        store_halves((const float *)row, 4 * cloud->size[0],
                     packing->texels + 4 * cloud_index(cloud, 0, y, (int)index));
    }
}

static void pack(const Cloud *cloud, RowFiller *fill, const void *context, SliceSink *take)
{
    const int *size = cloud->size;
    int columns = slices_lay_out(cloud).columns;
    int most = size[2] < LAYERS_AT_ONCE ? size[2] : LAYERS_AT_ONCE;
    Packing packing = {cloud, fill, context,
                       .texels = memory_resize(NULL, cloud_index(cloud, 0, 0, most), 4 * sizeof(uint16_t))};

    for (int z = 0; z < size[2]; z++) {
        if (z % most == 0) {
            packing.first_layer = z;
            workers_for_each(cloud->workers, (size_t)(size[2] - z < most ? size[2] - z : most), pack_layer, &packing);
        }
        take(packing.texels + 4 * cloud_index(cloud, 0, 0, z % most), z % columns * size[0], z / columns * size[1],
             (Extent){size[0], size[1]});
    }
    free(packing.texels);
}

/* How clear air is told from gas, for a ray to leap over it. */
typedef struct {
    int shift;      /* it is judged in blocks of 1 << shift cells a side */
    uint8_t most;   /* the greatest distance that is worked out, in blocks */
    float thinnest; /* smoke up to this does not count, and nor does heat up to `coolest` */
    float coolest;
    float margin; /* cells by which a leap stops short */
} GapRule;

/* It leaves a cell for the filtering, and as far as the detail can push a place; and two cells more for a shader that
 * reads round about. Smoke is left out if it would add up to under half a level across the whole box. */
static GapRule wide_rule(const Cloud *cloud)
{
    return (GapRule){1, 8, 2e-3F / (float)cloud->gas->cells, COOLEST_FIRE, 3 + (float)cloud->gas->detail};
}

/* Only what is opaque counts. A place reads the cells within 1 of it, and a filtered distance may be 0.39 too great.
 * But the last step that a leap stands for reads 0.3 short of its end. */
static GapRule tight_rule(const Cloud *cloud)
{
    int clear = 0;

    while (clear + 1 < FIRE_STEPS && cloud->fire.entries[clear + 1][3] == 0)
        clear++;
    return (GapRule){0, 14, nextafterf(LEAST_HALF, 0), ((float)clear - 0.5F) * HOTTEST_FIRE / (FIRE_STEPS - 1),
                     1.2F + (float)cloud->gas->detail};
}

/* For each block, how many blocks away the nearest with anything in it is, along the axis on which that is farthest.
 * There is a border of blocks all round. */
typedef struct {
    GapRule rule;
    ptrdiff_t strides[4]; /* the last is the count */
    uint8_t *blocks;
} Gaps;

static uint8_t *gaps_row(const Gaps *gaps, int y, int z)
{
    int shift = gaps->rule.shift;

    return gaps->blocks + 1 + ((y >> shift) + 1) * gaps->strides[1] + ((z >> shift) + 1) * gaps->strides[2];
}

WIDE static void take_least(const uint8_t *from, ptrdiff_t stride, ptrdiff_t count, uint8_t *restrict to)
{
    for (ptrdiff_t i = stride; i < count - stride; i++) {
        uint8_t least = from[i - stride] < from[i + stride] ? from[i - stride] : from[i + stride];

        to[i] = from[i] < least ? from[i] : least;
    }
}

/* Clears the blocks of one row of cells that have anything in them. It is inlined for each `shift`. */
static inline void mark_row(const Cloud *cloud, GapRule rule, size_t first, int shift, uint8_t *restrict row)
{
    const float *smoke = cloud->smoke.items + first;
    const float *heat = cloud->heat.items + first;

    for (int x = 0, end = cloud->size[0]; x < end; x++)
        row[x >> shift] = ((smoke[x] > rule.thinnest) | (heat[x] > rule.coolest)) ? 0 : row[x >> shift];
}

WIDE static Gaps find_gaps(const Cloud *cloud, GapRule rule)
{
    Gaps gaps = {rule, .strides = {1}};

    for (int axis = 0; axis < 3; axis++)
        gaps.strides[axis + 1] = gaps.strides[axis] * (((cloud->size[axis] - 1) >> rule.shift) + 3);

    ptrdiff_t count = gaps.strides[3];
    gaps.blocks = memset(memory_resize(NULL, (size_t)count, 3), rule.most, 3 * (size_t)count);
    for (int z = 0; z < cloud->size[2]; z++) {
        for (int y = 0; y < cloud->size[1]; y++) {
            if (rule.shift == 0)
                mark_row(cloud, rule, cloud_index(cloud, 0, y, z), 0, gaps_row(&gaps, y, z));
            else
                mark_row(cloud, rule, cloud_index(cloud, 0, y, z), rule.shift, gaps_row(&gaps, y, z));
        }
    }

    uint8_t *blocks = gaps.blocks;
    uint8_t *near = gaps.blocks + count;
    uint8_t *spare = near + count;
    for (int round = 1; round < rule.most; round++) {
        take_least(blocks, gaps.strides[0], count, near);
        take_least(near, gaps.strides[1], count, spare);
        take_least(spare, gaps.strides[2], count, near);
        for (ptrdiff_t i = 0; i < count; i++)
            blocks[i] = near[i] < blocks[i] ? (uint8_t)(near[i] + 1) : blocks[i];
    }
    return gaps;
}

WIDE static void fill_matter(const void *context, const Cloud *cloud, int y, int z, Quad *restrict row)
{
    const GapRule rule = ((const Gaps *)context)->rule;

    for (int side = 0; side < 2; side++) {
        int layer = z + side < cloud->size[2] ? z + side : z;
        const float *smoke = cloud->smoke.items + cloud_index(cloud, 0, y, layer);
        const float *heat = cloud->heat.items + cloud_index(cloud, 0, y, layer);
        const uint8_t *gaps = gaps_row(context, y, layer);

        for (int x = 0; x < cloud->size[0]; x++) {
            float clear = (float)(gaps[x >> rule.shift] << rule.shift) - rule.margin;

            row[x][2 * side] = clear > 0 ? -clear : smoke[x];
            row[x][2 * side + 1] = heat[x];
        }
    }
}

void slices_pack_matter(const Cloud *cloud, bool is_tight, SliceSink *take)
{
    Gaps gaps = find_gaps(cloud, is_tight ? tight_rule(cloud) : wide_rule(cloud));

    pack(cloud, fill_matter, &gaps, take);
    free(gaps.blocks);
}

/* The border takes the velocity of the nearest cell that has one. */
static int within_volume(const Cloud *cloud, int axis, int place)
{
    int inner = place - cloud->border[axis];

    return inner < 0 ? 0 : inner < cloud->volume->size[axis] ? inner : cloud->volume->size[axis] - 1;
}

WIDE static void fill_flow(const void *context, const Cloud *cloud, int y, int z, Quad *restrict row)
{
    float *const *velocity = cloud->volume->velocity;
    size_t first = volume_index(cloud->volume, 0, within_volume(cloud, 1, y), within_volume(cloud, 2, z));
    float per_unit = (float)(1 / cloud->cell);

    (void)context;
    for (int x = 0; x < cloud->size[0]; x++) {
        size_t at = first + (size_t)within_volume(cloud, 0, x);

        row[x] = (Quad){velocity[0][at], velocity[1][at], velocity[2][at], 0} * per_unit;
    }
}

void slices_pack_flow(const Cloud *cloud, SliceSink *take)
{
    pack(cloud, fill_flow, NULL, take);
}

/* What each kind of light is multiplied by. */
typedef struct {
    const CloudGlow *glow;
    Quad ambient, fire;
    const Cloud *cloud;
    int count;
    Vec3 to_light[LIGHTS_PER_MAP];
    float *shares[LIGHTS_PER_MAP];
    Quad direct[LIGHTS_PER_MAP];
} Lights;

WIDE static void fill_light(const void *context, const Cloud *cloud, int y, int z, Quad *restrict row)
{
    const Lights *lights = context;

    cloud_glow_row(lights->glow, cloud, y, z, row);
    for (int x = 0; x < cloud->size[0]; x++)
        row[x] = row[x] * lights->fire + lights->ambient * (1 - row[x][3]);
    for (int i = 0; i < lights->count; i++) {
        const float *shares = lights->shares[i] + cloud_index(cloud, 0, y, z);

        for (int x = 0; x < cloud->size[0]; x++)
            row[x] += lights->direct[i] * shares[x];
    }
}

static Quad quad_of(Vec3 color)
{
    return (Quad){(float)color.x, (float)color.y, (float)color.z, 0};
}

static void add_light(Lights *lights, Vec3 to_light, Vec3 color)
{
    lights->to_light[lights->count] = to_light;
    lights->direct[lights->count] = quad_of(color);
    lights->shares[lights->count++] = memory_resize(NULL, cloud_cell_count(lights->cloud), sizeof(float));
}

static void cast_shadow(void *context, size_t light)
{
    const Lights *lights = context;

    cloud_shadow(lights->cloud, lights->to_light[light], lights->shares[light]);
}

void slices_pack_light(const Cloud *cloud, const CloudGlow *glow, const Frame *frame, MapKind map, SliceSink *take)
{
    const Vec3 luminance = {0.2126, 0.7152, 0.0722};
    const Basis camera = {frame->view.right, frame->view.up, frame->view.forward};
    Vec3 color = frame_color(frame, cloud->gas->smoke.color);
    Lights lights = {.glow = glow, .cloud = cloud};

    if (!map_is_six_way(map))
        lights.fire = quad_of(vec3_scale(color, cloud->gas->fire.glow));
    if (map == MAP_NONE) {
        lights.ambient = quad_of(vec3_multiply(color, frame->lighting->ambient));
        add_light(&lights, frame->lighting->to_light, vec3_multiply(color, frame->lighting->direct));
    }
    for (int channel = 0; map_is_six_way(map) && channel < LIGHTS_PER_MAP; channel++)
        add_light(&lights, basis_apply(&camera, MAPS[map].lights[channel]),
                  vec3_scale(vec3_unit_axis(channel), vec3_dot(color, luminance)));
    workers_for_each(cloud->workers, (size_t)lights.count, cast_shadow, &lights);
    pack(cloud, fill_light, &lights, take);
    for (int i = 0; i < lights.count; i++)
        free(lights.shares[i]);
}

void slices_pack_fire(const Cloud *cloud, SliceSink *take)
{
    uint16_t texels[4 * FIRE_STEPS];

    store_halves((const float *)cloud->fire.entries, 4 * FIRE_STEPS, texels);
    take(texels, 0, 0, (Extent){FIRE_STEPS, 1});
}
