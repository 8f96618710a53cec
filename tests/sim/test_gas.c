/* The gas against closed forms, and against sums that the tests work out from its fields. */
#include "sim/gas/solver.h"
#include "sim/simulation.h"
#include "support.h"

#define CALM "buoyancy: 0, turbulence: 0, swirl: 0, drag: 0, dissipation: 0"
#define PUFF "bursts: [{count: 1}], life: 0.001"

typedef struct {
    double mass, peak;
    Vec3 center;
} Blob;

static Blob blob_of(const Volume *volume, const float *values)
{
    Blob blob = {0};

    for (int z = 0; z < volume->size[2]; z++) {
        for (int y = 0; y < volume->size[1]; y++) {
            for (int x = 0; x < volume->size[0]; x++) {
                double value = values[volume_index(volume, x, y, z)];

                blob.mass += value;
                blob.peak = maths_max(blob.peak, value);
                blob.center = vec3_along(blob.center, volume_position(volume, x, y, z), value);
            }
        }
    }
    blob.center = vec3_scale(blob.center, 1 / blob.mass);
    blob.mass *= volume->cell * volume->cell * (volume->size[2] > 1 ? volume->cell : 1);
    return blob;
}

static Blob smoke_at(const Scene *scene, double seconds)
{
    const Volume *volume = &snapshot_at(scene, seconds)->gas;

    return blob_of(volume, volume->smoke);
}

static const struct {
    const char *size;
    double depth, ball; /* how far along z the wind goes, and what a ball of radius 0.5 holds, if it fades over 0.17 */
} SHAPES[] = {{"[4, 4, 4]", 1, TAU / 12 * (1 + 0.17 * 0.17)}, {"[4, 4]", 0, TAU / 8 * (1 + 0.17 * 0.17 / 3)}};

TEST_EACH(a_blob_in_a_uniform_wind_arrives_where_it_should_with_its_mass, SHAPES)
{
    const Scene *scene =
        scene_of("step_rate: 20\ngas: {center: [0, 0, 0], size: %s, cells: 40, wind: [1.7, 0.9, -0.6], " CALM
                 "}\nemitters: [{" PUFF ", position: [-1, -0.5, %g], size: 1, feeds: {smoke: 1, noise: 0}}]",
                 SHAPES[_i].size, 0.4 * SHAPES[_i].depth);
    Blob start = smoke_at(scene, 0);
    Blob end = smoke_at(scene, 1.03); /* between two steps */

    EXPECT_NEAR(start.mass / SHAPES[_i].ball, 1, 0.01);
    EXPECT_NEAR(end.mass / start.mass, 1, 0.005);
    EXPECT_NEAR(end.peak, 1, 0.01);
    EXPECT_NEAR(
        vec3_distance(end.center, (Vec3){-1 + 1.7 * 1.03, -0.5 + 0.9 * 1.03, (0.4 - 0.6 * 1.03) * SHAPES[_i].depth}), 0,
        0.01);
}

TEST(the_wind_carries_a_rider_within_the_gas_and_outside_it)
{
    const Snapshot *snapshot =
        snapshot_at(scene_of("gas: {cells: 16, wind: [3, 0, 1], " CALM "}\nemitters: [{" ONE
                             ", forces: [{type: gas, strength: 0.5}]}, {" ONE ", feeds: {smoke: 1}}]"),
                    2);

    EXPECT_VECTOR(snapshot->groups[0].particles.items[0].position, 3, 0, 1, 1e-4);
}

TEST(fuel_burns_heat_cools_and_smoke_thins_as_the_reference_says)
{
    const char *format = "gas: {size: [4, 4], cells: 16, buoyancy: 0, turbulence: 0, expansion: 0, %s}\n"
                         "emitters: [{" PUFF ", size: 2, feeds: {noise: 0, %s}}]";
    const Volume *burnt =
        &snapshot_at(scene_of(format, "burning: 2, cooling: 0, soot: 0.5, dissipation: 0", "fuel: 0.8"), 0.5)->gas;
    const Volume *cooled = &snapshot_at(scene_of(format, "cooling: 3, dissipation: 2", "heat: 2, smoke: 1"), 0.5)->gas;

    EXPECT_NEAR(blob_of(burnt, burnt->heat).peak, 0.8 * (1 - exp(-1)), 1e-4);
    EXPECT_NEAR(blob_of(burnt, burnt->smoke).peak, 0.4 * (1 - exp(-1)), 1e-4);
    EXPECT_NEAR(blob_of(cooled, cooled->heat).peak, 1 / (1.5 * exp(0.75) - 1), 1e-4);
    EXPECT_NEAR(blob_of(cooled, cooled->smoke).peak, exp(-1), 1e-4);
    EXPECT_NEAR(smoke_at(scene_of(format, "dissipation: 0, erosion: 0.6", "smoke: 1"), 0.5).peak, 0.7, 1e-4);
}

