/* Sub-emitters: who feeds whom. */
#include "scene/rules/rules.h"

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
