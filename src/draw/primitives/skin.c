#include "draw/primitives/skin.h"

#include "draw/primitives/billboards.h"
#include "draw/primitives/primitives.h"

#include <string.h>

/* The members of SkinVertex, in their order. */
static const int SOURCES[] = {ATTRIBUTE_corner_position, ATTRIBUTE_corner, ATTRIBUTE_surface,  ATTRIBUTE_color,
                              ATTRIBUTE_scroll,          ATTRIBUTE_figure, ATTRIBUTE_dissolve, ATTRIBUTE_distort};

struct SkinTracer {
    BatchSink sink;
    Emitter emitter;
    Atlas atlas;
    DrawStyle style;
    VertexLayout layout;
    VertexBatch batch;
    const Frame *frame;
    Skin *skin;
};

void skin_free(Skin *skin)
{
    free(skin->vertices.items);
    free(skin->indices.items);
}

static VertexBatch *begin_triangles(BatchSink *sink, const DrawStyle *style, Error *error)
{
    SkinTracer *tracer = (SkinTracer *)sink;

    (void)error;
    vertex_batch_begin(&tracer->batch, style, tracer->frame, &tracer->layout, false);
    return &tracer->batch;
}

static void flush(BatchSink *sink)
{
    SkinTracer *tracer = (SkinTracer *)sink;
    VertexBatch *batch = &tracer->batch;
    Skin *skin = tracer->skin;

    if (batch->vertex_count == 0)
        return;
    for (size_t i = 0; i < batch->index_count; i++)
        ARRAY_PUSH(&skin->indices, (uint32_t)skin->vertices.count + batch->indices[i]);
    ARRAY_RESERVE(&skin->vertices, skin->vertices.count + batch->vertex_count);
    memcpy(skin->vertices.items + skin->vertices.count, batch->vertices.items,
           batch->vertex_count * sizeof(SkinVertex));
    skin->vertices.count += batch->vertex_count;
    batch->vertex_count = batch->index_count = 0;
}

static bool draw_sprites(BatchSink *sink, const DrawStyle *style, const Placement *placements, size_t count,
                         Error *error)
{
    billboards_add(begin_triangles(sink, style, error), placements, count);
    flush(sink);
    return true;
}

SkinTracer *skin_tracer_create(const Scene *scene, size_t emitter)
{
    SkinTracer *tracer = memory_allocate(1, sizeof *tracer);

    tracer->sink = (BatchSink){draw_sprites, begin_triangles, flush};
    tracer->emitter = scene->emitters.items[emitter];
    tracer->emitter.lit.enabled = false;
    tracer->emitter.beam.core.width = 0;
    tracer->atlas = atlas_lay_out((Extent){1, 1}, (Extent){1, 1}, false);

    /* For a user's shader nothing is cropped, culled or put in another order, so vertices keep their numbers. A smooth
     * ribbon has a rung of its own at each end. */
    tracer->style = (DrawStyle){.emitter = &tracer->emitter,
                                .index = emitter,
                                .atlas = &tracer->atlas,
                                .primitive = primitive_of(&tracer->emitter),
                                .user_shader = true,
                                .faces_camera = emitter_faces_camera(&tracer->emitter),
                                .smooth = primitive_of(&tracer->emitter)->is_ribbon};
    for (size_t i = 0; i < COUNT_OF(SOURCES); i++)
        layout_add_term(&tracer->layout, (Term){.source = &ATTRIBUTE_SOURCE_TABLE[SOURCES[i]]});
    return tracer;
}

void skin_tracer_destroy(SkinTracer *tracer)
{
    vertex_batch_free(&tracer->batch);
    free(tracer);
}

Frame skin_frame(const Scene *scene, const Snapshot *snapshot)
{
    Frame frame = frame_make(scene, 0, NULL);

    return frame_at_moment(&frame, snapshot, NULL);
}

void skin_trace(SkinTracer *tracer, const Frame *frame, size_t index, Skin *skin)
{
    const uint32_t only = (uint32_t)index;
    Error unused; /* this sink cannot fail */

    tracer->frame = frame;
    tracer->skin = skin;
    skin->vertices.count = skin->indices.count = 0;
    tracer->style.primitive->draw(&tracer->sink, &tracer->style, frame, (ParticleRun){&only, 1}, &unused);
}