TEST_EACH(burning_multiplies_the_volume_by_the_exponential_of_the_expansion, SHAPES)
{
    const Scene *scene =
        scene_of("step_rate: 30\ngas: {center: [0, 0, 0], size: %s, cells: 40, expansion: 1, burning: 6, soot: 0, " CALM
                 "}\nemitters: [{" PUFF ", size: 1.4, feeds: {fuel: 1, smoke: 1, noise: 0}}]",
                 SHAPES[_i].size);

    EXPECT_NEAR(smoke_at(scene, 0.8).mass / smoke_at(scene, 0).mass / exp(1), 1, 0.1);
}

typedef struct {
    GasSolver solver;
    GasState state;
    Workers *workers;
} Tank;

static void free_tank(void *thing)
{
    Tank *tank = thing;

    gas_state_free(&tank->state, &tank->solver.domain);
    gas_solver_free(&tank->solver);
    workers_destroy(tank->workers);
    free(tank);
}

/* A hot jet, 0.8 wide, that points up from [0, -1.2, 0] for a second and a half. */
static const Tank *run_jet(const char *gas_keys, const char *colliders)
{
    const Scene *scene = scene_of("step_rate: 20\ngas: {center: [0, 0, 0], cells: 32, expansion: 0, %s}\n"
                                  "emitters: [{feeds: {smoke: 1, heat: 1, velocity: 1}, colliders: [%s]}]",
                                  gas_keys, colliders);
    GasSource source = {&scene->emitters.items[0].feeds,
                        {.position = {0, -1.2F, 0}, .velocity = {0, 3, 0}, .width = 0.8F, .color = {1, 1, 1, 1}}};
    Tank *tank = memory_allocate(1, sizeof *tank);
    Error error;

    tank->workers = workers_create(0);
    tank->solver = gas_solver_make(scene, tank->workers);
    tank->state = gas_state_make(&tank->solver.domain);
    at_test_end(free_tank, tank);
    for (int step = 0; step < 30; step++)
        REQUIRE(gas_solver_step(
                    &tank->solver, &tank->state,
                    &(GasStep){ticks_from_seconds(step / 20.0), ticks_from_seconds((step + 1) / 20.0), {&source, 1, 1}},
                    &error),
                "%s", error.message);
    return tank;
}

static const char *const JETS[][2] = {
    {"size: 4", ""},
    {"size: [4, 4]", ""},
    {"size: [2, 4, 3], wind: [0.5, 0, 0]", "{type: sphere, radius: 0.6}, {type: plane, point: [0, -1.7]}"},
    {"size: 4", "{type: box, size: [1.5, 0.01, 1.5]}"},
};

/* Of the flow through its low faces, and through its high ones. */
static void read_faces(const Tank *tank, ptrdiff_t at, double faces[2][3])
{
    const GasDomain *domain = &tank->solver.domain;

    for (int axis = 0; axis < 3; axis++)
        for (int side = 0; side < 2; side++)
            faces[side][axis] = tank->state.fields[axis][at + side * domain->grid.stride[axis]] + domain->wind[axis];
}

