/* What is refused, and what is warned of, among the keys of sprites and materials. */
#include "support.h"

static const char *const REFUSED[][2] = {
    {"sprite: {shape: star, thickness: 0.2}", "'thickness' needs the `shape` disc, ring, polygon or spike"},
    {"sprite: {shape: ring, sides: 5}", "'sides' is a key of `shape: polygon`"},
    {"sprite: {shape: spike, arc: 90}", "a spike is straight"},
    {"sprite: poligon", "polygon"},
    {"dissolve: {texture: testnoise, noise: 3}", "'noise' describes the built-in noise"},
    {"dissolve: {noise: 0.2}", "at least 1"},
    {"dissolve: {roughness: 0.2}", "'roughness' roughens a 'sweep'"},
    {"dissolve: {sweep: [0, 0, 1]}", "give it two numbers"},
    {"ramp: [black, red], blend: {premultiply_color: false}", "'ramp' needs premultiplied colours"},
    {"primitive: beam, death: {leaves_view: true}", "not a whole beam"},
    {"clip: intro, pool: 3", "does not go with 'clip'"},
    {"distort: 1, passes: [{type: blur}]", "with 'distort' it draws nothing"},
};

TEST_EACH(a_key_that_cannot_work_is_refused, REFUSED)
{
    const char *message = refusal_of(text_of("emitters:\n- {%s}", REFUSED[_i][0]));

    EXPECT_CONTAINS(message, "scene.yaml:2:");
    EXPECT_CONTAINS(message, REFUSED[_i][1]);
}

/* The key, an emitter where it is idle, and one where it is not. */
static const char *const IDLE[][3] = {
    {"scroll", "sprite: polygon, scroll: [1, 0]", "sprite: star, scroll: [1, 0]"},
    {"tiles", "sprite: {shape: spike, tiles: 2}", "sprite: {shape: spike, tiles: 2, texture: testcard}"},
    {"monochrome", "sprite: {shape: star, monochrome: true}", "sprite: {shape: flame, monochrome: true}"},
    {"scroll", "dissolve: {sweep: [1, 0], scroll: [1, 0]}", "dissolve: {sweep: [1, 0], noise: 2, scroll: [1, 0]}"},
    {"ramp", "}, {distort: 1, ramp: [red, blue]", "ramp: [red, blue]"},
    {"dissolve", "dissolve: true, shader: {fragment: {text: a}}",
     "dissolve: true, shader: {fragment: {text: a}, attributes: {a: dissolve}}"},
    {"tumble", "primitive: point, tumble: 90", "tumble: 90"},
    {"tumble_axis", "tumble_axis: [0, 1, 0]", "tumble: 90, tumble_axis: [0, 1, 0]"},
    {"pivot", "primitive: trail, sprite: {pivot: [0, 1]}", "primitive: streak, sprite: {pivot: [0, 1]}"},
    {"spin", "primitive: streak, spin: 90", "primitive: point, spin: 90"},
    {"height", "primitive: trail, height: 1", "primitive: streak, height: 1"},
    {"rate_over_time", "rate_over_time: 2", "rate: 1, rate_over_time: 2"},
    {"rotation", "transform: {rotation: 30}", "transform: {rotation: 30}, space: local"},
    {"mirror", "primitive: mesh, sprite: {shape: square, mirror: x}",
     "primitive: mesh, sprite: {shape: testcard, mirror: x}"},
    {"arc_start", "sprite: {shape: polygon, arc_start: 90}", "sprite: {shape: polygon, arc: 90, arc_start: 90}"},
    {"spread", "primitive: beam, spread: 9", "primitive: beam, beam: {length: 1}, spread: 9"},
    {"lean", "lean: outward", "speed: 1, spread: 10, lean: outward"},
    {"direction", "direction: all", "direction: all, speed: 1"},
    {"rate_over_distance", "rate_over_distance: 2", "rate_over_distance: 2, position: [[0, [0, 0]], [1, [1, 0]]]"},
};

TEST_EACH(a_key_with_no_effect_is_warned_of, IDLE)
{
    const Scene *idle = scene_of("emitters:\n  [{%s}]", IDLE[_i][1]);

    EXPECT(idle->warnings.count == 1);
    EXPECT_CONTAINS(idle->warnings.items[0], "scene.yaml:2:");
    EXPECT_CONTAINS(idle->warnings.items[0], text_of("'%s' has no effect", IDLE[_i][0]));
    EXPECT(scene_of("emitters:\n  [{%s}]", IDLE[_i][2])->warnings.count == 0);
}

/* Keys, and what the warning about them says; the loop lasts 2 s. */
static const char *const SCROLLING[][2] = {
    {"scroll: [-1.3, 0]", "goes round 2.6 times in the loop, so it jumps at the join; change -1.3 to -1.5"},
    {"dissolve: {amount: 0.5, scroll: [1, 0.1]}", "change 0.1 to 0.5"},
    {"scroll: [-1.5, 0.5]", NULL},
    {"scroll: [0.3, 0], over_life: {opacity: [0, 1, 0]}", NULL},
    {"dissolve: {scroll: [0.3, 0]}", NULL},
};

TEST_EACH(a_scroll_that_jumps_in_a_loop_is_warned_of, SCROLLING)
{
    const Scene *scene =
        scene_of("{loop: true, frames: 60, emitters: [{bursts: [{count: 1}], life: scene, %s}]}", SCROLLING[_i][0]);

    EXPECT(scene->warnings.count == (SCROLLING[_i][1] != NULL));
    if (SCROLLING[_i][1] != NULL)
        EXPECT_CONTAINS(scene->warnings.items[0], SCROLLING[_i][1]);
}
