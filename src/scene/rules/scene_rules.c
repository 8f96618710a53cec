/* The rules of a scene as a whole: its length, the names and links of its emitters, and its budget. */
#include "scene/rules/rules.h"

#include "scene/model/workload.h"

bool rules_refuse_keys(const Node *map, const char *const *keys, const char *reason, Error *error)
{
    for (; *keys != NULL; keys++)
        if (node_get(map, *keys) != NULL)
            return FAIL_AT(error, node_get(map, *keys)->key_place, "'%s' %s", *keys, reason);
    return true;
}

/* Sub-emitters: who feeds whom. */

static bool find_target(const Scene *scene, SubEmitter *sub, Error *error)
{
    Suggestion suggestion = {.typed = sub->emitter};
    Place place = node_place_of(sub->source, "emitter");

    for (sub->target = 0; sub->target < scene->emitters.count; sub->target++)
        if (string_equal(scene->emitters.items[sub->target].name, sub->emitter))
            return scene->emitters.items[sub->target].pool.count == 0 ||
                   FAIL_AT(error, place,
                           "the emitter '%s' has a fixed 'pool', so it cannot be a sub-emitter; remove its pool",
                           sub->emitter);

    for (size_t i = 0; i < scene->emitters.count; i++)
        suggestion_offer(&suggestion, scene->emitters.items[i].name);
    if (suggestion.best != NULL)
        return FAIL_AT(error, place, "no emitter is named '%s'; did you mean '%s'?", sub->emitter, suggestion.best);
    return FAIL_AT(error, place, "no emitter is named '%s'; add it to 'emitters'", sub->emitter);
}

typedef enum { UNSEEN, ON_PATH, PLACED } Visit;

typedef struct {
    const Scene *scene;
    Visit *visits;
    size_t *order;
    size_t unplaced; /* `order` fills from its end */
    Error *error;
} Walk;

static bool place_emitter(Walk *walk, size_t index)
{
    const Emitter *emitter = &walk->scene->emitters.items[index];

    walk->visits[index] = ON_PATH;
    for (size_t i = 0; i < emitter->sub_emitters.count; i++) {
        SubEmitter *sub = (SubEmitter *)&emitter->sub_emitters.items[i];

        if (!find_target(walk->scene, sub, walk->error))
            return false;
        if (walk->visits[sub->target] == ON_PATH)
            return FAIL_AT(walk->error, node_place_of(sub->source, "emitter"),
                           "a cycle of sub-emitters: '%s' leads back to '%s', so births would never end; copy the "
                           "emitter for each generation",
                           emitter->name, sub->emitter);
        if (walk->visits[sub->target] == UNSEEN && !place_emitter(walk, sub->target))
            return false;
    }
    walk->visits[index] = PLACED;
    walk->order[--walk->unplaced] = index;
    return true;
}

/* Resolves the sub-emitters' names, refuses cycles and sets `parents_first`. */
static bool link_emitters(const FieldReader *reader, Scene *scene)
{
    size_t count = scene->emitters.count;
    Walk walk = {scene, arena_allocate(reader->arena, count, sizeof(Visit)),
                 arena_allocate(reader->arena, count, sizeof(size_t)), count, reader->error};

    scene->parents_first = walk.order;
    for (size_t i = 0; i < count; i++)
        if (walk.visits[i] == UNSEEN && !place_emitter(&walk, i))
            return false;
    return true;
}

/* The limits on a scene's steps and particles. */

static bool check_length(const Scene *scene, const Workload *least, Error *error)
{
    const char *blamed = scene->loop                               ? "loop"
                         : least->warm_up_steps > least->steps / 2 ? "warmup"
                         : GIVEN(scene, "frames")                  ? "frames"
                                                                   : "duration";

    if (least->seconds > LIMIT_SECONDS)
        return FAIL_AT(error, node_place_of(scene->source, blamed),
                       "the scene runs for %.0f seconds with its warm-up, past the limit of %d; shorten it",
                       least->seconds, LIMIT_SECONDS);
    if (least->steps > LIMIT_STEPS)
        return FAIL_AT(error, node_place_of(scene->source, GIVEN(scene, "step_rate") ? "step_rate" : blamed),
                       "the scene takes %.0f steps, past the limit of %d; lower 'step_rate', 'warmup' or 'frames'",
                       least->steps, LIMIT_STEPS);
    return true;
}

static bool exceeds(Tally tally, int limit)
{
    return tally.amount > limit * LEAST_ESTIMATE_ERROR;
}

static bool fail_tally(Tally tally, int limit, const char *what, const char *remedy, Error *error)
{
    return FAIL_AT(error, tally.key->place,
                   "with this '%s' of '%s' the scene has %.0f %s at once, past the limit of %d; %s", tally.key->key,
                   tally.emitter->name, tally.amount, what, limit, remedy);
}