/* One strip of a ribbon: pairs of vertices, from its head. The first pair is the head's cap or fringe. */
typedef struct {
    const SkinVertex (*rungs)[2];
    size_t count;
    size_t last; /* the rung at the last point of its line, which the tail's cap or fringe may follow */
} Strip;

/* The strip whose vertices stop before `end`. */
static Strip strip_before(const Skin *skin, size_t end)
{
    const SkinVertex *vertices = skin->vertices.items;
    size_t start = end - 2;

    while (start > 0 && vertices[start].corner[0] != 0.5F)
        start -= 2;

    size_t count = (end - start) / 2;
    return (Strip){(const SkinVertex(*)[2]) & vertices[start], count,
                   count - 1 - (vertices[end - 1].corner[0] == -0.5F)};
}

static size_t count_strips(const Skin *skin)
{
    size_t strips = 0;

    for (size_t end = skin->vertices.count; end > 0; end -= 2 * strip_before(skin, end).count)
        strips++;
    return strips;
}

/* From 0 at the head of its line to 1 at the tail. */
static double share_at(Strip strip, size_t rung)
{
    double head = strip.rungs[1][0].surface[0];

    return (head - strip.rungs[rung][0].surface[0]) / maths_max(head - strip.rungs[strip.last][0].surface[0], 1e-9);
}

static Vec3 place_at(Strip strip, double share, size_t side)
{
    size_t low = 1;
    size_t high = strip.last;

    while (high - low > 1) {
        size_t middle = (low + high) / 2;

        *(share_at(strip, middle) <= share ? &low : &high) = middle;
    }

    double mix = (share - share_at(strip, low)) / maths_max(share_at(strip, high) - share_at(strip, low), 1e-9);
    return vec3_mix(vec3_load(strip.rungs[low][side].corner_position),
                    vec3_load(strip.rungs[high][side].corner_position), maths_clamp(mix, 0, 1));
}

/* The two may have different numbers of rungs, so each point keeps its share of the way along. */
static void follow_strip(Strip now, Strip next, Vec3 *places)
{
    for (size_t i = 0; i < 2 * now.count; i++) {
        size_t rung = i / 2;

        places[i] = rung == 0         ? vec3_load(next.rungs[0][i % 2].corner_position)
                    : rung > now.last ? vec3_load(next.rungs[next.count - 1][i % 2].corner_position)
                                      : place_at(next, share_at(now, rung), i % 2);
    }
}

/* A fork with no match in the next frame moves as the trunk beside it does. */
static void follow_trunk(Strip fork, Strip trunk, Strip next_trunk, Vec3 *places)
{
    for (size_t i = 0; i < 2 * fork.count; i++) {
        const SkinVertex *vertex = &fork.rungs[i / 2][i % 2];
        double share = 0.5 - vertex->surface[0];

        places[i] = vec3_add(vec3_load(vertex->corner_position),
                             vec3_subtract(place_at(next_trunk, share, i % 2), place_at(trunk, share, i % 2)));
    }
}

/* A beam's trunk is its last strip. */
static void follow_ribbons(const Emitter *emitter, const Skin *now, const Skin *next, Vec3 *places)
{
    bool keeps_forks = emitter->beam.redraw == 0 && count_strips(now) == count_strips(next);
    size_t next_end = next->vertices.count;

    for (size_t end = now->vertices.count; end > 0;) {
        Strip strip = strip_before(now, end);
        bool has_match = keeps_forks || end == now->vertices.count;

        end -= 2 * strip.count;
        if (has_match) {
            Strip match = strip_before(next, next_end);

            follow_strip(strip, match, places + end);
            next_end -= 2 * match.count;
        } else {
            follow_trunk(strip, strip_before(now, now->vertices.count), strip_before(next, next->vertices.count),
                         places + end);
        }
    }
}

void skin_follow(const Emitter *emitter, const Skin *now, const Skin *next, Vec3 *places)
{
    if (primitive_of(emitter)->is_ribbon) {
        follow_ribbons(emitter, now, next, places);
        return;
    }
    for (size_t i = 0; i < now->vertices.count; i++)
        places[i] = vec3_load(next->vertices.items[i].corner_position);
}
