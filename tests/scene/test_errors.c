#include "support.h"

#define WITH(keys) "emitters:\n  - {" keys "}"

/* The YAML, where the message must point, and what it must say. */
static const char *const MISTAKES[][3] = {
    {"", "1:1", "holds no scene"},
    {"[1, 2]", "1:1", "not a scene"},
    {WITH("cycle: {delay: 1}"), "2:13", "needs 'duration'"},
    {WITH("min_alive: 2, counting: smooth"), "2:6", "'min_alive' is counted in steps"},
    {WITH("pool: 3, counting: steps"), "2:6", "'pool' does not go with births that are counted"},
    {WITH("life_over_time: 2, cycle: {duration: 1, life: 3}"), "2:6", "whose lives pass the emitter's 'life'"},
    {WITH("life: scene, cycle: {duration: 1}"), "2:12", "give the life in seconds"},
    {"frames: 3", "1:1", "needs 'emitters'"},
    {"emiters: []", "1:1", "did you mean 'emitters'?"},
    {"emitters: []", "1:11", "'emitters' is empty"},
    {"emitters: {rate: 1}", "1:11", "a list, with '- '"},
    {"version: 2\nnew_key: 1\nemitters: [{}]", "1:10", "upgrade emberbake"},
    {"frames: 1\nframes: 2", "2:1", "repeated from line 1"},
    {"emitters:\n\t- rate: 1", "2:1", "a tab"},
    {"background: #ff8800\nemitters: [{}]", "1:1", "unquoted #"},
    {"emitters: [{color: #ff8800}]\n", "1:1", "unquoted #"},
    {"emitters:\n  - size: 0,5", "2:11", "decimal point"},
    {"emitters: [{}]\n---\nemitters: [{}]", "3:1", "second document"},
    {"emitters: *nowhere", "1:11", "no anchor"},
    {"frames: 2.5\nemitters: [{}]", "1:9", "a whole number"},
    {"fps: 30/0\nemitters: [{}]", "1:6", "30000/1001"},
    {"size: [9000, 1]\nemitters: [{}]", "1:8", "1 to 8192"},
    {"warmup: 80000\nstep_rate: 1000\nemitters: [{}]", "2:12", "steps, past the limit"},
    {"test: {frames: [60]}\nframes: 60\nemitters: [{}]", "1:16", "past the last"},
    {"camera: {fov: 40}\nemitters: [{}]", "1:10", "in camera of type orthographic"},
    {"camera: {type: perspective, target: [0, 1, 5]}\nemitters: [{}]", "1:37", "looks nowhere"},
    {"hdr: true\nprecision: 8bit\nemitters: [{}]", "2:12", "more than 8 bits"},
    {"emitters:\n  - name: a\n  - name: a", "3:11", "line 2 is also named 'a'"},
    {WITH("size: 0,5"), "2:14", "decimal comma"},
    {WITH("rate:5"), "2:6", "space after the colon"},
    {WITH("colour: red"), "2:6", "did you mean 'color'?"},
    {WITH("gravity: [0, -9]"), "2:6", "did you mean forces: [{type: gravity, ...}]?"},
    {WITH("texture: a.png"), "2:6", "did you mean sprite: {texture: ...}?"},
    {WITH("sprite: a.png"), "2:14", "write {texture: a.png}"},
    {WITH("direction: up"), "2:17", "a vector such as [0, 1], an angle"},
    {"duration: 9000\nemitters: [{}]", "1:11", "270000 frames, past the limit"},
    {WITH("rate: -1"), "2:12", "it must be 0 or more"},
    {WITH("rate: fast"), "2:12", "cannot be 'fast'"},
    {WITH("rate: .nan"), "2:12", "NaN"},
    {WITH("rate: 1e9"), "2:12", "past the limit of 20000000"},
    {WITH("bursts: [{count: 30000000}]"), "2:23", "0 to 20000000"},
    {WITH("life: 0"), "2:12", "above 0"},
    {WITH("life: {min: 2, max: 1}"), "2:12", "swap them"},
    {WITH("life: {min: 2}"), "2:12", "{mean: 1.5, variance: 0.5}"},
    {WITH("mass: {mean: 1, variance: 1}"), "2:12", "as low as 0"},
    {WITH("blend: aditive"), "2:13", "did you mean 'additive'?"},
    {WITH("blend: {source: one}"), "2:13", "both 'source' and 'destination'"},
    {WITH("color: [255, 128, 0]"), "2:13", "divide each by 255, or write \"#ff8000\""},
    {WITH("over_life: {color: [[255, 0, 9, 0.5], red]}"), "2:26", "write \"#ff000980\""},
    {WITH("color: [1.5, 0, 0]"), "2:14", "0 to 1"},
    {WITH("color: \"rgb(255, 128, 0)\""), "2:13", "write \"#ff8000\""},
    {WITH("color: purpel"), "2:13", "did you mean 'purple'?"},
    {"{\n  // note\n  \"emitters\": [{}]\n}", "2:3", "JSON has no comments"},
    {"{\"emitters\": [{\"rate\": 1 /* note */}]}", "1:26", "JSON has no comments"},
    {"// note\nemitters: [{}]", "1:1", "do not start a comment"},
    {"frames: 3 // note\nemitters: [{}]", "1:9", "do not start a comment"},
    {"frames: 3\n=======\nemitters: [{}]", "2:1", "a merge conflict"},
    {"background_image: \"art\\sky.png\"", "1:23", "write forward slashes"},
    {"{\"warmup\": null, \"emitters\": [{}]}", "1:2", "'warmup' is null"},
    {WITH("$schema: a"), "2:6", "unknown key '$schema'"},
    {WITH("sprite: a.JPG"), "2:14", "write {texture: a.JPG}"},
    {WITH("color: \"#ff88\"x"), "2:20", "not valid YAML"},
    {WITH("direction: [0, 0, 0]"), "2:17", "points nowhere"},
    {WITH("position: [1]"), "2:16", "[x, y] or [x, y, z]"},
    {WITH("over_life: {size: [[0.5, 1], [0.2, 1]]}"), "2:35", "go backwards"},
    {WITH("sprite: {texture: nowhere.png}"), "2:24", "nowhere.png: cannot open"},
    {WITH("shape: {type: disc, size: 1}"), "2:26", "shape of type disc"},
    {WITH("colliders: [{type: plane, normal: [0, 0, 0]}]"), "2:40", "points nowhere"},
    {WITH("forces: [{acceleration: [0, 1]}]"), "2:15", "needs 'type'"},
    {WITH("pool: 5, rate: 1"), "2:15", "does not go with 'pool'"},
    {WITH("name: a, sub_emitters: [{emitter: b, when: death}]"), "2:40", "no emitter is named 'b'"},
    {WITH("name: a, sub_emitters: [{emitter: a, when: death}]"), "2:40", "a cycle"},
    {"emitters:\n  - {name: a, sub_emitters: [{emitter: b, when: death}]}\n  - {name: b, sub_emitters: [{emitter: a, "
     "when: birth}]}",
     "3:40", "'b' leads back to 'a'"},
    {"emitters:\n  - {name: a, bursts: [{count: 9000}], sub_emitters: [{emitter: b, when: birth, count: 9000}]}\n  - "
     "name: b",
     "2:88", "past the limit"},
    {"emitters:\n  - {name: a, rate: 500, sub_emitters: [{emitter: b, when: death, count: 300}]}\n"
     "  - {name: b, life: 0.2, sub_emitters: [{emitter: c, when: path, rate: 900, count: 2}]}\n  - name: c",
     "3:84", "with this 'count' of 'c' the scene has"},
    {"emitters: [{rate: 1.5e7}, {rate: 1e7}]", "1:19", "25000000 particles at once"},
    {WITH("rate: 1e9, max_alive: 9, delay: {min: 0, max: 1}"), "2:12", "make 'delay' constant"},
    {WITH("rate: 1e6, primitive: trail, trail: {points: 200}"), "2:12", "200000000 trail points"},
    {WITH("stateless: true, forces: [{type: curl}]"), "2:32", "the force 'curl' needs stepping"},
    {WITH("stateless: true, colliders: [{type: plane}]"), "2:23", "'colliders' needs stepping"},
    {WITH("stateless: true, over_life: {speed: 2}"), "2:35", "'speed' needs stepping"},
    {WITH("stretch: 1"), "2:6", "needs `primitive: streak`"},
    {WITH("max_alive: 5") "\nloop: true", "2:17", "'max_alive' cannot loop"},
    {WITH("forces: [separation]") "\nloop: true", "2:15", "'separation' cannot loop"},
    {WITH("position: [[0, [0, 0]], [1, [1, 0]]]") "\nloop: true", "2:16", "'position' cannot loop"},
    {WITH("bursts: [{time: 3, count: 1}]") "\nloop: true", "2:15", "burst cannot loop"},
};

