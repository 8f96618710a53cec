#include "draw/primitives/bolts.h"

#include "sim/draws.h"

enum { LEAST_LEVELS = 5 }; /* even a straight beam has 32 pieces, for the curves along it */
enum { MOST_PIECES = 1 << LIMIT_BEAM_DETAIL };

/* Under a particle's key. */
enum { DRAW_BEAM_SHAPE = DRAW_BEAM, DRAW_BEAM_LENGTH, DRAW_BEAM_SCATTER /* three */ };

/* Under the key of a line. */
enum { LINE_BENDS, LINE_FORKS, LINE_SIDE, LINE_ROOT, LINE_ANGLE, LINE_LENGTH, LINE_LEAN };

#define ROUGHNESS 1.13    /* how much steeper each level of bends is than the one above it */
#define FORK_STRENGTH 0.8 /* a fork's opacity, as a share of what it leaves */
#define FIRST_FORK 0.12   /* forks leave between these shares of the way */
#define LAST_FORK 0.72
#define FORK_LEAN_TURNS 0.1 /* how far a fork may lean out of the xy plane, where a flat scene would not show it */

/* A trunk or a fork, before it is bent. */
typedef struct {
    uint64_t key;
    Vec3 from, to;
    double start, span; /* the shares of the whole bolt's way at which it begins, and that it covers */
    double width, strength;
    int detail;
    int generation; /* 0 for the trunk, 1 for a fork, 2 for a twig of that */
} Line;

/* A point of a line that is bent. */
typedef struct {
    double share;
    Vec3 aside; /* from the straight line */
} Kink;

typedef struct {
    Bolt *bolt;
    const Emitter *emitter;
    double reach;
} Tracer;

/* Uniform in the unit ball, or in the disc. */
static Vec3 draw_scatter(uint64_t key, bool planar)
{
    double height = planar ? 0 : random_signed(key, DRAW_BEAM_SCATTER);
    double radius = maths_power(random_unit(key, DRAW_BEAM_SCATTER + 1), planar ? 1 / 2.0 : 1 / 3.0);
    Angle around = maths_angle(random_unit(key, DRAW_BEAM_SCATTER + 2));

    return vec3_scale(vec3_turn_round_z((Vec3){sqrt(1 - height * height), 0, height}, around), radius);
}

/* The particle's rotation already holds the direction in the xy plane that `align` gives it. */
static Vec3 direction_of(const Emitter *emitter, const ParticleGroup *group, size_t index)
{
    const Particle *particle = &group->particles.items[index];
    double rise = emitter->align == ALIGN_VELOCITY ? vec3_unit(vec3_load(particle->velocity)).z
                                                   : group->launches.items[index].rise;

    return vec3_turn_round_z((Vec3){sqrt(maths_max(1 - rise * rise, 0)), 0, rise}, maths_degrees(particle->rotation));
}

Vec3 bolt_end(const Emitter *emitter, const ParticleGroup *group, size_t index, double clock)
{
    const Beam *beam = &emitter->beam;
    const Particle *particle = &group->particles.items[index];
    Pose pose = transform_pose(&emitter->transform, &emitter->position, clock);
    Vec3 scatter = vec3_scale(draw_scatter(particle->key, emitter->planar), beam->scatter);

    if (!varied_is_given(&beam->length))
        return pose_point(&pose, vec3_add(curve_vector(&beam->to, clock), scatter));
    return vec3_along(vec3_add(vec3_load(particle->position), pose_vector(&pose, scatter)),
                      direction_of(emitter, group, index),
                      pose.scale * draw_varied(&beam->length, particle->key, DRAW_BEAM_LENGTH));
}

double bolt_reach(const Beam *beam, const Particle *particle)
{
    return maths_clamp(curve_over_life(&beam->reach, (double)particle->age / particle->life, particle->key), 0, 1);
}

/* The axis runs along the line, and `first` lies in the xy plane. */
static Basis basis_along(Vec3 from, Vec3 to)
{
    Vec3 axis = vec3_unit_or(vec3_subtract(to, from), (Vec3){1, 0, 0});
    Vec3 first = vec3_unit_or((Vec3){-axis.y, axis.x, 0}, (Vec3){1, 0, 0});

    return (Basis){first, vec3_cross(axis, first), axis};
}

/* From -1 to 1, but never near 0: every bend shows. */
static double draw_bend(uint64_t key, uint64_t counter)
{
    const double least = 0.3;
    double draw = random_signed(key, counter);

    return copysign(maths_mix(least, 1, fabs(draw)), draw);
}

/* Midpoint displacement. Each point moves at right angles to the whole line, so the bolt never turns back on itself.
 * Returns the number of pieces; `kinks` gets one more. */
static int bend_line(const Emitter *emitter, const Line *line, Kink *kinks)
{
    const double off_centre = 0.2; /* pieces of one length would look woven */
    int pieces = 1 << (line->detail > LEAST_LEVELS ? line->detail : LEAST_LEVELS);
    Basis basis = basis_along(line->from, line->to);
    double steepness = emitter->beam.jitter * vec3_distance(line->from, line->to) / 2;

    kinks[0] = (Kink){0};
    kinks[pieces] = (Kink){.share = 1};
    for (int level = 0, half = pieces / 2; half > 0; level++, half /= 2) {
        for (int i = half; i < pieces; i += 2 * half) {
            uint64_t key = random_bits(random_bits(line->key, LINE_BENDS), (uint64_t)(i * MOST_PIECES / pieces));
            const Kink *before = &kinks[i - half];
            const Kink *after = &kinks[i + half];
            bool bends = level < line->detail && steepness > 0;
            double split = bends ? 0.5 + off_centre * random_signed(key, 0) : 0.5;
            Vec3 bend = {draw_bend(key, 1), emitter->planar ? 0 : draw_bend(key, 2), 0};

            kinks[i] = (Kink){maths_mix(before->share, after->share, split),
                              vec3_along(vec3_mix(before->aside, after->aside, split), basis_apply(&basis, bend),
                                         bends ? steepness * (after->share - before->share) : 0)};
        }
        steepness *= ROUGHNESS;
    }
    return pieces;
}

