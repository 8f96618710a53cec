/* A source raises the gas to its amounts, and does not add to it. So neither the step's length nor the number of
 * particles that overlap changes how much there is. */
#include "sim/gas/stages.h"

#include "base/wide.h"
#include "sim/draws.h"

enum { NOISE_WAVES = 4 };

#define PUSH_RATE 40        /* times its own speed a second, so a source that hardly moves hardly pushes */
#define WALL_TOLERANCE 0.01 /* cells. A particle that has stopped on a wall may be this far within it */
#define SOFT_EDGE 1.7F      /* cells over which a ball fades out. A sharper one would show the steps of the grid */
#define LEAST_RADIUS 0.9    /* cells. A smaller ball could fall between their centres, so it is widened and thinned */

void gas_sources_add(GasSources *sources, const GasEmission *feeds, const ParticleGroup *group)
{
    FOR_EACH (const Particle, particle, &group->particles)
        if (particle->width > 0 && particle->color[3] > 0)
            ARRAY_PUSH(sources, (GasSource){feeds, *particle});
}

/* The capsule that a source's ball has swept out during the step, in cells. */
typedef struct {
    Vec3 head, tail; /* the second is measured from the first */
    double radius, strength;
    Box box; /* of the grid's cells that it may touch */
    bool is_in_grid;
} Sweep;

static Sweep sweep_of(const GasSource *source, const GasDomain *domain, double seconds)
{
    const Particle *particle = &source->particle;
    double radius = particle->width / 2 / domain->cell;
    Sweep sweep = {gas_domain_place(domain, vec3_load(particle->position)),
                   vec3_scale(vec3_load(particle->velocity), -maths_min(seconds, particle->age) / domain->cell),
                   maths_max(radius, LEAST_RADIUS), .is_in_grid = true};

    sweep.tail.z *= domain->grid.axes == 3;
    sweep.strength = particle->color[3] * radius / sweep.radius;
    for (int axis = 0; axis < 3; axis++) {
        double head = vec3_component(sweep.head, axis);
        double tail = head + vec3_component(sweep.tail, axis);
        double size = domain->grid.size[axis];

        sweep.box.low[axis] = (int)maths_clamp(ceil(maths_min(head, tail) - sweep.radius - SOFT_EDGE / 2), 0, size);
        sweep.box.high[axis] =
            (int)maths_clamp(ceil(maths_max(head, tail) + sweep.radius + (SOFT_EDGE + 1) / 2), 0, size);
        sweep.is_in_grid = sweep.is_in_grid && sweep.box.low[axis] < sweep.box.high[axis];
    }
    return sweep;
}

/* Whether its ball reaches into the box, and out of every collider. */
static bool reaches_gas(const GasSource *source, const GasDomain *domain)
{
    const Gas *gas = domain->gas;
    Vec3 position = vec3_load(source->particle.position);
    double radius = source->particle.width / 2;
    Vec3 normal;

    for (int axis = 0; axis < domain->grid.axes; axis++)
        if (fabs(vec3_component(vec3_subtract(position, gas->center), axis)) - radius >=
            vec3_component(gas->size, axis) / 2)
            return false;
    position.z = gas_is_flat(gas) ? gas->center.z : position.z;
    FOR_EACH (const Surface, wall, &domain->walls)
        if (surface_distance(wall, position, &normal) <= -radius)
            return false;
    return true;
}

size_t gas_sources_mark(const GasSources *sources, const GasDomain *domain, double seconds, Blocks *blocks)
{
    size_t missed = 0;

    FOR_EACH (const GasSource, source, sources) {
        Sweep sweep = sweep_of(source, domain, seconds);

        if (sweep.is_in_grid)
            blocks_add_box(blocks, sweep.box);
        missed += !reaches_gas(source, domain);
    }
    return missed;
}

/* A sweep, ready for the loops over its cells. */
typedef struct {
    float head[3], tail[3], per_tail_squared, radius;
    float waves[NOISE_WAVES][4]; /* turns per cell along each axis, then the phase */
    float noise;
    float amounts[GAS_FIELDS]; /* for the velocity, the speed along each axis to push it to, less the wind's */
    float pushes[3];           /* the most that it can add to the speed along each axis, in this step */
} Brush;

