#include "render/geometry.h"

#include "sim/draws.h"

#include <string.h>

bool geometry_begin(Geometry *geometry, Layer *layer, const Frame *frame, unsigned variant, Error *error)
{
    geometry->layer = layer;
    geometry->frame = frame;
    geometry->variant = variant;
    geometry->feed = layer_feed(layer, variant, error);
    geometry->points = (variant & VARIANT_POINT) != 0;
    if (geometry->feed == NULL)
        return false;

    geometry->inputs = (VertexInputs){0};
    memcpy(geometry->inputs.constants, geometry->feed->constants, sizeof geometry->inputs.constants);
    ARRAY_RESERVE(&geometry->vertices, MOST_VERTICES * geometry->feed->stride);
    return true;
}

/* Left alone, llvmpipe queues a whole frame before it draws any of it: the cores wait, and the queue takes memory. But
 * each batch walks the whole target, so small ones cost more. */
static void pace_driver(Geometry *geometry, size_t primitives)
{
    enum { BATCH = 65536, MOST_BATCHES_QUEUED = 4 };

    geometry->queued += primitives;
    if (geometry->queued < BATCH)
        return;
    geometry->queued = 0;
    (++geometry->batches % MOST_BATCHES_QUEUED == 0 ? glFinish : glFlush)();
}

void geometry_flush(Geometry *geometry)
{
    size_t count = geometry->points ? geometry->vertex_count : geometry->index_count;
    UniformValues uniforms;

    if (count > 0) {
        geometry->layer->has_drawn = true;
        layer_bind(geometry->layer, geometry->variant, geometry->frame, &uniforms);
        feed_draw(geometry->feed, &uniforms, geometry->vertices.items, geometry->points ? NULL : geometry->indices,
                  count);
        pace_driver(geometry, geometry->points ? count : count / 3);
    }
    geometry->vertex_count = geometry->index_count = 0;
}

void geometry_free(Geometry *geometry)
{
    free(geometry->vertices.items);
}

Vec3 geometry_shade(Geometry *geometry, const Particle *particle, Vec3 color, Shade shade, Vec3 toward)
{
    Vec3 slope = vec3_scale(toward, 2 * geometry->layer->emitter->lit.relief * shade.direct_share);

    color = vec3_multiply(color, shade.light);

    /* Without hdr, light does not take a particle past white: straight alpha could not hold the excess. */
    if (geometry->frame->decode == NULL) {
        double white = maths_max(particle->intensity, 1);
        double room = white / maths_max(maths_max(color.x, color.y), maths_max(color.z, 1e-9)) - 1;
        double rise = (fabs(slope.x) + fabs(slope.y)) / 2;

        color = (Vec3){maths_min(color.x, white), maths_min(color.y, white), maths_min(color.z, white)};
        slope = vec3_scale(slope, rise > maths_max(room, 0) ? maths_max(room, 0) / rise : 1);
    }
    geometry->inputs.values.slope[0] = (float)slope.x;
    geometry->inputs.values.slope[1] = (float)slope.y;
    return color;
}

typedef struct {
    int cell, next;
    float mix;
} Page;

static Page flipbook_page(const Flipbook *flipbook, const Particle *particle)
{
    const double slack = 1e-4; /* of a cell: an age that lands on a boundary, but for rounding, shows the new cell */
    int count = flipbook->count;
    bool at_random = flipbook->by == FLIP_BY_RANDOM || flipbook->random_start;
    double played = flipbook->by == FLIP_BY_LIFE
                        ? maths_min((double)particle->age / particle->life * flipbook->cycles * count + slack,
                                    flipbook->cycles * count - slack)
                    : flipbook->by == FLIP_BY_RATE ? particle->age * flipbook->rate + slack
                                                   : 0;
    uint64_t first = at_random ? random_bits(particle->key, DRAW_CELL) % (uint64_t)count : 0;
    int cell = (int)((first + (uint64_t)maths_max(played, 0)) % (uint64_t)count);
    bool is_last = flipbook->by == FLIP_BY_LIFE && floor(played) + 1 >= flipbook->cycles * count;

    return (Page){cell, is_last ? cell : (cell + 1) % count, (float)maths_fraction(played)};
}

void geometry_set_cells(Geometry *geometry, const Particle *particle, float level_across, float level_down)
{
    const Flipbook *flipbook = &geometry->layer->emitter->sprite.flipbook;
    const Atlas *atlas = geometry->layer->atlas;
    AttributeValues *values = &geometry->inputs.values;
    Page page = flipbook->count > 1 ? flipbook_page(flipbook, particle) : (Page){0};

    /* There are two reads to spend. Blending cells needs both, and makes do with the nearest size. */
    if (flipbook->blend) {
        int across = (int)(level_across + 0.5F);
        int down = (int)(level_down + 0.5F);

        atlas_cell(atlas, page.cell, across, down, values->cell);
        atlas_cell(atlas, page.next, across, down, values->next_cell);
        values->cell_mix[0] = page.mix;
        return;
    }

    float mix_across = level_across - (float)(int)level_across;
    float mix_down = level_down - (float)(int)level_down;
    float mix = mix_across > mix_down ? mix_across : mix_down;
    atlas_cell(atlas, page.cell, (int)level_across, (int)level_down, values->cell);
    atlas_cell(atlas, page.cell, (int)level_across + (2 * mix_across > mix), (int)level_down + (2 * mix_down > mix),
               values->next_cell);
    values->cell_mix[0] = mix;
}
