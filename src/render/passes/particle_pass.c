#include "render/passes/particle_pass.h"

#include "draw/map_look.h"
#include "draw/materials.h"
#include "draw/particle_order.h"
#include "draw/primitives/balls.h"
#include "draw/primitives/billboards.h"
#include "draw/primitives/primitives.h"
#include "draw/sprites.h"
#include "render/gl/textures.h"

/* Left alone, llvmpipe queues a whole frame before it draws any of it: the cores wait, and the queue takes memory. But
 * each flush walks the whole target, so a larger one is flushed less often. */
static void pace_driver(ParticlePass *particles, size_t primitives)
{
    enum { PIXELS_PER_PRIMITIVE = 64, FEWEST_FLUSHED = 4096, MOST_FLUSHED = 32768, MOST_QUEUED = 8 * MOST_FLUSHED };
    Extent size = particles->pass->target->size;
    double enough = maths_clamp((double)size.width * size.height / PIXELS_PER_PRIMITIVE, FEWEST_FLUSHED, MOST_FLUSHED);

    particles->unflushed += primitives;
    particles->queued += primitives;
    if (particles->queued >= MOST_QUEUED) {
        glFinish();
        particles->queued = particles->unflushed = 0;
    } else if ((double)particles->unflushed >= enough) {
        glFlush();
        particles->unflushed = 0;
    }
}

static void flush(BatchSink *sink)
{
    ParticlePass *particles = (ParticlePass *)sink;
    RenderContext *context = particles->context;
    VertexBatch *batch = &context->batch;
    const DrawStyle *style = batch->style;
    Layer *layer = &particles->layers[style->index];
    size_t primitives = batch->points ? batch->vertex_count : batch->index_count / 3;

    if (primitives > 0) {
        layer->has_drawn = true;
        gl_set_blend(&style->blend);
        glDepthMask(emitter_writes_depth(style->emitter));
        (emitter_is_mesh(style->emitter) && !style->emitter->mesh.back_faces ? glEnable : glDisable)(GL_CULL_FACE);
        bound_program_use(particles->bound, &batch->uniforms);
        fault_watch_draw(&context->watch, &style->emitter->shader, particles->bound, batch,
                         particles->pass->target->size);
        glDisable(GL_CULL_FACE);
        pace_driver(particles, primitives);
    }
    batch->vertex_count = batch->index_count = 0;
}

static VertexBatch *begin_variant(ParticlePass *particles, Layer *layer, unsigned variant, bool points, Error *error)
{
    VertexBatch *batch = &particles->context->batch;

    particles->bound = layer_program(layer, particles->context, variant, error);
    if (particles->bound == NULL)
        return NULL;
    vertex_batch_begin(batch, layer->style, &particles->frame, &particles->bound->layout, points);
    frame_uniforms(&particles->frame, layer->style->emitter, particles->pass->target->size, &batch->uniforms);
    samplers_bind(&particles->bound->samplers, &particles->context->buffers, particles->pass->target, &batch->uniforms);
    layer_bind_sprite(layer, variant, &batch->uniforms);
    return batch;
}

/* Whether the sprite need not be read. One that scrolls must be, since that material uses the texture's size. */
static bool is_untextured(const Layer *layer)
{
    const DrawStyle *style = layer->style;
    const Atlas *atlas = style->atlas;
    bool is_white = atlas->size.width == 1 && atlas->size.height == 1;

    for (int channel = 0; channel < 4; channel++)
        is_white = is_white && atlas->mean[channel] == 1;
    return is_white && layer->is_stock && (style->materials & material_bit("scroll")) == 0;
}

/* For any batch but one of cutouts. */
static VertexBatch *begin_batch(ParticlePass *particles, Layer *layer, unsigned variant, Error *error)
{
    bool points = (variant & VARIANT_POINT) != 0;

    if (!is_untextured(layer) || !shortcut_take(particles->context->shortcuts, SHORTCUT_UNTEXTURED))
        return begin_variant(particles, layer, variant, points, error);
    return layer_record_reference(layer, particles->context, variant, error)
               ? begin_variant(particles, layer, (variant & VARIANT_POINT) | VARIANT_UNTEXTURED, points, error)
               : NULL;
}

static VertexBatch *begin_triangles(BatchSink *sink, const DrawStyle *style, Error *error)
{
    ParticlePass *particles = (ParticlePass *)sink;

    return begin_batch(particles, &particles->layers[style->index], VARIANT_TWO_CELLS, error);
}

