#include "sim/birth/shapes.h"

#include "sim/draws.h"

enum { PIECES_PER_CURVE_SPAN = 32 };

/* Three numbers from 0 to 1. The first runs along or round the shape. */
typedef struct {
    double along, across, deep;
} Shares;

/* A sampler works in the shape's own basis, with z as its axis. An `outward` of zero means away from the centre. */
typedef Birthplace (*Sampler)(const ShapePlan *plan, Shares shares);

static Birthplace sample_point(const ShapePlan *plan, Shares shares)
{
    return (Birthplace){.outward = direction_anywhere(plan->planar, shares.along, shares.across)};
}

/* The weight that `share` of the total falls in, and how far into it. */
static size_t find_weight(const ShapePlan *plan, double share, double *within)
{
    const double *totals = plan->weights;
    double target = share * totals[plan->weight_count - 1];
    size_t low = 0;

    for (size_t high = plan->weight_count - 1; low < high;) {
        size_t middle = (low + high) / 2;
        if (totals[middle] > target)
            high = middle;
        else
            low = middle + 1;
    }
    double before = low > 0 ? totals[low - 1] : 0;
    *within = totals[low] > before ? (target - before) / (totals[low] - before) : 0;
    return low;
}

static Birthplace sample_line(const ShapePlan *plan, Shares shares)
{
    double within = 0;
    const Vec3 *ends = plan->points + find_weight(plan, shares.along, &within);
    Vec3 tangent = vec3_subtract(ends[1], ends[0]);
    Basis across = basis_around(tangent);
    Vec3 outward = plan->planar ? vec3_scale((Vec3){-tangent.y, tangent.x, 0}, shares.across < 0.5 ? 1 : -1)
                                : basis_apply(&across, direction_anywhere(true, shares.across, 0));

    return (Birthplace){vec3_mix(ends[0], ends[1], within), outward};
}

/* A distance from the centre that fills a shell of 2 or 3 dimensions. */
static double shell_radius(const Shape *shape, int dimensions, double share)
{
    double inner = shape->inner_radius;
    double outer = shape->radius;

    if (shape->surface || shape->type == SHAPE_RING)
        return outer;
    if (shape->uniform_by == UNIFORM_BY_RADIUS)
        return maths_mix(inner, outer, share);
    if (dimensions == 2)
        return sqrt(maths_mix(inner * inner, outer * outer, share));
    return maths_power(maths_mix(inner * inner * inner, outer * outer * outer, share), 1.0 / 3);
}

static Birthplace sample_disc(const ShapePlan *plan, Shares shares)
{
    const Shape *shape = plan->shape;
    Vec3 outward = direction_anywhere(true, (shape->arc_start + shape->arc * shares.along) / DEGREES_PER_TURN, 0);

    return (Birthplace){vec3_scale(outward, shell_radius(shape, 2, shares.across)), outward};
}

static Birthplace sample_sphere(const ShapePlan *plan, Shares shares)
{
    Vec3 outward = direction_anywhere(plan->planar, shares.along, shares.deep);

    return (Birthplace){vec3_scale(outward, shell_radius(plan->shape, plan->planar ? 2 : 3, shares.across)), outward};
}

/* In a planar emitter the basis of a hemisphere or cone has `first` in the xy plane, beside the axis. */
static Birthplace sample_hemisphere(const ShapePlan *plan, Shares shares)
{
    Angle half_turn = maths_angle(shares.along / 2);
    Vec3 outward = plan->planar ? (Vec3){half_turn.cosine, 0, half_turn.sine}
                                : direction_anywhere(false, shares.along, shares.deep / 2);

    return (Birthplace){vec3_scale(outward, shell_radius(plan->shape, plan->planar ? 2 : 3, shares.across)), outward};
}

static Birthplace sample_cone(const ShapePlan *plan, Shares shares)
{
    const Shape *shape = plan->shape;
    int dimensions = (plan->planar ? 2 : 3) - shape->surface;
    double sideways = 2 * shares.along - 1;
    Vec3 on_base =
        plan->planar ? (Vec3){shape->surface ? copysign(1, sideways) : sideways, 0, 0}
                     : vec3_scale(direction_anywhere(true, shares.along, 0), shape->surface ? 1 : sqrt(shares.across));

    on_base = vec3_add(vec3_scale(on_base, shape->radius), (Vec3){0, 0, shape->height});
    return (Birthplace){vec3_scale(on_base, maths_power(shares.deep, 1.0 / dimensions)), on_base};
}