TEST_EACH(a_mistake_is_named_with_its_place, MISTAKES)
{
    const char *message = refusal_of(MISTAKES[_i][0]);

    EXPECT_CONTAINS(message, text_of("scene.yaml:%s: ", MISTAKES[_i][1]));
    EXPECT_CONTAINS(message, MISTAKES[_i][2]);
}

TEST(aliases_cannot_grow_without_bound)
{
    Text yaml = {0};

    text_append(&yaml, "a0: &a0 [1, 1, 1, 1, 1, 1, 1, 1]\n");
    for (int i = 1; i < 20; i++)
        text_printf(&yaml, "a%d: &a%d [*a%d, *a%d, *a%d, *a%d]\n", i, i, i - 1, i - 1, i - 1, i - 1);
    EXPECT_CONTAINS(refusal_of(yaml.data), "with aliases expanded");
    text_free(&yaml);
}

TEST(nesting_is_limited)
{
    static char brackets[100000];

    memset(brackets, '[', sizeof brackets - 1);
    EXPECT_CONTAINS(refusal_of(brackets), "nested more than 32 deep");
}

/* The YAML, and its one warning; or NULL for none. */
static const char *const DOUBTS[][2] = {
    {WITH("sprite: {texture: six.png, flipbook: {grid: [4, 1]}}"), "2:50: warning: 4 x 1 cells do not divide"},
    {WITH("sprite: {texture: six.png, flipbook: {grid: [3, 1]}}"), NULL},
    {WITH("blend: multiply"), "2:13: warning: the blend of 'emitter0' depends on the colour behind it"},
    {WITH("blend: multiply") "\nbackground: white", NULL},
    {WITH("rate: 0.1") "\nloop: true",
     "2:12: warning: a loop holds a whole number of births, so 'emitter0' has a rate of 0.5,"},
    {WITH("rate: 10.1") "\nloop: true", NULL},
    {WITH("shader: {fragment: a.frag, uniforms: {tint: 1, tnit: 1}}"),
     "2:59: warning: neither shader has the name 'tnit'"},
    {WITH("") "\nframes: 3\nduration: 1", "4:11: warning: 'frames' is given too"},
};

TEST_EACH(what_is_probably_not_meant_gets_a_warning, DOUBTS)
{
    write_scratch_png("six.png", 6, 1, (uint8_t[24]){0});
    write_scratch_text("a.frag", "uniform float tint; // tnit");

    const StringList *warnings = &scene_of("%s", DOUBTS[_i][0])->warnings;
    EXPECT(warnings->count == (DOUBTS[_i][1] != NULL));
    if (DOUBTS[_i][1] != NULL)
        EXPECT_CONTAINS(warnings->items[0], DOUBTS[_i][1]);
}