/* A point past the driver's cap would be cut short, so its batch is drawn as quads, which look the same. */
static unsigned reference_variant(Layer *layer, const DriverInfo *driver, const Placement *placements, size_t count)
{
    const DrawStyle *style = layer->style;
    bool two_cells = style->emitter->sprite.flipbook.blend;
    bool outgrows = false;

    for (const Placement *placement = placements; placement < placements + count; placement++) {
        const float *levels = placement->levels;

        two_cells = two_cells || levels[0] != (float)(int)levels[0] || levels[1] != (float)(int)levels[1];
        outgrows = outgrows || (style->primitive->is_point && placement->point_size > (float)driver->largest_point);
    }
    layer->outgrew_points |= outgrows;
    return (style->primitive->is_point && (!outgrows || style->user_shader) ? VARIANT_POINT : 0U) |
           (two_cells && !style->user_shader ? VARIANT_TWO_CELLS : 0U);
}

static bool draw_cutouts(ParticlePass *particles, Layer *layer, Error *error)
{
    layer->has_drawn = true; /* even if they were all cropped away */
    for (CutoutRun run; cutouts_next_run(particles->cutouts, layer, particles->context, &particles->frame, &run);) {
        VertexBatch *batch = begin_variant(particles, layer, run.variant, run.points, error);
        if (batch == NULL)
            return false;

        cutouts_add(&run, batch);
        if (run.squares)
            gl_use_point_sprites(false);
        flush(&particles->sink);
        if (run.squares)
            gl_use_point_sprites(true);
    }
    return true;
}

static bool draw_sprites(BatchSink *sink, const DrawStyle *style, const Placement *placements, size_t count,
                         Error *error)
{
    ParticlePass *particles = (ParticlePass *)sink;
    const RenderContext *context = particles->context;
    Layer *layer = &particles->layers[style->index];
    unsigned variant = reference_variant(layer, device_info(context->device), placements, count);

    if (cutouts_begin(particles->cutouts, layer, context, &particles->frame, variant, placements, count))
        return layer_record_reference(layer, context, variant, error) && draw_cutouts(particles, layer, error);

    VertexBatch *batch = begin_batch(particles, layer, variant, error);
    if (batch == NULL)
        return false;
    billboards_add(batch, placements, count);
    flush(sink);
    return true;
}

static const SpriteTexture *load_sprite(ParticlePass *particles, size_t index)
{
    const Scene *scene = particles->context->scene;
    const Emitter *emitter = &scene->emitters.items[index];
    SpriteTexture *sprite = &particles->sprites[index];
    Extent grid = emitter->sprite.flipbook.grid;

    for (size_t i = 0; i < index; i++)
        if (particles->sprites[i].texture != 0 && emitters_share_atlas(&scene->emitters.items[i], emitter))
            return &particles->sprites[i];

    FloatImage sheet = sprite_image(&emitter->sprite);
    sprite->atlas = atlas_lay_out(sheet.size, grid, emitter_uses_mipmaps(emitter));
    atlas_allow_for_repeats(&sprite->atlas, emitter);
    sprite->atlas.is_round = grid.width * grid.height == 1 && float_image_is_round(&sheet, emitter->sprite.premultiply);
    Storage storage = texture_storage(device_info(particles->context->device), sprite->atlas.size,
                                      scene->precision == PRECISION_8BIT);

    sheet.is_flipped = emitter->shader.is_y_up;
    float_image_prepare(&sheet, scene->hdr.enabled, emitter->sprite.premultiply);
    bool is_grey = storage == STORAGE_FLOAT && !emitter->shader.sampling.mipmaps && float_image_is_grey(&sheet) &&
                   shortcut_take(particles->context->shortcuts, SHORTCUT_GREY);

    /* With fewer bits the target rounds after each sprite, and overlapping cutouts could always round the other way. */
    bool may_cut_out = storage == STORAGE_FLOAT && context_takes_shortcuts(particles->context);
    sprite->texture = texture_from_atlas(&sprite->atlas, &sheet, storage, is_grey,
                                         may_cut_out ? cutout_sprite_begin(&sprite->cutout, &sprite->atlas, &sheet)
                                                     : (LevelWriter){0});
    cutout_sprite_finish(&sprite->cutout);
    if (emitter->shader.sampling.mipmaps) {
        texture_bind(sprite->texture, UNIT_SPRITE, FILTER_LINEAR, WRAP_CLAMP);
        glGenerateMipmap(GL_TEXTURE_2D);
    }
    float_image_free(&sheet);
    return sprite;
}

bool particle_pass_create(ParticlePass *particles, RenderContext *context, Error *error)
{
    const Scene *scene = context->scene;
    size_t count = scene->emitters.count;
    bool ok = true;

    *particles = (ParticlePass){.sink = {draw_sprites, begin_triangles, flush},
                                .context = context,
                                .styles = memory_allocate(count, sizeof(DrawStyle)),
                                .layers = memory_allocate(count, sizeof(Layer)),
                                .sprites = memory_allocate(count, sizeof(SpriteTexture)),
                                .mean_alphas = memory_allocate(count, sizeof(float)),
                                .cutouts = cutouts_create()};
    for (size_t i = 0; ok && i < count; i++) {
        Layer *layer = &particles->layers[i];
        if (!scene->emitters.items[i].visible)
            continue;

        layer->sprite = load_sprite(particles, i);
        layer->style = &particles->styles[i];
        *layer->style = style_make(scene, i, primitive_of(&scene->emitters.items[i]), &layer->sprite->atlas);
        map_restyle(layer->style, context->plan.options.map);
        particles->mean_alphas[i] = layer->sprite->atlas.mean[3];
        ok = gl_check("loading a texture", error) && layer_prepare(layer, context, error);
    }
    return ok;
}

