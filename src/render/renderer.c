#include "render/renderer.h"

#include "render/film.h"
#include "render/order.h"
#include "render/primitives.h"
#include "render/solids.h"
#include "render/sprites.h"
#include "render/variant.h"
#include "scene/timeline.h"

struct Renderer {
    const Scene *scene;
    bool shortcuts;
    Film film;
    Solids solids;
    Target solid_depths; /* for soft particles, which cannot read the depth buffer that they are tested against */
    Layer *layers;       /* one for each emitter, as are the next two */
    Atlas *atlases;      /* zero where a layer shares an earlier one's */
    float *coverage;
    Lighting lighting;
    Order order;
    Geometry geometry;
    float decode[DECODE_STEPS + 1];
};

static DrawParticles *const PRIMITIVES[] = {
    [PRIMITIVE_QUAD] = billboards_draw,
    [PRIMITIVE_POINT] = billboards_draw,
    [PRIMITIVE_STREAK] = billboards_draw,
    [PRIMITIVE_TRAIL] = ribbons_draw,
};

static bool same_atlas(const Emitter *first, const Emitter *second)
{
    const Sprite *a = &first->sprite;
    const Sprite *b = &second->sprite;

    return a->shape == b->shape && a->texture.image == b->texture.image && a->filter == b->filter &&
           a->premultiply == b->premultiply && a->flipbook.grid.width == b->flipbook.grid.width &&
           a->flipbook.grid.height == b->flipbook.grid.height &&
           emitter_uses_mipmaps(first) == emitter_uses_mipmaps(second);
}

static const Atlas *find_atlas(Renderer *renderer, size_t index, Error *error)
{
    const Emitter *emitters = renderer->scene->emitters.items;
    const Sprite *sprite = &emitters[index].sprite;

    for (size_t i = 0; i < index; i++)
        if (renderer->atlases[i].texture != 0 && same_atlas(&emitters[i], &emitters[index]))
            return &renderer->atlases[i];

    Picture picture = sprite_picture(sprite);
    Extent grid = sprite->flipbook.grid;
    AtlasStyle style = {grid,
                        film_texture_storage(&renderer->film),
                        sprite->filter,
                        emitter_uses_mipmaps(&emitters[index]),
                        renderer->shortcuts,
                        grid.width * grid.height == 1 && picture_is_round(&picture, sprite->premultiply)};

    picture_prepare(&picture, renderer->scene->hdr.enabled, sprite->premultiply);
    bool ok = atlas_create(&renderer->atlases[index], &picture, style, error);
    picture_free(&picture);
    return ok ? &renderer->atlases[index] : NULL;
}

static bool prepare_layer(Renderer *renderer, size_t index, Error *error)
{
    const Passes *passes = &renderer->film.passes;
    Layer *layer = &renderer->layers[index];

    *layer = (Layer){.emitter = &renderer->scene->emitters.items[index],
                     .index = index,
                     .device = passes->device,
                     .shaders = passes->shaders,
                     .linear = renderer->scene->hdr.enabled,
                     .shortcuts = renderer->shortcuts};
    if (!layer->emitter->visible)
        return true;

    layer->atlas = find_atlas(renderer, index, error);
    if (layer->atlas == NULL ||
        !layer_prepare(layer, renderer->solids.meshes.count > 0, film_texture_storage(&renderer->film), error))
        return false;
    layer->radial = variant_suits_profile(layer, renderer->scene);
    renderer->coverage[index] = layer->atlas->mean[3];

    if (!layer->soft || renderer->solid_depths.framebuffer != 0)
        return true;
    if (!device_info(passes->device)->depth_textures)
        return FAIL_ENVIRONMENT(
            error, "'soft' needs GL_OES_depth_texture, which the driver lacks; use llvmpipe or remove 'soft'");
    return target_create(&renderer->solid_depths, renderer->film.canvas.size, STORAGE_8BIT, DEPTH_TEXTURE, error);
}

