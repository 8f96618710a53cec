/* The rules between the gas and the emitters that feed it or ride it. */
#include "scene/rules/rules.h"

/* The force by which the gas moves the emitter's particles, or the places where they are born; or NULL. */
static const Force *find_ride(const Scene *scene, size_t index)
{
    const Force **rides = memory_allocate(scene->emitters.count, sizeof *rides);

    for (size_t i = 0; i < scene->emitters.count; i++) {
        size_t parent = scene->parents_first[i];
        const Emitter *emitter = &scene->emitters.items[parent];

        rides[parent] = rides[parent] != NULL ? rides[parent] : emitter_gas_force(emitter);
        FOR_EACH (const SubEmitter, sub, &emitter->sub_emitters)
            rides[sub->target] = rides[sub->target] != NULL ? rides[sub->target] : rides[parent];
    }

    const Force *ride = rides[index];
    free(rides);
    return ride;
}

static bool check_feeder(const Scene *scene, const Emitter *emitter, Error *error)
{
    const Force *ride = scene->loop ? find_ride(scene, (size_t)(emitter - scene->emitters.items)) : NULL;

    if (!scene->gas.enabled)
        return FAIL_AT(error, node_place_of(emitter->source, "feeds"),
                       "'%s' feeds a gas, and the scene has none; add `gas: true` at the top level", emitter->name);
    if (emitter->size_unit == SIZE_PIXELS)
        return FAIL_AT(error, node_place_of(emitter->source, "size_unit"),
                       "the gas has no pixels, so an emitter that 'feeds' it needs its 'size' in units; remove "
                       "'size_unit'");
    return ride == NULL ||
           FAIL_AT(
               error, ride->source->place,
               "this force cannot loop: the gas would move '%s', which feeds it; use a 'drag' or a 'curl' there, or "
               "remove `loop`",
               emitter->name);
}

static bool check_rider(const Scene *scene, const Emitter *emitter, const Force *force, Error *error)
{
    if (!scene->gas.enabled)
        return FAIL_AT(error, force->source->place,
                       "the force 'gas' needs a gas, and the scene has none; add `gas: true` at the top level");
    return emitter->space == SPACE_WORLD ||
           FAIL_AT(error, force->source->place,
                   "the gas stands in the world, so it cannot carry particles of `space: local`; remove one");
}

static void warn_of_own_shader(Scene *scene, const Emitter *emitter)
{
    if (emitter->visible && shader_is_given(&emitter->shader) && !gas_is_flat(&scene->gas))
        string_list_warn(&scene->warnings, node_place_of(emitter->source, "shader"),
                         "with its own 'shader', '%s' is drawn in front of the gas, wherever its particles are",
                         emitter->name);
}

/* The gas is fed by the particles that are alive at the end of each step, and the first step ends at 0. */
static void warn_of_short_life(Scene *scene, const Emitter *emitter)
{
    bool is_born_at_0 = emitter->start == 0 && emitter->delay.max == 0 && emitter->rate.max == 0 &&
                        emitter->rate_over_distance == 0 && !scene_feeds_emitter(scene, emitter);

    FOR_EACH (const Burst, burst, &emitter->bursts)
        is_born_at_0 = is_born_at_0 && burst->time == 0 && burst->interval == 0;
    if (emitter->feeds.enabled && emitter->life.max * scene->step_rate < 0.999 && !is_born_at_0)
        string_list_warn(&scene->warnings, node_place_of(emitter->source, "life"),
                         "'life' is shorter than a step of %.3g s, so particles may come and go without feeding the "
                         "gas; raise it or 'step_rate'",
                         1 / scene->step_rate);
}

/* The middle of the box round a track's keys. */
static Vec3 middle_of(const Curve *track)
{
    double ends[2][3] = {{HUGE_VAL, HUGE_VAL, HUGE_VAL}, {-HUGE_VAL, -HUGE_VAL, -HUGE_VAL}};

    for (size_t i = 0; i < track->count; i++) {
        for (int axis = 0; axis < 3; axis++) {
            ends[0][axis] = maths_min(ends[0][axis], track->keys[i].value[axis]);
            ends[1][axis] = maths_max(ends[1][axis], track->keys[i].value[axis]);
        }
    }
    return (Vec3){(ends[0][0] + ends[1][0]) / 2, (ends[0][1] + ends[1][1]) / 2, (ends[0][2] + ends[1][2]) / 2};
}

/* `place` is that of the key that gives `cells`. */
static bool check_grid(Gas gas, int cells, Place place, Error *error)
{
    gas.cells = cells;
    if (gas_cell_count(&gas) > LIMIT_GAS_CELLS)
        return FAIL_AT(error, place,
                       "this gas has %d x %d x %d cells, past the limit of %d in all, which is a cube of 256 a side; "
                       "lower 'cells', or make the box narrower",
                       gas_cells_along(&gas, 0), gas_cells_along(&gas, 1), gas_cells_along(&gas, 2), LIMIT_GAS_CELLS);
    for (int axis = 0; axis < (gas_is_flat(&gas) ? 2 : 3); axis++)
        if (vec3_component(gas.size, axis) < 1.999 * gas_cell_size(&gas))
            return FAIL_AT(
                error, place,
                "the gas's box is under two cells along %c; raise 'cells' or 'size', or write [width, height] "
                "for a flat gas",
                "xyz"[axis]);
    return true;
}

bool scene_check_gas(Scene *scene, Error *error)
{
    const double source_height = 0.2; /* as a share of the box's */
    Gas *gas = &scene->gas;
    const Emitter *first_feeder = NULL;

    FOR_EACH (const Emitter, emitter, &scene->emitters) {
        const Force *force = emitter_gas_force(emitter);

        if ((emitter->feeds.enabled && !check_feeder(scene, emitter, error)) ||
            (force != NULL && !check_rider(scene, emitter, force, error)))
            return false;
        if (first_feeder == NULL && emitter->feeds.enabled)
            first_feeder = emitter;
        if (gas->enabled)
            warn_of_own_shader(scene, emitter);
        warn_of_short_life(scene, emitter);
    }
    if (gas->enabled && first_feeder == NULL)
        return FAIL_AT(error, node_place_of(scene->source, "gas"),
                       "nothing feeds this gas; add an emitter such as {rate: 10, feeds: {fuel: 1, heat: 1}}");
    if (gas->enabled && !GIVEN(gas, "center"))
        gas->center = vec3_add(middle_of(&first_feeder->position), (Vec3){0, (0.5 - source_height) * gas->size.y, 0});
    return !gas->enabled || (check_grid(*gas, gas->cells, node_place_of(gas->source, "cells"), error) &&
                             (scene->test.cells == 0 ||
                              check_grid(*gas, scene->test.cells, node_place_of(scene->test.source, "cells"), error)));
}

/* Whoever has placed the box may well mean some sources to leave it. */
void gas_warn_of_misses(const Scene *scene, double share, double seconds, StringList *warnings)
{
    const Gas *gas = &scene->gas;
    Vec3 low = vec3_along(gas->center, gas->size, -0.5);
    Vec3 high = vec3_along(gas->center, gas->size, 0.5);

    if (share == 1 || (share > 0.15 && !GIVEN(gas, "center")))
        string_list_warn(
            warnings, node_place_of(scene->source, "gas"),
            "up to %.3g s, %.0f%% of the particles that feed the gas are outside its box, from [%g, %g, %g] "
            "to [%g, %g, %g], or within a collider; change the gas's 'center' or 'size'",
            seconds, 100 * share, low.x, low.y, low.z, high.x, high.y, high.z);
}
