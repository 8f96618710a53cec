#include "scene/rules/rules_transform.h"

#include "scene/fields/field.h"

double emitter_sprite_turn(const Emitter *emitter)
{
    const double parallel = 0.9999; /* the cosine of a little under a degree */
    const Facing *facing = &emitter->facing;
    Vec3 normal = facing->type == FACING_PLANE ? vec3_unit(facing->axis) : vec3_unit_axis(2);
    double along = vec3_dot(normal, vec3_unit(emitter->transform.axis));

    return facing->type == FACING_AXIS || fabs(along) < parallel ? 0 : copysign(1, along);
}

static void warn_of_local(Scene *scene, const Emitter *emitter)
{
    const Transform *transform = &emitter->transform;
    bool has_own_facing =
        emitter_is_mesh(emitter) ? emitter->align != ALIGN_NONE : emitter->facing.type != FACING_CAMERA;

    if (emitter->inherit_velocity != 0)
        string_list_warn(&scene->warnings, node_place_of(emitter->source, "inherit_velocity"),
                         "in local space particles already move with the emitter, so 'inherit_velocity' has no effect; "
                         "remove it or `space`");
    if (scene_feeds_emitter(scene, emitter) && curve_least(&transform->scale) < 0.1 * curve_peak(&transform->scale))
        string_list_warn(&scene->warnings, node_place_of(transform->source, "scale"),
                         "a particle that a parent gives birth to while this scale is small is flung far away as it "
                         "grows; use `over_life: {size: ...}`, or remove `space`");
    if (emitter->visible && has_own_facing && !emitter_tumbles(emitter) && transform_turns(transform) &&
        emitter_sprite_turn(emitter) == 0)
        string_list_warn(&scene->warnings, node_place_of(transform->source, "rotation"),
                         "the particles of '%s' go round with this, but keep facing the same way; to turn them too, "
                         "give them `facing: {type: plane}` with the transform's 'axis' as its 'normal'",
                         emitter->name);
}

/* Solids are drawn once for the whole scene, in the world's axes. */
static bool check_local_colliders(const Emitter *emitter, Error *error)
{
    FOR_EACH (const Collider, collider, &emitter->colliders)
        if (collider->draw != DRAW_NONE && collider->response != RESPONSE_NONE)
            return FAIL_AT(error, node_place_of(collider->source, "draw"),
                           "with `space: local` a collider moves with the emitter, but 'draw' shows it fixed in the "
                           "world; remove one, or make it scenery with `response: none`");
    return true;
}

bool scene_check_transforms(Scene *scene, Error *error)
{
    FOR_EACH (const Emitter, emitter, &scene->emitters) {
        const Transform *transform = &emitter->transform;

        if (GIVEN(transform, "axis") && !GIVEN(transform, "rotation"))
            string_list_warn(&scene->warnings, node_place_of(transform->source, "axis"),
                             "'axis' has no effect without a 'rotation'; add one, or remove it");
        if (emitter->rate_over_distance > 0 && curve_is_constant(&emitter->position) && transform->source != NULL)
            string_list_warn(&scene->warnings, node_place_of(emitter->source, "rate_over_distance"),
                             "'rate_over_distance' counts the travel of 'position', not the turning, so it has no "
                             "effect here; use 'rate'");
        if (emitter->space != SPACE_LOCAL)
            continue;
        if (!check_local_colliders(emitter, error))
            return false;
        warn_of_local(scene, emitter);
    }
    return true;
}