/* The driver's failures do not say which scene met them. Is false. */
static bool fail_in_scene(const Scene *scene, Error *error)
{
    if (error->kind == ERROR_ENVIRONMENT && error->file[0] == '\0')
        error_locate(error, (Place){.file = scene->path});
    return false;
}

Renderer *renderer_create(Device *device, const Scene *scene, RenderOptions options, Error *error)
{
    Renderer *renderer = memory_allocate(1, sizeof *renderer);
    size_t count = scene->emitters.count;

    renderer->scene = scene;
    renderer->shortcuts = !options.no_shortcuts;
    renderer->film = (Film){.scene = scene, .passes = {device, options.shaders}, .alpha = options.alpha};
    renderer->layers = memory_allocate(count, sizeof *renderer->layers);
    renderer->atlases = memory_allocate(count, sizeof *renderer->atlases);
    renderer->coverage = memory_allocate(count, sizeof *renderer->coverage);
    for (int step = 0; step <= DECODE_STEPS; step++)
        renderer->decode[step] = (float)srgb_decode((double)step / DECODE_STEPS);

    programs_trim(device_programs(device));
    bool ok = solids_create(&renderer->solids, device, scene, options.shaders, error) &&
              film_prepare(&renderer->film, renderer->solids.meshes.count > 0, error);
    for (size_t i = 0; ok && i < count; i++)
        ok = prepare_layer(renderer, i, error);
    if (ok)
        return renderer;
    fail_in_scene(scene, error);
    renderer_destroy(renderer);
    return NULL;
}

void renderer_destroy(Renderer *renderer)
{
    if (renderer == NULL)
        return;

    for (size_t i = 0; i < renderer->scene->emitters.count; i++) {
        layer_free(&renderer->layers[i]);
        atlas_free(&renderer->atlases[i]);
    }
    film_free(&renderer->film);
    solids_free(&renderer->solids);
    target_free(&renderer->solid_depths);
    lighting_free(&renderer->lighting);
    order_free(&renderer->order);
    geometry_free(&renderer->geometry);
    free(renderer->layers);
    free(renderer->atlases);
    free(renderer->coverage);
    free(renderer);
}

static Frame frame_of(const Renderer *renderer, const Snapshot *snapshot)
{
    const Scene *scene = renderer->scene;
    Frame frame = {
        .scene = scene,
        .snapshot = snapshot,
        .view = view_at(scene, snapshot->clock),
        .size = renderer->film.canvas.size,
        .pixel_scale = scene_pixel_scale(scene) * scene->supersample,
        .decode = scene->hdr.enabled ? renderer->decode : NULL,
        .lighting = &renderer->lighting,
    };

    frame.matrices = view_matrices(&frame.view);
    frame.pixels_per_unit = frame.size.height / (2 * frame.view.half_height);
    return frame;
}

static bool draw_run(Renderer *renderer, const Frame *frame, size_t emitter, Run run, Error *error)
{
    Layer *layer = &renderer->layers[emitter];

    return run.count == 0 || PRIMITIVES[layer->emitter->primitive](&renderer->geometry, layer, frame, run, error);
}

static bool draw_sorted(Renderer *renderer, const Frame *frame, size_t first, size_t end, SortOrder by, Error *error)
{
    const Order *order = &renderer->order;
    bool ok = true;

    order_sort(&renderer->order, frame, first, end, by);
    for (size_t start = 0, stop = 0; ok && start < order->particles.count; start = stop) {
        while (stop < order->particles.count && order->emitters.items[stop] == order->emitters.items[start])
            stop++;
        ok = draw_run(renderer, frame, order->emitters.items[start],
                      (Run){order->particles.items + start, stop - start}, error);
    }
    return ok;
}