/* The patches are a fixed share of the ball's width, and change a few times a second. */
static void draw_waves(Brush *brush, const Particle *particle, bool is_flat)
{
    for (uint64_t i = 0; i < NOISE_WAVES; i++) {
        uint64_t key = random_bits(particle->key, DRAW_FEEDS + i);
        Vec3 heading = direction_anywhere(is_flat, random_unit(key, 0), random_unit(key, 1));

        vec3_store(brush->waves[i], vec3_scale(heading, (0.55 + 0.2 * (double)i) / brush->radius));
        brush->waves[i][3] =
            (float)maths_fraction(random_unit(key, 2) + (1 + 1.5 * random_unit(key, 3)) * particle->age);
    }
}

static Brush brush_of(const GasSource *source, const Sweep *sweep, const GasDomain *domain, double seconds)
{
    const GasEmission *feeds = source->feeds;
    Vec3 velocity = vec3_scale(vec3_load(source->particle.velocity), feeds->velocity * maths_min(sweep->strength, 1));
    Brush brush = {.per_tail_squared = (float)(1 / maths_max(vec3_dot(sweep->tail, sweep->tail), 1e-12)),
                   .radius = (float)sweep->radius,
                   .noise = (float)feeds->noise,
                   .amounts = {[GAS_FUEL] = (float)(feeds->fuel * sweep->strength),
                               [GAS_HEAT] = (float)(feeds->heat * sweep->strength),
                               [GAS_SMOKE] = (float)(feeds->smoke * sweep->strength)}};

    velocity.z *= domain->grid.axes == 3;
    vec3_store(brush.head, sweep->head);
    vec3_store(brush.tail, sweep->tail);
    vec3_store(brush.amounts, vec3_subtract(velocity, vec3_load(domain->wind)));
    vec3_store(brush.pushes, vec3_scale(velocity, PUSH_RATE * seconds));
    draw_waves(&brush, &source->particle, domain->grid.axes == 2);
    return brush;
}

/* The share of a cell that the sweep covers. The place is measured from its head. */
static inline float coverage(const Brush *brush, float x, float y, float z)
{
    const float *tail = brush->tail;
    float along = float_clamp((x * tail[0] + y * tail[1] + z * tail[2]) * brush->per_tail_squared, 0, 1);

    x -= along * tail[0];
    y -= along * tail[1];
    z -= along * tail[2];
    return float_clamp(0.5F + (brush->radius - sqrtf(x * x + y * y + z * z)) / SOFT_EDGE, 0, 1);
}

/* From 0 to 1. Each of two waves is bent by another. */
static inline float patchiness(const Brush *brush, float x, float y, float z)
{
    float turns[NOISE_WAVES];

    for (int i = 0; i < NOISE_WAVES; i++)
        turns[i] = brush->waves[i][0] * x + brush->waves[i][1] * y + brush->waves[i][2] * z + brush->waves[i][3];

    float noise = maths_fast_sine(turns[0] + 0.25F * maths_fast_sine(turns[2])) +
                  maths_fast_sine(turns[1] + 0.25F * maths_fast_sine(turns[3]));
    return 1 - brush->noise * float_clamp(0.5F + 0.6F * noise, 0, 1);
}

WIDE static void paint_row(const Brush *given, GasState *state, Row row)
{
    const Brush brush = *given;
    float x = (float)row.x - brush.head[0];
    float y = (float)row.y - brush.head[1];
    float z = (float)row.z - brush.head[2];
    float shares[LIMIT_GAS_SIDE];

    for (int i = 0; i < row.count; i++)
        shares[i] = coverage(&brush, x + (float)i, y, z) * patchiness(&brush, x + (float)i, y, z);
    for (int field = GAS_FUEL; field < GAS_FIELDS; field++) {
        float *restrict values = state->fields[field] + row.at;

        for (int i = 0; i < row.count; i++)
            values[i] = float_max(values[i], shares[i] * brush.amounts[field]);
    }
    for (int axis = 0; axis < 3; axis++) {
        float *restrict flow = state->fields[axis] + row.at;
        const float face[3] = {axis == 0 ? x - 0.5F : x, axis == 1 ? y - 0.5F : y, axis == 2 ? z - 0.5F : z};

        float least = float_min(brush.pushes[axis], 0);
        float most = float_max(brush.pushes[axis], 0);

        for (int i = 0; least < most && i < row.count; i++)
            flow[i] += float_clamp(brush.amounts[axis] - flow[i], least, most) *
                       coverage(&brush, face[0] + (float)i, face[1], face[2]);
    }
}

