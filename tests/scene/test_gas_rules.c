#include "support.h"

static const char *const REFUSALS[][2] = {
    {"emitters: [{name: a, feeds: true}]", "'a' feeds a gas, and the scene has none; add `gas: true`"},
    {"emitters: [{forces: [gas]}]", "the force 'gas' needs a gas"},
    {"gas: true\nemitters: [{rate: 1}]", "nothing feeds this gas"},
    {"gas: {cells: 257}\nemitters: [{feeds: true}]", "264 x 264 x 264 cells, past the limit"},
    {"gas: true\nemitters: [{feeds: true}]\ntest: {cells: 300}", "304 x 304 x 304 cells"},
    {"gas: {size: [4, 4, 0.05]}\nemitters: [{feeds: true}]", "under two cells along z"},
    {"gas: {size: [4, 0, 4]}\nemitters: [{feeds: true}]", "this gas has no room"},
    {"gas: true\nemitters: [{feeds: true, size_unit: pixels}]", "needs its 'size' in units"},
    {"gas: true\nemitters: [{feeds: true, space: local, forces: [gas]}]", "cannot carry particles of `space: local`"},
    {"gas: true\nemitters: [{feeds: true}, {stateless: true, forces: [gas]}]", "the force 'gas' needs stepping"},
    {"loop: true\ngas: true\nemitters: [{forces: [gas], sub_emitters: [{emitter: b, when: death}]}, {name: b, feeds: "
     "true}]",
     "cannot loop: the gas would move 'b', which feeds it"},
};

TEST_EACH(what_cannot_work_with_gas_is_refused_by_name, REFUSALS)
{
    EXPECT_CONTAINS(refusal_of(REFUSALS[_i][0]), REFUSALS[_i][1]);
}

TEST(the_largest_grids_are_allowed)
{
    EXPECT(gas_cell_count(&scene_of("gas: {cells: 256}\nemitters: [{feeds: true}]")->gas) == 256 * 256 * 256);
    EXPECT(gas_cell_count(&scene_of("gas: {cells: 1024, size: [4, 2]}\nemitters: [{feeds: true}]")->gas) == 1024 * 512);
}

TEST(a_bare_feeder_is_an_unseen_fire_a_fifth_of_the_way_up_the_box)
{
    const Scene *scene =
        scene_of("gas: true\nemitters: [{feeds: true, position: [5, 1]}, {feeds: {smoke: 2}, sprite: disc}]");
    const Emitter *emitters = scene->emitters.items;

    EXPECT_NEAR(vec3_distance(scene->gas.center, (Vec3){5, 1 + 2 - 0.8, 0}), 0, 1e-12);
    EXPECT(!emitters[0].visible && emitters[0].feeds.fuel == 1 && emitters[0].feeds.heat == 1);
    EXPECT(emitters[1].visible && emitters[1].feeds.fuel == 0 && emitters[1].feeds.heat == 0);
}