/* By the least estimate, so that no scene that fits is refused. The simulation checks the true count as it runs. */
static bool check_budget(const Scene *scene, Error *error)
{
    Workload least = scene_workload(scene, ESTIMATE_LEAST);

    if (!check_length(scene, &least, error))
        return false;
    if (exceeds(least.particles, LIMIT_PARTICLES))
        return fail_tally(least.particles, LIMIT_PARTICLES, "particles", tally_remedy(least.particles), error);
    if (exceeds(least.trail_points, LIMIT_TRAIL_POINTS))
        return fail_tally(least.trail_points, LIMIT_TRAIL_POINTS, "trail points", "lower it or the trail's 'points'",
                          error);
    return true;
}

/* What is filled in, and the order of all the checks. */

static bool name_emitters(const FieldReader *reader, const Scene *scene)
{
    Emitter *emitters = (Emitter *)scene->emitters.items;

    for (size_t i = 0; i < scene->emitters.count; i++) {
        if (emitters[i].name == NULL)
            emitters[i].name = arena_adopt(reader->arena, string_printf("emitter%zu", i));
        for (size_t j = 0; j < i; j++)
            if (string_equal(emitters[i].name, emitters[j].name))
                return FAIL_AT(reader->error, node_place_of(emitters[i].source, "name"),
                               "the emitter on line %d is also named '%s'; rename one", emitters[j].source->place.line,
                               emitters[i].name);
    }
    return true;
}

static bool count_frames(Scene *scene, Error *error)
{
    const double slack = 1e-6; /* of a frame, for a duration that is whole frames but for rounding */
    double frames = maths_max(ceil(scene->duration * scene->fps.numerator / scene->fps.denominator - slack), 1);
    Place place = node_place_of(scene->source, "duration");

    if (frames > LIMIT_FRAMES)
        return FAIL_AT(error, place, "'duration' comes to %.0f frames, past the limit of %d; shorten it or lower 'fps'",
                       frames, LIMIT_FRAMES);
    scene->frames = (int)frames;
    return true;
}

/* For `life: scene`. In a loop, a burst's particle then dies at the very moment that the next period's is born. */
static void fill_in_lives(const Scene *scene)
{
    Emitter *emitters = (Emitter *)scene->emitters.items;
    double length = (double)scene->frames * scene->fps.denominator / scene->fps.numerator;

    for (size_t i = 0; i < scene->emitters.count; i++) {
        Emitter *emitter = &emitters[i];
        const Node *life = node_get(emitter->source, "life");
        if (life == NULL || !string_equal(life->text, "scene"))
            continue;

        emitter->life.min = emitter->life.max = emitter->life.mean =
            maths_max(scene->loop ? length : scene->warmup + length - emitter->start, 0.001);
        emitter->stays = emitter->clip == PLAYS_ALWAYS && emitter->bursts.count > 0 && emitter->rate.max == 0 &&
                         emitter->rate_over_distance == 0 && emitter->sub_emitters.count == 0;
    }
}

bool scene_finish(const FieldReader *reader, void *record)
{
    Scene *scene = record;

    if (GIVEN(scene, "duration") && !GIVEN(scene, "frames") && !count_frames(scene, reader->error))
        return false;
    if (scene->emitters.count == 0 && scene->pipeline.passes.count == 0)
        return FAIL_AT(reader->error, node_place_of(scene->source, "emitters"),
                       "%s; add an emitter, such as {rate: 100, speed: 1}",
                       GIVEN(scene, "emitters") ? "'emitters' is empty" : "this scene needs 'emitters' or 'passes'");
    if (scene->hdr.enabled && scene->precision == PRECISION_8BIT)
        return FAIL_AT(reader->error, node_place_of(scene->source, "precision"),
                       "'hdr' needs more than 8 bits; remove one of the two keys");
    if (maths_max(scene->size.width, scene->size.height) * scene->supersample > LIMIT_CANVAS_SIDE)
        return FAIL_AT(reader->error, node_place_of(scene->source, "supersample"),
                       "'size' times 'supersample' is past the limit of %d a side; lower one", LIMIT_CANVAS_SIDE);
    for (size_t i = 0; i < scene->test.frames.count; i++)
        if (scene->test.frames.items[i] >= scene->frames && !scene->is_generated &&
            !node_is_override(node_get(scene->source, "frames"))) /* --frames may cut them off */
            return FAIL_AT(reader->error, node_place_of(scene->test.source, "frames"),
                           "frame %d is past the last, %d; pick goldens within the scene's frames",
                           scene->test.frames.items[i], scene->frames - 1);
    fill_in_lives(scene);
    scene_put_sprites_in_pixels(scene);
    return name_emitters(reader, scene) && link_emitters(reader, scene) && scene_check_passes(reader, scene) &&
           scene_check_transforms(scene, reader->error) && scene_check_gas(scene, reader->error) &&
           (!scene->loop || scene_check_loop(scene, reader->error)) && check_budget(scene, reader->error);
}
