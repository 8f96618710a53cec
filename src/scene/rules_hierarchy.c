/* Sub-emitters: who feeds whom, and how many particles that comes to. */
#include "scene/rules.h"
#include "scene/timeline.h"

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

bool scene_link_emitters(const FieldReader *reader, Scene *scene)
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

/* A low estimate, so that no scene that fits is refused; the simulation checks the true count as it runs. */
static double least_crowd(const Emitter *emitter, double run_seconds, const Node **cause)
{
    double window = maths_min(maths_min(varied_at(&emitter->life, 0), emitter->duration), run_seconds - emitter->start);
    double crowd = curve_is_constant(&emitter->rate_over_time) && curve_is_one(&emitter->life_over_time)
                       ? varied_at(&emitter->rate, 0) * curve_number(&emitter->rate_over_time, 0) * maths_max(window, 0)
                       : 0;

    *cause = node_get(emitter->source, emitter->pool.count > 0 ? "pool" : "rate");
    for (size_t i = 0; i < emitter->bursts.count; i++) {
        const Burst *burst = &emitter->bursts.items[i];
        double overlapping = burst->interval > 0 ? 1 + floor(maths_max(window - burst->time, 0) / burst->interval) : 1;
        double count =
            varied_at(&burst->count, 0) * (burst->times > 0 ? maths_min(overlapping, burst->times) : overlapping);

        if (count > crowd) {
            crowd = count;
            *cause = node_get(burst->source, "count");
        }
    }
    return crowd + emitter->pool.count;
}

static bool check_crowd(const Emitter *emitter, double crowd, const Node *cause, Error *error)
{
    if (emitter->max_alive > 0)
        crowd = maths_min(crowd, emitter->max_alive);
    if (crowd > LIMIT_PARTICLES)
        return FAIL_AT(
            error, cause->place,
            "this gives '%s' %.0f particles at once, past the limit of %d; lower it, shorten 'life' or set 'max_alive'",
            emitter->name, crowd, LIMIT_PARTICLES);
    if (emitter->primitive == PRIMITIVE_TRAIL && crowd * emitter->trail.points > LIMIT_TRAIL_POINTS)
        return FAIL_AT(
            error, cause->place,
            "this gives '%s' %.0f trail points at once, past the limit of %d; lower it or the trail's 'points'",
            emitter->name, crowd * emitter->trail.points, LIMIT_TRAIL_POINTS);
    return true;
}

static bool check_crowds(const Scene *scene, double run_seconds, Error *error)
{
    for (size_t i = 0; i < scene->emitters.count; i++) {
        const Emitter *emitter = &scene->emitters.items[i];
        const Node *cause = NULL;
        double crowd = least_crowd(emitter, run_seconds, &cause);

        if (cause != NULL && !check_crowd(emitter, crowd, cause, error))
            return false;

        for (size_t j = 0; j < emitter->sub_emitters.count; j++) {
            const SubEmitter *sub = &emitter->sub_emitters.items[j];
            const Emitter *child = &scene->emitters.items[sub->target];
            double overlap = maths_min(varied_at(&child->life, 0) / varied_at(&emitter->life, 1), 1);
            double parents = emitter->max_alive > 0 ? maths_min(crowd, emitter->max_alive) : crowd;

            if (sub->when != WHEN_COLLISION && sub->when != WHEN_PATH && GIVEN(sub, "count") &&
                !check_crowd(child, parents * overlap * sub->probability * varied_at(&sub->count, 0),
                             node_get(sub->source, "count"), error))
                return false;
        }
    }
    return true;
}

bool scene_check_budget(const Scene *scene, Error *error)
{
    Timeline timeline = timeline_of(scene);
    Ticks end = timeline_frame_time(&timeline, scene->frames - 1);
    const char *blamed = scene->loop                      ? "loop"
                         : timeline.first_frame > end / 2 ? "warmup"
                         : GIVEN(scene, "frames")         ? "frames"
                                                          : "duration";

    if (ticks_to_seconds(end) > LIMIT_SECONDS)
        return FAIL_AT(error, node_place_of(scene->source, blamed),
                       "the scene runs for %.0f seconds with its warm-up, past the limit of %d; shorten it",
                       ticks_to_seconds(end), LIMIT_SECONDS);
    if (end / timeline.step > LIMIT_STEPS)
        return FAIL_AT(error, node_place_of(scene->source, GIVEN(scene, "step_rate") ? "step_rate" : blamed),
                       "the scene takes %.0f steps, past the limit of %d; lower 'step_rate', 'warmup' or 'frames'",
                       end / timeline.step, LIMIT_STEPS);
    return check_crowds(scene, ticks_to_seconds(end), error);
}