/* Finds the boxes that may hide cells from the ball. A box that holds the ball's centre is itself on fire, and hides
 * nothing. */
static void find_occluders(const Sweep *sweep, const GasDomain *domain, GasWalls *occluders)
{
    Vec3 head = vec3_along(domain->origin, sweep->head, domain->cell);
    Vec3 normal;

    occluders->count = 0;
    FOR_EACH (const Surface, wall, &domain->walls) {
        double cells = wall->type == SURFACE_BLOCK ? surface_distance(wall, head, &normal) / domain->cell : HUGE_VAL;

        if (cells > -WALL_TOLERANCE && cells < sweep->radius + SOFT_EDGE + vec3_length(sweep->tail))
            ARRAY_PUSH(occluders, *wall);
    }
}

static bool is_occluded(const GasWalls *occluders, const Sweep *sweep, const GasDomain *domain, Vec3 cell)
{
    Vec3 head = vec3_along(domain->origin, sweep->head, domain->cell);
    Vec3 normal;

    FOR_EACH (const Surface, wall, occluders) {
        surface_distance(wall, head, &normal);
        if (surface_find_inside(wall, vec3_along(head, normal, 2 * WALL_TOLERANCE * domain->cell),
                                vec3_along(domain->origin, cell, domain->cell), 0) >= 0)
            return true;
    }
    return false;
}

/* Paints each run of the row's cells that the source can see. */
static void paint_in_sight(const Brush *brush, const Sweep *sweep, const GasWalls *occluders, const GasDomain *domain,
                           GasState *state, int y, int z)
{
    int start = sweep->box.low[0];

    for (int x = occluders->count > 0 ? start : sweep->box.high[0]; x <= sweep->box.high[0]; x++) {
        if (x < sweep->box.high[0] && !is_occluded(occluders, sweep, domain, (Vec3){x, y, z}))
            continue;
        if (x > start)
            paint_row(brush, state, grid_row(&domain->grid, start, y, z, x - start));
        start = x + 1;
    }
}

typedef struct {
    const GasSources *sources;
    const GasDomain *domain;
    double seconds;
    GasState *state;
} Feeding;

/* One layer of blocks takes the sources in their order, whichever thread has it. */
static void feed_layer(void *context, size_t layer)
{
    const Feeding *feeding = context;
    int bottom = (int)layer * GAS_BLOCK;
    GasWalls occluders = {0};

    FOR_EACH (const GasSource, source, feeding->sources) {
        Sweep sweep = sweep_of(source, feeding->domain, feeding->seconds);
        const Box *box = &sweep.box;
        if (!sweep.is_in_grid || box->high[1] <= bottom || box->low[1] >= bottom + GAS_BLOCK)
            continue;

        Brush brush = brush_of(source, &sweep, feeding->domain, feeding->seconds);
        find_occluders(&sweep, feeding->domain, &occluders);
        for (int z = box->low[2]; z < box->high[2]; z++)
            for (int y = box->low[1] > bottom ? box->low[1] : bottom; y < box->high[1] && y < bottom + GAS_BLOCK; y++)
                paint_in_sight(&brush, &sweep, &occluders, feeding->domain, feeding->state, y, z);
    }
    free(occluders.items);
}

void gas_sources_feed(const GasSources *sources, const GasDomain *domain, double seconds, GasState *state)
{
    workers_for_each(domain->workers, (size_t)state->in_use.size[1], feed_layer,
                     &(Feeding){sources, domain, seconds, state});
}
