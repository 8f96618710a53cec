/* The rules between an emitter's keys. */
#include "scene/rules/rules.h"

#include "scene/fields/assets.h"

#include <float.h>

/* Births that are counted in steps: `counting`, `min_alive` and `cycle`. */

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
    if (IS_PRESENT(&cycle->head_start) &&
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

static bool finish_counting(const FieldReader *reader, Emitter *emitter)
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

/* Beams and meshes: their defaults, what they cannot do, and their keys that have no effect. */

static void warn_of_idle_keys(const FieldReader *reader, const Node *map, const char *const *keys, const char *reason)
{
    for (; *keys != NULL; keys++)
        if (node_get(map, *keys) != NULL)
            string_list_warn(reader->assets->warnings, node_place_of(map, *keys), "'%s' has no effect %s", *keys,
                             reason);
}

static bool finish_beam(const FieldReader *reader, Emitter *emitter)
{
    Beam *beam = &emitter->beam;
    bool has_length = GIVEN(beam, "length");

    if (emitter->stateless)
        return FAIL_AT(reader->error, node_place_of(emitter->source, "primitive"),
                       "a stateless emitter's shader places only the particle, not a whole beam; remove `stateless`");
    if (emitter->death.leaves_view)
        return FAIL_AT(reader->error, node_place_of(emitter->death.source, "leaves_view"),
                       "'leaves_view' follows only the particle, not a whole beam; remove it, or use 'outside'");
    if (has_length && GIVEN(beam, "to"))
        return FAIL_AT(reader->error, node_place_of(beam->source, "length"),
                       "a beam has a 'to' or a 'length', not both; remove one");

    if (!GIVEN(beam, "mapping"))
        beam->mapping = emitter_has_long_picture(emitter) ? TRAIL_STRETCHED : TRAIL_CAPPED;
    if (has_length && emitter->align == ALIGN_NONE)
        emitter->align = ALIGN_LAUNCH;

    warn_of_idle_keys(reader, emitter->source, KEYS("height"), "on a beam, whose width is 'size'; remove it");
    if (!has_length && !shader_is_given(&emitter->shader))
        warn_of_idle_keys(reader, emitter->source, KEYS("rotation", "spin", "align"),
                          "on a beam that ends at 'to'; give the beam a 'length', or remove it");
    if (beam->jitter == 0)
        warn_of_idle_keys(reader, beam->source, beam->forks == 0 ? KEYS("detail", "redraw") : KEYS("detail"),
                          "on a straight beam; add 'jitter', or remove it");
    if (beam->forks == 0)
        warn_of_idle_keys(reader, beam->source, KEYS("fork_angle", "fork_length", "fork_width"),
                          "without 'forks'; add some, or remove it");
    return true;
}

/* Unlit, a solid is only an outline. Light is left off what glows, and off what the scene's own shader colours. */
static bool is_lit_by_default(const Emitter *emitter)
{
    return !shader_is_given(&emitter->shader) &&
           (emitter->mesh.shine > 0 || (emitter_writes_depth(emitter) && emitter->mesh.rim == 0 &&
                                        (emitter->mesh.shape.kind != MESH_PLANE || emitter_tumbles(emitter))));
}

static void finish_mesh(const FieldReader *reader, Emitter *emitter)
{
    MeshLook *mesh = &emitter->mesh;

    if (mesh->shape.file != NULL) {
        mesh->model = mesh->shape.file->model;
    } else if (!mesh_is_fragment(mesh)) {
        mesh->model = model_build(mesh);
        arena_adopt(reader->arena, mesh->model.vertices.items);
        arena_adopt(reader->arena, mesh->model.indices.items);
    }

    if (!GIVEN(emitter, "lit") && is_lit_by_default(emitter)) {
        emitter->lit.enabled = true;
        emitter->lit.shadow = 0;
    } else if (!emitter->lit.enabled && is_lit_by_default(emitter)) {
        emitter->lit.source = node_get(emitter->source, "lit"); /* `false` is no default here, so it must be written */
    }

    if (mesh_is_fragment(mesh) || mesh->shape.kind == MESH_FILE)
        warn_of_idle_keys(reader, mesh->source, KEYS("segments"), "on a rock, a shard or a file's model; remove it");
    if (mesh->shape.kind == MESH_PLANE)
        warn_of_idle_keys(reader, mesh->source, KEYS("depth"), "on a plane; remove it");
    if (!emitter->lit.enabled && emitter->visible && mesh->shine > 0)
        warn_of_idle_keys(reader, mesh->source, KEYS("shine"), "without light; set `lit: true`, or remove it");
}

static bool finish_primitive(const FieldReader *reader, Emitter *emitter)
{
    if (emitter_is_mesh(emitter))
        finish_mesh(reader, emitter);
    return emitter->primitive != PRIMITIVE_BEAM || finish_beam(reader, emitter);
}

/* The emitter as a whole. */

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

/* An emitter that feeds the gas is unseen unless it is given a look, and has another default size. */
static void finish_feeding(Emitter *emitter)
{
    static const char *const look_keys[] = {"visible", "sprite", "color", "blend", "primitive", "shader"};
    const double source_size = 0.6;
    bool has_look = false;

    for (size_t i = 0; i < COUNT_OF(look_keys); i++)
        has_look = has_look || GIVEN(emitter, look_keys[i]);
    emitter->visible = emitter->visible && has_look;
    if (!GIVEN(emitter, "size"))
        emitter->size.min = emitter->size.max = emitter->size.mean = source_size;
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
        finish_feeding(emitter);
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
    if (!finish_counting(reader, emitter))
        return false;
    if (emitter->clip != PLAYS_ALWAYS && !emitter_counts_steps(emitter) &&
        !rules_refuse_keys(emitter->source, KEYS("pool", "max_alive"),
                           "does not go with 'clip', which plays once; remove one", error))
        return false;
    return check_primitive(emitter, error) && check_materials(emitter, error) && finish_primitive(reader, emitter) &&
           (!emitter->stateless || check_stateless(emitter, error));
}

/* `transform` and `space`. These wait for the whole scene, since they ask which emitters have parents. */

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
        if (emitter->rate_over_distance > 0 && curve_is_constant(&emitter->position) && IS_PRESENT(transform))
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
