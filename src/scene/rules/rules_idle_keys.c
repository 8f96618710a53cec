#include "scene/rules/rules_idle_keys.h"

#include "scene/rules/rules.h"

static void warn(Scene *scene, const Node *map, const char *const *keys, const char *reason)
{
    for (; *keys != NULL; keys++)
        if (node_get(map, *keys) != NULL)
            string_list_warn(&scene->warnings, node_get(map, *keys)->key_place, "'%s' has no effect %s", *keys, reason);
}

/* The materials are part of the built-in shaders. A scene's own can read their numbers as sources. */
static void check_own_shader(Scene *scene, const Emitter *emitter)
{
    const char *reason = "with the emitter's own 'shader', which replaces the built-in materials; remove one";

    for (const char *const *key = KEYS("dissolve", "scroll", "distort"); *key != NULL; key++)
        if (!shader_has_source(&emitter->shader, *key))
            warn(scene, emitter->source, KEYS(*key), reason);
    warn(scene, emitter->source, KEYS("ramp"), reason);
    warn(scene, emitter->sprite.source, KEYS("tiles", "background"), reason);
    if (emitter->sprite.is_figure && !shader_has_source(&emitter->shader, "figure"))
        warn(scene, emitter->sprite.source, KEYS("shape"), reason);
}

static void check_sprite(Scene *scene, const Emitter *emitter)
{
    const Sprite *sprite = &emitter->sprite;
    bool has_texture = sprite->texture.path != NULL;
    bool has_color = has_texture || sprite->shape == SPRITE_FLAME || sprite->shape == SPRITE_PUFF ||
                     sprite->shape == SPRITE_TESTCARD;

    if (!has_texture && (sprite->is_figure || sprite->shape == SPRITE_SQUARE)) {
        warn(scene, emitter->source, KEYS("scroll"),
             "on a plain shape; give the sprite a 'texture', or move noise with the 'scroll' of a 'dissolve'");
        warn(scene, sprite->source, KEYS("tiles"), "on a plain shape; give the sprite a 'texture'");
    }
    if (sprite->is_figure && !GIVEN(sprite, "arc") && !GIVEN(sprite, "taper") && sprite->mapping == MAPPING_FLAT)
        warn(scene, sprite->source, KEYS("arc_start"),
             "without an 'arc' or a 'taper'; to turn a polygon, use 'rotation'");
    if (emitter_is_mesh(emitter) && !has_texture && sprite->shape == SPRITE_SQUARE && !sprite_has_pivot(sprite) &&
        !emitter->dissolve.enabled)
        warn(scene, sprite->source, KEYS("mirror"), "on a plain mesh: it mirrors the sprite, not the shape; remove it");
    if (!has_color)
        warn(scene, sprite->source, KEYS("monochrome"), "on a sprite that is white already; remove it");
    if (emitter->dissolve.enabled && emitter->dissolve.roughness == 0)
        warn(scene, emitter->dissolve.source, KEYS("scroll", "noise", "pattern", "octaves", "texture"),
             "on a plain sweep; give it a 'roughness' above 0");
}

static void check_distortion(Scene *scene, const Emitter *emitter)
{
    warn(scene, emitter->source, KEYS("ramp", "blend"),
         "with 'distort', which draws no colour; use a second emitter for that");
    warn(scene, emitter->dissolve.source, KEYS("edge"),
         "with 'distort', which draws no colour; use a second emitter for that");
}

static void check_turning(Scene *scene, const Emitter *emitter)
{
    bool follows_path = emitter_has_trail(emitter) || emitter->primitive == PRIMITIVE_STREAK;

    if (emitter->primitive != PRIMITIVE_QUAD && !emitter_is_mesh(emitter))
        warn(scene, emitter->source, KEYS("tumble"), "unless the primitive is a quad or a mesh; remove it");
    if (!emitter_tumbles(emitter))
        warn(scene, emitter->source, KEYS("tumble_axis"), "without 'tumble'; add that, in degrees a second");
    if (emitter_has_trail(emitter) || emitter->primitive == PRIMITIVE_BEAM)
        warn(scene, emitter->sprite.source, KEYS("pivot"), "on a trail or a beam; remove it");
    if (follows_path && !shader_is_given(&emitter->shader))
        warn(scene, emitter->source, KEYS("rotation", "spin", "align"),
             "on a streak or a trail, which lies along its motion; remove it");
    if (emitter_has_trail(emitter) && !shader_is_given(&emitter->shader))
        warn(scene, emitter->source, KEYS("height"), "on a trail, whose width is its 'size'; remove it");
}

static void check_births(Scene *scene, const Emitter *emitter)
{
    bool uses_direction = GIVEN(emitter, "speed") || GIVEN(emitter, "shape") || GIVEN(emitter, "align") ||
                          GIVEN(&emitter->beam, "length");

    if (!GIVEN(emitter, "rate") && !GIVEN(&emitter->cycle, "rate"))
        warn(scene, emitter->source, KEYS("rate_over_time"), "without a 'rate' to multiply; add one");
    if (emitter_has_cycle(emitter))
        warn(scene, emitter->source, KEYS("rate_interval"), "with a 'cycle', which draws the rate once for each round");
    if (!GIVEN(emitter, "shape"))
        warn(scene, emitter->cycle.source, KEYS("width", "height"), "without a 'shape' to stretch; add one");
    if (!GIVEN(emitter, "spread"))
        warn(scene, emitter->source, KEYS("spread_by", "lean"), "without a 'spread'; add one");
    if (!uses_direction)
        warn(scene, emitter->source, KEYS("direction", "spread"), "without a 'speed'; add one");
    if (emitter->space == SPACE_WORLD && !uses_direction && !GIVEN(emitter, "offset") && !GIVEN(emitter, "velocity") &&
        !GIVEN(emitter, "path") && emitter->primitive != PRIMITIVE_BEAM)
        warn(scene, emitter->transform.source, KEYS("rotation"),
             "on particles that stay where they are born; add `space: local` to turn them");
    if (!GIVEN(emitter, "position") && !GIVEN(emitter, "transform") && !scene_feeds_emitter(scene, emitter))
        warn(scene, emitter->source, KEYS("inherit_velocity", "rate_over_distance"),
             "on an emitter that stands still; make its 'position' a track");
}

void scene_find_idle_keys(Scene *scene)
{
    if (scene->is_generated)
        return; /* the user did not write its keys */
    FOR_EACH (const Emitter, emitter, &scene->emitters) {
        check_births(scene, emitter);
        if (!emitter->visible)
            continue;
        check_turning(scene, emitter);
        (shader_is_given(&emitter->shader) ? check_own_shader : check_sprite)(scene, emitter);
        if (emitter_distorts(emitter))
            check_distortion(scene, emitter);
    }
}
