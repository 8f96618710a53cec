/* The vertices that a snapshot becomes, caught by a sink that draws nothing. */
#include "draw/particle_order.h"
#include "draw/primitives/billboards.h"
#include "draw/primitives/primitives.h"
#include "support.h"

enum { MOST_EMITTERS = 2, MOST_CAUGHT = 256 };

typedef struct {
    BatchSink sink;
    Frame frame;
    VertexLayout layout;
    VertexBatch batch;
    float caught[MOST_CAUGHT];
    size_t count, flushes;
} Catcher;

static void catch_batch(BatchSink *sink)
{
    Catcher *catcher = (Catcher *)sink;
    size_t floats = catcher->batch.vertex_count * catcher->layout.stride;

    EXPECT(catcher->count + floats <= MOST_CAUGHT);
    memcpy(catcher->caught + catcher->count, catcher->batch.vertices.items, floats * sizeof(float));
    catcher->count += floats;
    catcher->flushes++;
}

static VertexBatch *begin_triangles(BatchSink *sink, const DrawStyle *style, Error *error)
{
    Catcher *catcher = (Catcher *)sink;

    (void)error;
    vertex_batch_begin(&catcher->batch, style, &catcher->frame, &catcher->layout, style->primitive->is_point);
    return &catcher->batch;
}

static bool draw_sprites(BatchSink *sink, const DrawStyle *style, const Placement *placements, size_t count,
                         Error *error)
{
    VertexBatch *batch = begin_triangles(sink, style, error);

    billboards_add(batch, placements, count);
    catch_batch(sink);
    return true;
}

/* One source of every vertex at a time, with a sprite of one texel. */
static const Catcher *catch_source(const Scene *scene, double seconds, const char *source)
{
    Catcher *catcher = memory_allocate(1, sizeof *catcher);
    const Frame frame = frame_make(scene, 0, NULL);
    const Atlas atlas = atlas_lay_out((Extent){1, 1}, (Extent){1, 1}, false);
    DrawStyle styles[MOST_EMITTERS];
    Order order = {0};
    Error error;

    at_test_end(free, catcher);
    catcher->sink = (BatchSink){draw_sprites, begin_triangles, catch_batch};
    catcher->frame = frame_at_moment(&frame, snapshot_at(scene, seconds), NULL);
    layout_add_term(&catcher->layout, (Term){.source = source_find(ATTRIBUTE_SOURCE_TABLE, source)});
    for (size_t i = 0; i < scene->emitters.count; i++)
        styles[i] = style_make(scene, i, primitive_of(&scene->emitters.items[i]), &atlas);
    EXPECT(particles_draw(&catcher->sink, styles, &catcher->frame, 0, scene->emitters.count, &order, &error));
    order_free(&order);
    vertex_batch_free(&catcher->batch);
    return catcher;
}

#define EXPECT_FLOATS(catcher, ...)                                                                                    \
    expect_floats(catcher, (const double[]){__VA_ARGS__}, COUNT_OF(((const double[]){__VA_ARGS__})))

static void expect_floats(const Catcher *catcher, const double *expected, size_t count)
{
    ck_assert_uint_eq(catcher->count, count);
    for (size_t i = 0; i < count; i++)
        REQUIRE(fabs(catcher->caught[i] - expected[i]) < 1e-4, "number %zu is %g, not %g", i, catcher->caught[i],
                expected[i]);
}

TEST(a_turned_quad_has_its_corners_where_geometry_puts_them)
{
    const Scene *scene = scene_of(CANVAS "emitters: [{" ONE ", position: [3, 1], size: 8, height: 4, rotation: 90}]");

    EXPECT_FLOATS(catch_source(scene, 0, "corner_position"), 5, -3, 0, 5, 5, 0, 1, -3, 0, 1, 5, 0);
    EXPECT_FLOATS(catch_source(scene, 0, "uv"), 0, 1, 1, 1, 0, 0, 1, 0);
}

TEST(a_sprite_under_a_pixel_is_drawn_a_pixel_wide_and_dimmer_by_its_area)
{
    const Scene *scene =
        scene_of(CANVAS "emitters: [{" ONE ", primitive: point, size: 0.5, opacity: 0.8, color: red}]");

    EXPECT_FLOATS(catch_source(scene, 0, "pixel_extent"), 1, 1);
    EXPECT_FLOATS(catch_source(scene, 0, "paint"), 0.2, 0, 0, 0.2);
}

TEST(a_particle_out_of_view_or_with_no_opacity_makes_no_batch)
{
    EXPECT(catch_source(scene_of(CANVAS "emitters: [{" ONE ", position: [30, 0]}, {" ONE ", opacity: 0}]"), 0, "id")
               ->flushes == 0);
}

TEST(sorting_by_distance_splits_one_emitters_batch_round_anothers)
{
    const Catcher *catcher = catch_source(
        scene_of(CANVAS "sort: distance\nemitters: [{rate: 1, life: 9, velocity: [0, 0, 2], primitive: point},"
                        " {" ONE ", position: [0, 0, 2], primitive: point}]"),
        1.5, "position");

    EXPECT_FLOATS(catcher, 0, 0, 1, 0, 0, 2, 0, 0, 3);
    EXPECT(catcher->flushes == 3);
}

TEST(a_ribbon_feeds_the_sources_that_a_quad_does)
{
    const Scene *scene =
        scene_of(CANVAS "emitters: [{" ONE ", velocity: [8, 0], size: 2, antialias: false, primitive: trail,"
                        " trail: {duration: 1, points: 1, width: 1, mapping: stretched}}]");

    EXPECT_FLOATS(catch_source(scene, 1, "corner_position"), 8, -1, 0, 8, 1, 0, 8, -1, 0, 8, 1, 0, 0, -1, 0, 0, 1, 0);
    EXPECT_FLOATS(catch_source(scene, 1, "uv"), 1, 1, 1, 0, 1, 1, 1, 0, 0, 1, 0, 0);
    EXPECT_FLOATS(catch_source(scene, 1, "age"), 1, 1, 1, 1, 1, 1);
}