/* Counter-clockwise from the bottom left corner. */
static Birthplace sample_outline(Vec3 size, double share)
{
    double distance = share * 2 * (size.x + size.y);
    double side = distance < size.x + size.y ? 1 : -1;

    distance -= side > 0 ? 0 : size.x + size.y;
    if (distance < size.x)
        return (Birthplace){{side * (distance - size.x / 2), -side * size.y / 2, 0}, {0, -side, 0}};
    return (Birthplace){{side * size.x / 2, side * (distance - size.x - size.y / 2), 0}, {side, 0, 0}};
}

static Birthplace sample_rectangle(const ShapePlan *plan, Shares shares)
{
    Vec3 size = plan->shape->size;

    if (plan->shape->surface)
        return sample_outline(size, shares.along);
    return (Birthplace){.offset = {size.x * (shares.along - 0.5), size.y * (shares.across - 0.5), 0}};
}

static Birthplace sample_box(const ShapePlan *plan, Shares shares)
{
    Vec3 size = plan->shape->size;
    Birthplace place = sample_rectangle(plan, shares);

    if (plan->planar)
        return place;
    if (!plan->shape->surface) {
        place.offset.z = size.z * (shares.deep - 0.5);
        return place;
    }

    double walls = (size.x + size.y) * size.z;
    double area = shares.deep * (walls + size.x * size.y);
    if (area < walls) {
        place.offset.z = size.z * (shares.across - 0.5);
        return place;
    }
    double side = area - walls < size.x * size.y / 2 ? 1 : -1;
    return (Birthplace){{size.x * (shares.along - 0.5), size.y * (shares.across - 0.5), side * size.z / 2},
                        {0, 0, side}};
}

static Birthplace sample_mask(const ShapePlan *plan, Shares shares)
{
    const Image *image = plan->shape->image.image;
    double within = 0;
    size_t pixel = find_weight(plan, shares.along, &within);
    size_t row = pixel / (size_t)image->width;
    double x = ((double)(pixel % (size_t)image->width) + within) / image->width;
    double y = ((double)row + shares.across) / image->height;

    return (Birthplace){.offset = {plan->shape->size.x * (x - 0.5), plan->shape->size.y * (0.5 - y), 0}};
}

static const Sampler SAMPLERS[] = {
    [SHAPE_POINT] = sample_point,         [SHAPE_LINE] = sample_line,
    [SHAPE_POLYLINE] = sample_line,       [SHAPE_CURVE] = sample_line,
    [SHAPE_RING] = sample_disc,           [SHAPE_DISC] = sample_disc,
    [SHAPE_RECTANGLE] = sample_rectangle, [SHAPE_BOX] = sample_box,
    [SHAPE_SPHERE] = sample_sphere,       [SHAPE_HEMISPHERE] = sample_hemisphere,
    [SHAPE_CONE] = sample_cone,           [SHAPE_MASK] = sample_mask,
};

static bool is_line(const Shape *shape)
{
    return SAMPLERS[shape->type] == sample_line;
}

/* Past the ends, an open line repeats its end points and a closed one wraps round. */
static Vec3 line_point(PointList points, bool closed, long index)
{
    long count = (long)points.count;

    return points.items[closed ? (index + count) % count : index < 0 ? 0 : index < count ? index : count - 1];
}

/* Catmull-Rom, between the points `span` and `span + 1`. */
static Vec3 curve_point(PointList points, bool closed, long span, double t)
{
    const double weights[4] = {t * (t * (2 - t) - 1), t * t * (3 * t - 5) + 2, t * (t * (4 - 3 * t) + 1),
                               t * t * (t - 1)};
    Vec3 sum = {0};

    for (int i = 0; i < 4; i++)
        sum = vec3_along(sum, line_point(points, closed, span - 1 + i), weights[i] / 2);
    return sum;
}

static void plan_line(Arena *arena, ShapePlan *plan)
{
    const Shape *shape = plan->shape;
    const Vec3 ends[] = {shape->from, shape->to};
    PointList given = shape->type == SHAPE_LINE ? (PointList){ends, 2} : shape->points;
    size_t pieces = shape->type == SHAPE_CURVE ? PIECES_PER_CURVE_SPAN : 1;
    size_t count = (given.count - !shape->closed) * pieces;
    Vec3 *points = arena_allocate(arena, count + 1, sizeof *points);
    double *totals = arena_allocate(arena, count, sizeof *totals);

    for (size_t i = 0; i <= count; i++)
        points[i] = curve_point(given, shape->closed, (long)(i / pieces), (double)(i % pieces) / (double)pieces);
    for (size_t i = 0; i < count; i++)
        totals[i] = (i > 0 ? totals[i - 1] : 0) + vec3_distance(points[i], points[i + 1]);
    plan->points = points;
    plan->weights = totals;
    plan->weight_count = count;
}

