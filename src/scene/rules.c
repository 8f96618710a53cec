#include "scene/rules.h"

#include "scene/shader_complete.h"

bool rules_refuse_keys(const Node *map, const char *const *keys, const char *reason, Error *error)
{
    for (; *keys != NULL; keys++)
        if (node_get(map, *keys) != NULL)
            return FAIL_AT(error, node_get(map, *keys)->key_place, "'%s' %s", *keys, reason);
    return true;
}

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
           (emitter->primitive == PRIMITIVE_STREAK ||
            rules_refuse_keys(map, KEYS("stretch"), "needs `primitive: streak`; set that or remove it", error)) &&
           (emitter_has_trail(emitter) ||
            rules_refuse_keys(map, KEYS("trail"), "needs `primitive: trail`; set that or remove it", error));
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
    if (!GIVEN(&emitter->mesh, "back_faces"))
        emitter->mesh.back_faces = emitter->mesh.shape == MESH_PLANE;
    if (!GIVEN(emitter, "duration"))
        emitter->duration = HUGE_VAL;
    if (!GIVEN(&emitter->trail, "mapping"))
        emitter->trail.mapping = emitter->sprite.texture.path != NULL ? TRAIL_STRETCHED : TRAIL_CAPPED;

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
    return check_primitive(emitter, error) && (!emitter->stateless || check_stateless(emitter, error));
}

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
    return name_emitters(reader, scene) && scene_link_emitters(reader, scene) && scene_check_passes(reader, scene) &&
           (!scene->loop || scene_check_loop(scene, reader->error)) && scene_check_budget(scene, reader->error);
}