static bool draw_particles(Renderer *renderer, const Frame *frame, Error *error)
{
    const Scene *scene = renderer->scene;
    bool ok = true;

    if (scene->sort != SORT_BY_EMITTER)
        return draw_sorted(renderer, frame, 0, scene->emitters.count, scene->sort, error);

    for (size_t i = 0; ok && i < scene->emitters.count; i++) {
        const Emitter *emitter = &scene->emitters.items[i];

        if (emitter->sort != SORT_OLDEST_FIRST)
            ok = draw_sorted(renderer, frame, i, i + 1, emitter->sort, error);
        else if (emitter->visible)
            ok = draw_run(renderer, frame, i, (Run){NULL, frame->snapshot->crowds[i].particles.count}, error);
    }
    return ok;
}

static void draw_solids(Renderer *renderer, const Frame *frame)
{
    glDisable(GL_DEPTH_TEST);
    if (renderer->solid_depths.framebuffer != 0) {
        target_clear(&renderer->solid_depths, (Color){{0}});
        solids_draw(&renderer->solids, frame, true);
        target_bind(&renderer->film.canvas);
        glActiveTexture(GL_TEXTURE0 + UNIT_SOLID_DEPTHS);
        glBindTexture(GL_TEXTURE_2D, renderer->solid_depths.depth_texture);
    }
    if (renderer->solids.meshes.count > 0)
        solids_draw(&renderer->solids, frame, false);
}

bool renderer_draw(Renderer *renderer, const Snapshot *snapshot, Error *error)
{
    bool ok = film_begin_moment(&renderer->film, error);

    if (ok && snapshot != NULL) {
        Frame frame = frame_of(renderer, snapshot);

        lighting_update(&renderer->lighting, &frame, renderer->coverage);
        draw_solids(renderer, &frame);
        ok = draw_particles(renderer, &frame, error);
    }
    return (ok && gl_check("drawing particles", error) && film_end_moment(&renderer->film, error)) ||
           fail_in_scene(renderer->scene, error);
}

bool renderer_read(Renderer *renderer, Image *image, Error *error)
{
    return film_develop(&renderer->film, image, error) || fail_in_scene(renderer->scene, error);
}

void renderer_warnings(const Renderer *renderer, StringList *warnings)
{
    for (const Layer *layer = renderer->layers; layer < renderer->layers + renderer->scene->emitters.count; layer++)
        if (layer->outgrew_points)
            string_list_warn(warnings, node_place_of(layer->emitter->source, "primitive"),
                             "points of '%s' pass the driver's size cap of %d pixels, %s; use `primitive: quad`",
                             layer->emitter->name, device_info(layer->device)->largest_point,
                             layer->plain ? "which holds them to it"
                                          : "so quads that look the same were drawn in their place");
}

bool renderer_has_drawn(const Renderer *renderer, size_t emitter)
{
    return renderer->layers[emitter].has_drawn;
}

size_t renderer_pass_shaders(const Scene *scene, const char *names[MOST_PASS_SHADERS])
{
    bool has_solids = false;
    size_t count = 0;

    for (size_t i = 0; i < scene->emitters.count; i++)
        for (size_t k = 0; k < scene->emitters.items[i].colliders.count; k++)
            has_solids = has_solids || scene->emitters.items[i].colliders.items[k].draw != DRAW_NONE;

    const struct {
        const char *name;
        bool used;
    } shaders[MOST_PASS_SHADERS] = {
        {"solid.vert", has_solids},
        {"solid.frag", has_solids},
        {"screen.vert", true},
        {"gather.frag", scene->background_image.image != NULL || scene->supersample * scene_moments(scene) > 1},
        {"bloom.frag", scene->hdr.bloom.enabled},
        {"tone_map.frag", scene->hdr.enabled},
        {"resolve.frag", true},
    };
    for (size_t i = 0; i < MOST_PASS_SHADERS; i++)
        if (shaders[i].used)
            names[count++] = shaders[i].name;
    return count;
}
