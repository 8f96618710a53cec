#include "draw/light/shadows.h"

#include "draw/primitives/bolts.h"

enum { SIDE = 64, BORDER = 3 };

/* A ball that blocks `area` of light. */
typedef struct {
    Vec3 center; /* in the light's basis */
    double radius, area;
} Caster;

typedef ARRAY(Caster) Casters;

static Vec3 in_basis(const Basis *basis, Vec3 point)
{
    return (Vec3){vec3_dot(point, basis->first), vec3_dot(point, basis->second), vec3_dot(point, basis->axis)};
}

/* `whole` has the radius of the beam at its full width, and the area that one unit of its length then blocks. */
static void gather_bolt(const Shadows *shadows, const Bolt *bolt, const Beam *beam, uint64_t key, Caster whole,
                        Casters *casters)
{
    FOR_EACH (const Strand, strand, &bolt->strands) {
        for (size_t k = 1; k < strand->count; k++) {
            const BoltPoint *point = &bolt->points.items[strand->first + k];
            double width = point->width * curve_over_life(&beam->width, point->along, key);

            ARRAY_PUSH(casters, (Caster){in_basis(&shadows->basis, point->position), whole.radius * width,
                                         whole.area * width * vec3_distance(point[-1].position, point->position)});
        }
    }
}

static void gather_casters(const Shadows *shadows, const Frame *frame, size_t index, double mean_alpha,
                           Casters *casters)
{
    const Emitter *emitter = &frame->scene->emitters.items[index];
    const ParticleGroup *group = &frame->snapshot->groups[index];
    Bolt bolt = {0};

    for (size_t i = 0; i < group->particles.count; i++) {
        const Particle *particle = &group->particles.items[i];
        Vec3 position = vec3_load(particle->position);
        double depth = maths_max(view_local(&frame->view, position).z, frame->view.near);
        double units = frame_pixels_per_size(frame, emitter, depth) / frame_pixels_per_unit(frame, depth);
        double width = particle->width * units;
        double blocked = emitter->lit.shadow * mean_alpha * particle->color[3] * width;

        if (emitter->primitive == PRIMITIVE_BEAM) {
            bolt_trace(&bolt, emitter, group, i, frame->clock);
            gather_bolt(shadows, &bolt, &emitter->beam, particle->key, (Caster){.radius = width / 2, .area = blocked},
                        casters);
        } else if (group->trail_length == 0) {
            ARRAY_PUSH(casters,
                       (Caster){in_basis(&shadows->basis, position), width / 2, blocked * particle->height * units});
        }
        for (size_t k = 1; k < group->trail_length; k++) {
            const TrailPoint *point = &group->trails.items[i * group->trail_length + k];
            double length = vec3_distance(vec3_load(point[-1].position), vec3_load(point->position));

            ARRAY_PUSH(casters, (Caster){in_basis(&shadows->basis, vec3_load(point->position)), width / 2,
                                         blocked * length *
                                             curve_over_life(&emitter->trail.width, point->along, particle->key)});
        }
    }
    bolt_free(&bolt);
}

static void fit_grid(Shadows *shadows, const Casters *casters)
{
    double low[3] = {HUGE_VAL, HUGE_VAL, HUGE_VAL};
    double high[3] = {-HUGE_VAL, -HUGE_VAL, -HUGE_VAL};
    double cell[3];

    FOR_EACH (const Caster, caster, casters) {
        for (int axis = 0; axis < 3; axis++) {
            low[axis] = maths_min(low[axis], vec3_component(caster->center, axis) - caster->radius);
            high[axis] = maths_max(high[axis], vec3_component(caster->center, axis) + caster->radius);
        }
    }
    for (int axis = 0; axis < 3; axis++)
        cell[axis] = maths_max((high[axis] - low[axis]) / (SIDE - 1 - 2 * BORDER), 1e-6);
    shadows->cells_per_unit = (Vec3){1 / cell[0], 1 / cell[1], 1 / cell[2]};
    shadows->corner = vec3_along((Vec3){low[0], low[1], low[2]}, (Vec3){cell[0], cell[1], cell[2]}, -BORDER);
}

