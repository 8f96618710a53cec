/* The rules between an emitter's keys. */
#include "scene/rules/gas_rules.h"
#include "scene/rules/rules.h"
#include "scene/rules/rules_counting.h"
#include "scene/rules/rules_primitive.h"
#include "scene/rules/shader_complete.h"

static bool check_stateless(const Emitter *emitter, Error *error)
{
    const char *reason = "needs stepping, which a stateless emitter does not do; remove it or `stateless`";

    if (!rules_refuse_keys(emitter->source, KEYS("path", "sub_emitters"), reason, error) ||
        !rules_refuse_keys(emitter->over_life.source, KEYS("speed"), reason, error) ||
        !rules_refuse_keys(emitter->tween.source, KEYS("speed", "turn"), reason, error) ||
        !rules_refuse_keys(emitter->death.source, KEYS("outside", "leaves_view"), reason, error))
        return false;
    if (emitter_has_trail(emitter))
        return FAIL_AT(error, node_place_of(emitter->source, "primitive"), "'primitive: trail' %s", reason);

    for (size_t i = 0; i < emitter->colliders.count; i++)
        if (emitter->colliders.items[i].response != RESPONSE_NONE)
            return rules_refuse_keys(emitter->source, KEYS("colliders"), reason, error);

    for (size_t i = 0; i < emitter->forces.count; i++) {
        const Force *force = &emitter->forces.items[i];

        if (force->type != FORCE_GRAVITY && force->type != FORCE_DRAG)
            return FAIL_AT(error, force->source->place, "the force '%s' %s", node_get(force->source, "type")->text,
                           reason);
        if (!rules_refuse_keys(force->source, KEYS("quadratic", "over_life"), reason, error))
            return false;
    }
    return true;
}

static bool check_primitive(const Emitter *emitter, Error *error)
{
    const Node *map = emitter->source;

    return (emitter->primitive == PRIMITIVE_QUAD || emitter->facing.type == FACING_CAMERA ||
            (emitter_is_mesh(emitter) && emitter->facing.type == FACING_PLANE) ||
            rules_refuse_keys(map, KEYS("facing"), "needs `primitive: quad`; set that or remove it", error)) &&
           (emitter_is_mesh(emitter) ||
            rules_refuse_keys(map, KEYS("mesh"), "needs `primitive: mesh`; set that or remove it", error)) &&
           (emitter->primitive == PRIMITIVE_BEAM ||
            rules_refuse_keys(map, KEYS("beam"), "needs `primitive: beam`; set that or remove it", error)) &&
           (emitter->primitive == PRIMITIVE_STREAK ||
            rules_refuse_keys(map, KEYS("stretch"), "needs `primitive: streak`; set that or remove it", error)) &&
           (emitter_has_trail(emitter) ||
            rules_refuse_keys(map, KEYS("trail"), "needs `primitive: trail`; set that or remove it", error));
}

#define NEEDS_PREMULTIPLIED                                                                                            \
    "needs premultiplied colours; remove it, or `premultiply: false` and `premultiply_color: false`"

static bool check_materials(const Emitter *emitter, Error *error)
{
    const Node *map = emitter->source;

    if (shader_is_given(&emitter->shader))
        return true;
    if (emitter_distorts(emitter))
        return rules_refuse_keys(map, KEYS("passes"),
                                 "work on what the emitter draws, and with 'distort' it draws nothing; remove one",
                                 error);
    return (emitter->sprite.premultiply && emitter->blend.premultiply_color) ||
           (rules_refuse_keys(map, KEYS("ramp"), NEEDS_PREMULTIPLIED, error) &&
            rules_refuse_keys(emitter->sprite.source, KEYS("background"), NEEDS_PREMULTIPLIED, error) &&
            rules_refuse_keys(emitter->dissolve.source, KEYS("edge"), NEEDS_PREMULTIPLIED, error));
}

bool emitter_finish(const FieldReader *reader, void *record)
{
    Emitter *emitter = record;
    Error *error = reader->error;

    if (!shader_complete(reader, &emitter->shader, false))
        return false;
    if (!GIVEN(&emitter->sprite, "premultiply") && emitter->shader.alpha_in_use != SHADER_ALPHA_PREMULTIPLIED)
        emitter->sprite.premultiply = false;
    if (emitter_is_mesh(emitter) && !GIVEN(emitter, "sprite"))
        emitter->sprite.shape = SPRITE_SQUARE;
    if (emitter->feeds.enabled)
        emitter_finish_feeding(emitter);
    if (!GIVEN(emitter, "duration"))
        emitter->duration = HUGE_VAL;
    if (!GIVEN(&emitter->trail, "mapping"))
        emitter->trail.mapping = emitter_has_long_picture(emitter) ? TRAIL_STRETCHED : TRAIL_CAPPED;

    if (emitter->life.max <= 0)
        return FAIL_AT(error, node_place_of(emitter->source, "life"),
                       "'life' is 0, so no particle is ever alive; make it above 0");
    if (emitter->pool.count > 0 && emitter->life.min < 0.001)
        return FAIL_AT(error, node_place_of(emitter->source, "life"),
                       "a pool's particles would be born again without pause; keep 'life' at 0.001 or more");
    if (emitter->pool.count > 0 &&
        !rules_refuse_keys(emitter->source, KEYS("rate", "rate_over_distance", "bursts", "max_alive", "life_over_time"),
                           "does not go with 'pool', which fixes the particles; remove one", error))
        return false;
    if (!emitter_finish_counting(reader, emitter))
        return false;
    if (emitter->clip != PLAYS_ALWAYS && !emitter_counts_steps(emitter) &&
        !rules_refuse_keys(emitter->source, KEYS("pool", "max_alive"),
                           "does not go with 'clip', which plays once; remove one", error))
        return false;
    return check_primitive(emitter, error) && check_materials(emitter, error) &&
           emitter_finish_primitive(reader, emitter) && (!emitter->stateless || check_stateless(emitter, error));
}