/* Against the stretching along each axis, which is what divergence is the sum of. */
TEST_EACH(divergence_is_near_zero_wherever_there_is_smoke, JETS)
{
    const Tank *tank = run_jet(JETS[_i][0], JETS[_i][1]);
    const Grid *grid = &tank->solver.domain.grid;
    double divergence = 0;
    double stretching = 0;

    for (int z = 0; z < grid->size[2] - (grid->axes == 3); z++) {
        for (int y = 0; y < grid->size[1] - 1; y++) {
            for (int x = 0; x < grid->size[0] - 1; x++) {
                double faces[2][3];
                double outflow = 0;
                if (tank->state.fields[GAS_SMOKE][grid_index(grid, x, y, z)] < 0.001)
                    continue;

                read_faces(tank, grid_index(grid, x, y, z), faces);
                for (int axis = 0; axis < 3; axis++) {
                    outflow += faces[1][axis] - faces[0][axis];
                    stretching += fabs(faces[1][axis] - faces[0][axis]);
                }
                divergence += fabs(outflow);
            }
        }
    }
    EXPECT(stretching > 10);
    EXPECT_NEAR(divergence / stretching, 0, 0.001);
}

TEST(no_flow_enters_a_collider_and_smoke_gets_round_it)
{
    const Tank *tank = run_jet("size: 4, wind: [0, 0.5, 0]", "{type: sphere, radius: 0.6}");
    const GasDomain *domain = &tank->solver.domain;
    double beyond = 0;
    int inside = 0;

    for (int cell = 0; cell < 32 * 32 * 32; cell++) {
        const int place[3] = {cell % 32, cell / 32 % 32, cell / 1024};
        Vec3 position = vec3_along(domain->origin, (Vec3){place[0], place[1], place[2]}, domain->cell);
        ptrdiff_t at = grid_index(&domain->grid, place[0], place[1], place[2]);
        double faces[2][3];

        beyond += position.y > 0.6 ? tank->state.fields[GAS_SMOKE][at] : 0;
        if (vec3_length(position) >= 0.6)
            continue;
        inside++;
        read_faces(tank, at, faces);
        EXPECT(tank->state.fields[GAS_SMOKE][at] == 0);
        for (int face = 0; face < 6; face++)
            EXPECT(faces[face / 3][face % 3] == 0);
    }
    EXPECT(inside > 400);
    REQUIRE(beyond > 20, "only %g got past", beyond);
}

/* The plate is far thinner than a cell, and the jet goes two cells in a step. */
TEST(smoke_does_not_pass_through_a_thin_wall)
{
    const Volume *volume =
        &snapshot_at(scene_of("step_rate: 15\ngas: {center: [0, 0], size: [4, 4], cells: 64, buoyancy: 20}\n"
                              "emitters: [{" ONE ", position: [0, -1], feeds: {smoke: 1, heat: 1},"
                              "colliders: [{type: box, size: [9, 0.001]}]}]"),
                     2)
             ->gas;

    EXPECT_NEAR(volume_position(volume, 0, volume->size[1] - 1, 0).y, -0.1, 0.04);
}

TEST(a_source_does_not_reach_through_a_wall)
{
    const Volume *volume = &snapshot_at(scene_of("gas: {center: [0, 0], size: [4, 4], cells: 64}\nemitters: [{" ONE
                                                 ", position: [0, -0.05], size: 2, feeds: {smoke: 1},"
                                                 "colliders: [{type: box, size: [9, 0.1]}]}]"),
                                        0)
                                ->gas;

    EXPECT_NEAR(volume_position(volume, 0, volume->size[1] - 1, 0).y, -0.1, 0.04);
}

TEST(a_source_that_hardly_moves_hardly_pushes)
{
    const char *format =
        "gas: {size: [4, 4], cells: 32, soot: 1}\nemitters: [{" ONE ", velocity: [0, %g], feeds: true}]";

    EXPECT_NEAR(smoke_at(scene_of(format, -1e-4), 0.7).center.y, smoke_at(scene_of(format, 0.0), 0.7).center.y, 0.01);
}

TEST(gas_that_swells_in_a_sealed_room_stays_calm_and_within_it)
{
    const Volume *volume =
        &snapshot_at(scene_of("step_rate: 20\ngas: {center: [0, 0, 0], cells: 24, expansion: 2}\nemitters: [{" ONE
                              ", feeds: true, colliders: [{type: sphere, inside: true}]}]"),
                     1)
             ->gas;

    EXPECT(volume->size[0] > 6);
    for (int axis = 0; axis < 3; axis++)
        EXPECT(volume->size[axis] * volume->cell < 2.01);
    for (size_t i = 0; i < volume_cell_count(volume); i++)
        EXPECT(fabsf(volume->velocity[1][i]) < 10);
}