static Vec3 in_cells(const Shadows *shadows, Vec3 point)
{
    return vec3_multiply(vec3_subtract(point, shadows->corner), shadows->cells_per_unit);
}

static float *depth_at(const Shadows *shadows, int x, int y, int z)
{
    return &shadows->depths[((size_t)y * SIDE + (size_t)x) * SIDE + (size_t)z];
}

/* A soft disc, at least a cell and a half in radius, shared between the two nearest slices. */
static void splat(const Shadows *shadows, const Caster *caster)
{
    Vec3 center = in_cells(shadows, caster->center);
    Vec3 scale = shadows->cells_per_unit;
    double across = maths_max(caster->radius * scale.x, 1.5);
    double down = maths_max(caster->radius * scale.y, 1.5);
    double per_across = 1 / across;
    double per_down = 1 / down;
    double peak = caster->area * scale.x * scale.y * per_across * per_down * (6 / TAU);
    int slice = (int)maths_clamp(center.z, 0, SIDE - 2);
    double later = center.z - slice;
    int left = (int)maths_clamp(center.x - across + 1, 0, SIDE);
    int right = (int)maths_clamp(center.x + across, 0, SIDE - 1);
    int top = (int)maths_clamp(center.y + down, 0, SIDE - 1);

    for (int y = (int)maths_clamp(center.y - down + 1, 0, SIDE); y <= top; y++) {
        double rise = (y - center.y) * per_down;

        for (int x = left; x <= right; x++) {
            double run = (x - center.x) * per_across;
            double inside = maths_max(1 - rise * rise - run * run, 0);
            float *depths = depth_at(shadows, x, y, slice);

            depths[0] += (float)(inside * inside * (peak * (1 - later)));
            depths[1] += (float)(inside * inside * (peak * later));
        }
    }
}

/* Turns what each slice blocks into what all those up to it block. The inner loop is over x, since those sums do not
 * wait on one another. */
static void sum_slices(const Shadows *shadows)
{
    for (int y = 0; y < SIDE; y++)
        for (int z = 1; z < SIDE; z++)
            for (int x = 0; x < SIDE; x++)
                *depth_at(shadows, x, y, z) += *depth_at(shadows, x, y, z - 1);
}

void shadows_update(Shadows *shadows, const Frame *frame, Vec3 direction, const float *mean_alphas)
{
    const Scene *scene = frame->scene;
    Casters casters = {0};

    shadows_free(shadows);
    shadows->basis = basis_around(direction);
    for (size_t i = 0; i < scene->emitters.count; i++)
        if (scene->emitters.items[i].lit.enabled && scene->emitters.items[i].lit.shadow > 0)
            gather_casters(shadows, frame, i, mean_alphas[i], &casters);

    if (casters.count > 0) {
        shadows->depths = memory_allocate((size_t)SIDE * SIDE * SIDE, sizeof *shadows->depths);
        fit_grid(shadows, &casters);
        for (size_t i = 0; i < casters.count; i++)
            splat(shadows, &casters.items[i]);
        sum_slices(shadows);
    }
    free(casters.items);
}

void shadows_free(Shadows *shadows)
{
    free(shadows->depths);
    *shadows = (Shadows){0};
}

double shadows_light_at(const Shadows *shadows, Vec3 position, double radius)
{
    if (shadows->depths == NULL)
        return 1;

    Vec3 place = in_cells(shadows, in_basis(&shadows->basis, position));
    const double held[3] = {
        maths_clamp(place.x, 0, SIDE - 1.001), maths_clamp(place.y, 0, SIDE - 1.001),
        maths_clamp(place.z - maths_max(radius * shadows->cells_per_unit.z / 2, 2), 0, SIDE - 1.001)};
    double depth = 0;

    for (int corner = 0; corner < 8; corner++) {
        int cell[3];
        double weight = 1;

        for (int axis = 0; axis < 3; axis++) {
            cell[axis] = (int)held[axis] + (corner >> axis & 1);
            weight *= 1 - fabs(held[axis] - cell[axis]);
        }
        depth += weight * *depth_at(shadows, cell[0], cell[1], cell[2]);
    }
    return maths_exp(-depth);
}