static void plan_mask(Arena *arena, ShapePlan *plan)
{
    const Image *image = plan->shape->image.image;
    double *totals = arena_allocate(arena, image_pixel_count(image), sizeof *totals);

    plan->weights = totals;
    plan->weight_count = image_pixel_count(image);
    for (size_t pixel = 0; pixel < plan->weight_count; pixel++)
        totals[pixel] = (pixel > 0 ? totals[pixel - 1] : 0) + image_brightness(image, pixel);
}

static Basis shape_basis(const Emitter *emitter)
{
    const Shape *shape = &emitter->shape;
    bool axis_given = vec3_length(shape->axis) > 0;
    Vec3 heading = emitter->direction.kind == DIRECTION_VECTOR ? emitter->direction.vector : (Vec3){0, 1, 0};
    Vec3 axis = axis_given ? shape->axis : heading;

    if (emitter->planar && (shape->type == SHAPE_HEMISPHERE || shape->type == SHAPE_CONE)) {
        axis = vec3_unit_or((Vec3){axis.x, axis.y, 0}, (Vec3){0, 1, 0});
        return (Basis){{axis.y, -axis.x, 0}, {0, 0, -1}, axis};
    }

    bool upright = shape->type == SHAPE_RECTANGLE || shape->type == SHAPE_BOX || shape->type == SHAPE_MASK;
    return basis_around(!axis_given && (upright || emitter->planar) ? (Vec3){0, 0, 1} : axis);
}

ShapePlan shape_plan_create(Arena *arena, const Emitter *emitter)
{
    ShapePlan plan = {.shape = &emitter->shape, .planar = emitter->planar, .basis = shape_basis(emitter)};

    if (is_line(plan.shape))
        plan_line(arena, &plan);
    else if (plan.shape->type == SHAPE_MASK)
        plan_mask(arena, &plan);
    return plan;
}

static Shares choose_shares(const Shape *shape, uint64_t key, uint64_t ordinal)
{
    if (shape->order == ORDER_RANDOM)
        return (Shares){random_unit(key, DRAW_SHAPE), random_unit(key, DRAW_SHAPE + 1),
                        random_unit(key, DRAW_SHAPE + 2)};

    /* A pass along an open shape takes in both its ends. The other two shares spread evenly, by the R2 sequence. */
    bool open = is_line(shape) ? !shape->closed : SAMPLERS[shape->type] == sample_disc && shape->arc < DEGREES_PER_TURN;
    double number = (double)ordinal;
    double along = fmod(number, shape->steps) / maths_max(shape->steps - open, 1);

    return (Shares){maths_min(along, 1), maths_fraction(0.5 + number * 0.7548776662466927),
                    maths_fraction(0.5 + number * 0.5698402909980532)};
}

/* Three independent normal numbers, by the Box-Muller method. */
static Vec3 draw_normal(uint64_t key)
{
    double first = sqrt(-2 * maths_log(1 - random_unit(key, DRAW_SCATTER)));
    double second = sqrt(-2 * maths_log(1 - random_unit(key, DRAW_SCATTER + 1)));
    Angle angle = maths_angle(random_unit(key, DRAW_SCATTER + 2));

    return (Vec3){first * angle.cosine, first * angle.sine,
                  second * maths_angle(random_unit(key, DRAW_SCATTER + 3)).sine};
}

Birthplace shape_place(const ShapePlan *plan, uint64_t key, uint64_t ordinal, double clock)
{
    const Shape *shape = plan->shape;
    Birthplace place = SAMPLERS[shape->type](plan, choose_shares(shape, key, ordinal));

    if (!is_line(shape))
        place = (Birthplace){basis_apply(&plan->basis, place.offset), basis_apply(&plan->basis, place.outward)};

    place.offset = vec3_multiply(place.offset, curve_vector(&shape->scale, clock));
    if (vec3_dot(shape->scatter, shape->scatter) > 0)
        place.offset = vec3_add(place.offset, vec3_multiply(shape->scatter, draw_normal(key)));
    if (plan->planar)
        place.offset.z = place.outward.z = 0;
    if (vec3_dot(place.outward, place.outward) == 0 ||
        (shape->type == SHAPE_POINT && vec3_dot(place.offset, place.offset) > 0))
        place.outward = place.offset;
    place.outward = vec3_unit_or(place.outward, plan->basis.first);
    return place;
}
