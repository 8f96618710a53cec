#include "scene/rules/rules_counting.h"

#include "scene/fields/assets.h"
#include "scene/rules/rules.h"

#include <float.h>

static void default_to(CycleValue *value, Varied own)
{
    if (!varied_is_given(&value->to))
        value->to = own;
}

static Varied constant(double value)
{
    return (Varied){value, value, -HUGE_VAL, HUGE_VAL, value, 0};
}

static bool finish_cycle(const FieldReader *reader, Emitter *emitter)
{
    Cycle *cycle = &emitter->cycle;
    const Node *life = node_get(emitter->source, "life");

    if (life != NULL && string_equal(life->text, "scene"))
        return FAIL_AT(reader->error, life->place, "`life: scene` does not go with 'cycle'; give the life in seconds");

    /* An imported effect may be given these by --set, so they are not refused. */
    if (cycle->head_start.source != NULL &&
        (emitter->sub_emitters.count > 0 || emitter->colliders.count > 0 || emitter_has_trail(emitter))) {
        string_list_warn(
            reader->assets->warnings, cycle->head_start.source->place,
            "'head_start' is left out: sub-emitters, colliders and trails would miss the part of each life "
            "that it skips");
        cycle->head_start.source = NULL;
        cycle->head_start.from = cycle->head_start.to = constant(0);
    }

    default_to(&cycle->rate, emitter->rate);
    default_to(&cycle->life, emitter->life);
    default_to(&cycle->head_start, constant(0));
    default_to(&cycle->width, constant(1));
    default_to(&cycle->height, constant(1));

    /* Loops, clips and estimates take the longest life to be `life` times the peak of `life_over_time`. */
    cycle->longest_life = cycle_value_peak(&cycle->life);
    cycle->outlives = cycle->longest_life > varied_at(&emitter->life, 1) + 1e-9;
    if (cycle->outlives)
        emitter->life_over_time.keys[0].value[0] = cycle->longest_life / varied_at(&emitter->life, 1);
    return !cycle->outlives ||
           rules_refuse_keys(
               emitter->source, KEYS("life_over_time"),
               "does not go with a 'cycle' whose lives pass the emitter's 'life'; raise that, or remove one",
               reader->error);
}

bool emitter_finish_counting(const FieldReader *reader, Emitter *emitter)
{
    if (!emitter_counts_steps(emitter) && GIVEN(emitter, "counting"))
        return rules_refuse_keys(emitter->source, KEYS("cycle", "min_alive"),
                                 "is counted in steps; remove it or `counting: smooth`", reader->error);
    if (!emitter_counts_steps(emitter) && (emitter_has_cycle(emitter) || emitter->min_alive > 0))
        emitter->counting = COUNTING_STEPS;
    if (!emitter_counts_steps(emitter))
        return true;

    if (!rules_refuse_keys(emitter->source, KEYS("pool"),
                           "does not go with births that are counted in steps, as 'counting', 'cycle' and 'min_alive' "
                           "ask; give it an emitter of its own",
                           reader->error) ||
        (emitter_has_cycle(emitter) && !finish_cycle(reader, emitter)))
        return false;

    /* Loops and clips ask the rate whether births go on, and here they may with none. */
    if (emitter->rate.max == 0)
        emitter->rate.max = DBL_MIN;
    return true;
}