void particle_pass_free(ParticlePass *particles)
{
    for (size_t i = 0; particles->context != NULL && i < particles->context->scene->emitters.count; i++) {
        layer_free(&particles->layers[i]);
        glDeleteTextures(1, &particles->sprites[i].texture);
        cutout_sprite_free(&particles->sprites[i].cutout);
    }
    order_free(&particles->order);
    cutouts_destroy(particles->cutouts);
    free(particles->styles);
    free(particles->layers);
    free(particles->sprites);
    free(particles->mean_alphas);
}

static void hide_channels(unsigned hidden)
{
    glColorMask((hidden & 1) == 0, (hidden & 2) == 0, (hidden & 4) == 0, (hidden & 8) == 0);
}

bool particle_pass_run(ParticlePass *particles, const PlanPass *pass, const Frame *frame, Error *error)
{
    particles->pass = pass;
    particles->frame = frame_for_target(frame, pass->target->size);
    if (pass->first_emitter == 0)
        cutouts_reset(particles->cutouts);
    target_bind(buffers_target(&particles->context->buffers, pass->target));
    (pass->target->depth != DEPTH_NONE ? glEnable : glDisable)(GL_DEPTH_TEST);
    glDepthFunc(GL_LEQUAL);
    glCullFace(GL_BACK);
    hide_channels(pass->hidden_channels);

    bool ok = particles_draw(&particles->sink, particles->styles, &particles->frame, pass->first_emitter,
                             pass->end_emitter, &particles->order, error);
    hide_channels(0);
    return ok;
}

/* Balls. Each is drawn over those before it. */

typedef struct {
    Ball ball;
    float corner[2];
} BallVertex;

/* It is given only sprites, so it has no functions for triangles. */
typedef struct {
    BatchSink sink;
    GLuint program;
    const Frame *frame;
    BallRule rule;
} BallSink;

static bool draw_balls(BatchSink *sink, const DrawStyle *style, const Placement *placements, size_t count, Error *error)
{
    static const size_t corners[] = {0, 1, 2, 2, 1, 3};
    const BallSink *balls = (const BallSink *)sink;
    BallVertex *vertices = memory_allocate(4 * count, sizeof *vertices);
    uint16_t *indices = memory_allocate(COUNT_OF(corners) * count, sizeof *indices);
    const VertexArray arrays[] = {{"a_center", 2, vertices->ball.center},
                                  {"a_radii", 2, vertices->ball.radii},
                                  {"a_heading", 2, vertices->ball.heading},
                                  {"a_weight", 1, &vertices->ball.weight},
                                  {"a_corner", 2, vertices->corner}};
    size_t found = 0;

    (void)error;
    for (size_t i = 0; i < count; i++) {
        Ball ball;
        if (!ball_find(balls->rule, style, balls->frame, &placements[i], &ball))
            continue;

        for (size_t corner = 0; corner < 4; corner++)
            vertices[4 * found + corner] = (BallVertex){ball, {corner % 2 == 0 ? -1 : 1, corner < 2 ? -1 : 1}};
        for (size_t k = 0; k < COUNT_OF(corners); k++)
            indices[COUNT_OF(corners) * found + k] = (uint16_t)(4 * found + corners[k]);
        found++;
    }
    gl_draw_triangles(balls->program, arrays, COUNT_OF(arrays), sizeof *vertices, indices, COUNT_OF(corners) * found);
    free(vertices);
    free(indices);
    return true;
}

bool ball_pass_run(const BoundProgram *bound, ParticlePass *particles, const PlanPass *pass, const Frame *frame,
                   Error *error)
{
    /* Merged sprites cover more than their balls. Larger balls are drawn first, to give that margin a rim's normal. */
    static const float growths[] = {1.6F, 1.25F, 1};
    const Target *target = buffers_target(&particles->context->buffers, pass->target);
    BallSink balls = {{.draw_sprites = draw_balls}, bound->program, frame, pass->balls};
    UniformValues uniforms;
    bool ok = true;

    target_bind(target);
    frame_uniforms(frame, NULL, pass->target->size, &uniforms);
    bound_program_use(bound, &uniforms);
    glDisable(GL_DEPTH_TEST);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
    for (size_t i = 0; ok && i < COUNT_OF(growths); i++) {
        glUniform1f(glGetUniformLocation(bound->program, "u_growth"), growths[i]);
        ok = particles_draw(&balls.sink, particles->styles, frame, pass->first_emitter, pass->end_emitter,
                            &particles->order, error);
    }
    return ok;
}
