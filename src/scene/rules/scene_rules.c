#include "scene/rules/rules.h"

#include "scene/rules/gas_rules.h"
#include "scene/rules/rules_transform.h"

bool rules_refuse_keys(const Node *map, const char *const *keys, const char *reason, Error *error)
{
    for (; *keys != NULL; keys++)
        if (node_get(map, *keys) != NULL)
            return FAIL_AT(error, node_get(map, *keys)->key_place, "'%s' %s", *keys, reason);
    return true;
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

/* For `life: scene`. In a loop, a burst's particle then gives way to its twin at the very moment that it dies. */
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
    return name_emitters(reader, scene) && scene_link_emitters(reader, scene) && scene_check_passes(reader, scene) &&
           scene_check_transforms(scene, reader->error) && scene_check_gas(scene, reader->error) &&
           (!scene->loop || scene_check_loop(scene, reader->error)) && scene_check_budget(scene, reader->error);
}