static Vec3 position_at(const Line *line, Kink kink)
{
    return vec3_add(vec3_mix(line->from, line->to, kink.share), kink.aside);
}

/* `shown` is the share of the line that the bolt has reached. A fork tapers to nothing there. */
static BoltPoint point_at(const Tracer *tracer, const Line *line, Kink kink, double shown)
{
    double left = line->generation == 0 ? 1 : maths_max(1 - kink.share / shown, 0);

    return (BoltPoint){position_at(line, kink), (line->start + kink.share * line->span) / tracer->reach,
                       line->width * (line->generation == 0 ? 1 : left * (1.5 - left / 2)), line->strength};
}

static Kink kink_at(const Kink *kinks, int pieces, double share)
{
    int after = 1;

    while (after < pieces && kinks[after].share < share)
        after++;

    const Kink *before = &kinks[after - 1];
    return (Kink){share, vec3_mix(before->aside, kinks[after].aside,
                                  (share - before->share) / (kinks[after].share - before->share))};
}

/* Forks are spread along their parent, and leave it to the left and to the right by turns. The angle is
 * from the way that the parent really goes next, or a fork might run along inside it. */
static Line fork_of(const Tracer *tracer, const Line *parent, const Kink *kinks, int pieces, int number, int count)
{
    const Beam *beam = &tracer->emitter->beam;
    uint64_t key = random_bits(random_bits(parent->key, LINE_FORKS), (uint64_t)number);
    Kink root =
        kink_at(kinks, pieces, maths_mix(FIRST_FORK, LAST_FORK, (number + random_unit(key, LINE_ROOT)) / count));
    BoltPoint point = point_at(tracer, parent, root, maths_min((tracer->reach - parent->start) / parent->span, 1));
    double share = (1 - root.share) * draw_varied(&beam->fork_length, key, LINE_LENGTH);
    double side = (double)((random_bits(parent->key, LINE_SIDE) + (uint64_t)number) % 2) / 2;
    Angle around = maths_angle(side + (tracer->emitter->planar ? 0 : FORK_LEAN_TURNS * random_signed(key, LINE_LEAN)));
    Angle away = maths_degrees(draw_varied(&beam->fork_angle, key, LINE_ANGLE));
    Basis basis = basis_along(point.position, position_at(parent, kink_at(kinks, pieces, root.share + share / 2)));
    Vec3 direction = basis_apply(&basis, vec3_turn_round_z((Vec3){away.sine, 0, away.cosine}, around));

    return (Line){.key = key,
                  .from = point.position,
                  .to = vec3_along(point.position, direction, share * vec3_distance(parent->from, parent->to)),
                  .start = parent->start + root.share * parent->span,
                  .span = share * parent->span,
                  .width = point.width * (parent->generation == 0 ? beam->fork_width : 1),
                  .strength = point.strength * FORK_STRENGTH,
                  .detail = parent->detail > 1 ? parent->detail - 1 : 1,
                  .generation = parent->generation + 1};
}

/* A fork of fine lightning has a twig. */
static int fork_count(const Beam *beam, const Line *line)
{
    return line->generation == 0 ? beam->forks : line->generation == 1 && beam->jitter > 0 && line->detail >= 4;
}

static void trace_line(const Tracer *tracer, const Line *line)
{
    if (line->span <= 0 || line->start >= tracer->reach)
        return;

    Bolt *bolt = tracer->bolt;
    Kink kinks[MOST_PIECES + 1];
    int pieces = bend_line(tracer->emitter, line, kinks);
    double shown = maths_min((tracer->reach - line->start) / line->span, 1);
    size_t first = bolt->points.count;

    for (int i = 0; i < pieces && kinks[i].share < shown; i++)
        ARRAY_PUSH(&bolt->points, point_at(tracer, line, kinks[i], shown));
    ARRAY_PUSH(&bolt->points, point_at(tracer, line, kink_at(kinks, pieces, shown), shown));
    ARRAY_PUSH(&bolt->strands, (Strand){first, bolt->points.count - first});

    for (int i = 0, count = fork_count(&tracer->emitter->beam, line); i < count; i++) {
        Line fork = fork_of(tracer, line, kinks, pieces, i, count);

        trace_line(tracer, &fork);
    }
}

void bolt_trace(Bolt *bolt, const Emitter *emitter, const ParticleGroup *group, size_t index, double clock)
{
    const double slack = 1e-3; /* an age that lands on a change of shape, but for rounding, shows the new one */
    const Beam *beam = &emitter->beam;
    const Particle *particle = &group->particles.items[index];

    /* The shape follows from the particle's key and age alone, and a loop repeats both. */
    uint64_t shape = (uint64_t)(particle->age * beam->redraw + slack);
    Line trunk = {.key = random_bits(random_bits(particle->key, DRAW_BEAM_SHAPE), shape),
                  .from = vec3_load(particle->position),
                  .to = bolt_end(emitter, group, index, clock),
                  .span = 1,
                  .width = 1,
                  .strength = 1,
                  .detail = beam->detail};

    bolt->points.count = bolt->strands.count = 0;
    trace_line(&(Tracer){bolt, emitter, bolt_reach(beam, particle)}, &trunk);
}

void bolt_free(Bolt *bolt)
{
    free(bolt->points.items);
    free(bolt->strands.items);
}