static Blob plume_with(int cells, int step_rate)
{
    return smoke_at(scene_of("step_rate: %d\ngas: {size: [3, 4, 3], cells: %d, soot: 1}\nemitters: [{" ONE
                             ", size: 0.8, feeds: true}]",
                             step_rate, cells),
                    1);
}

TEST(a_coarse_grid_is_a_true_draft)
{
    Blob coarse = plume_with(24, 20);
    Blob fine = plume_with(56, 20);

    EXPECT(fine.center.y > 0.4);
    EXPECT_NEAR(vec3_distance(coarse.center, fine.center), 0, 0.1);
    EXPECT_NEAR(coarse.mass / fine.mass, 1, 0.2);
}

static uint64_t hash_after(const Scene *scene, int threads, bool looks_on_the_way)
{
    Simulation *simulation = simulation_create(scene, (SimulationOptions){.threads = threads});
    Snapshot snapshot = {0};
    Error error;

    for (int look = 0; looks_on_the_way && look < 4; look++)
        EXPECT(simulation_sample(simulation, ticks_from_seconds(0.13 * (look * 3 % 4)), &snapshot, &error));
    EXPECT(simulation_sample(simulation, ticks_from_seconds(0.33), &snapshot, &error));

    uint64_t hash = volume_hash(&snapshot.gas) ^ group_hash(&snapshot.groups[1]);
    snapshot_free(&snapshot);
    simulation_destroy(simulation);
    return hash;
}

TEST(neither_threads_nor_earlier_samples_change_a_bit)
{
    const Scene *scene = scene_of("step_rate: 20\ngas: {cells: 32}\nemitters: [{rate: 30, speed: 2, spread: 60, feeds: "
                                  "true}, {rate: 30, forces: [gas]}]");

    EXPECT(hash_after(scene, 1, false) == hash_after(scene, 3, true));
}

TEST(in_a_loop_the_gas_and_its_riders_come_back_to_the_same_bits)
{
    const Scene *scene =
        scene_of("loop: true\nframes: 24\nstep_rate: 30\ngas: {size: [4, 4], cells: 32}\n"
                 "emitters: [{rate: 10, life: 0.5, feeds: true}, {rate: 10, life: 1.2, forces: [gas]}]");
    Timeline timeline = timeline_of(scene);
    const Snapshot *first = snapshot_at(scene, ticks_to_seconds(timeline_frame_time(&timeline, 0)));
    const Snapshot *middle = snapshot_at(scene, ticks_to_seconds(timeline_frame_time(&timeline, 12)));
    const Snapshot *again = snapshot_at(scene, ticks_to_seconds(timeline_frame_time(&timeline, 24)));

    EXPECT(volume_hash(&first->gas) == volume_hash(&again->gas) &&
           volume_hash(&first->gas) != volume_hash(&middle->gas));
    EXPECT(first->groups[1].particles.count == 12);
    for (size_t i = 0; i < first->groups[1].particles.count; i++)
        EXPECT(vec3_distance(vec3_load(first->groups[1].particles.items[i].position),
                             vec3_load(again->groups[1].particles.items[i].position)) == 0);
}

static const char *const BLOW_UPS[][3] = {
    {"buoyancy: 1e9", "feeds: true", "lower 'buoyancy'"},
    {"turbulence: 1e9", "feeds: true", "lower 'turbulence'"},
    {"expansion: 100, burning: 50", "feeds: {fuel: 20}", "lower 'expansion'"},
    {"swirl: 100", "feeds: true", "lower 'swirl'"},
    {"wind: [1e9, 0, 0]", "feeds: true", "lower 'wind'"},
    {"", "feeds: {velocity: 100}, speed: 20", "lower 'velocity' of 'feeds'"},
};

TEST_EACH(a_gas_that_blows_up_names_the_key_to_change, BLOW_UPS)
{
    Simulation *simulation = simulation_create(
        scene_of("gas: {cells: 16, %s}\nemitters: [{rate: 10, %s}]", BLOW_UPS[_i][0], BLOW_UPS[_i][1]),
        (SimulationOptions){0});
    Error error;

    EXPECT(!simulation_advance(simulation, ticks_from_seconds(3), &error));
    simulation_destroy(simulation);
    EXPECT_CONTAINS(error.message, BLOW_UPS[_i][2]);
}
