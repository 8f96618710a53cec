#include "render/film.h"

#include "scene/timeline.h"

#include <stdio.h>

static bool is_linear(const Film *film)
{
    return film->scene->hdr.enabled;
}

Storage film_texture_storage(const Film *film)
{
    return film->scene->precision == PRECISION_8BIT ? STORAGE_8BIT : device_info(film->passes.device)->texture_storage;
}

/* Scaled to cover the image, about its middle. */
static bool load_background(Film *film, Error *error)
{
    Extent size = film->canvas.size;
    Picture picture = picture_from_image(film->scene->background_image.image);
    double scale = maths_max((double)size.width / picture.size.width, (double)size.height / picture.size.height);
    float across = (float)(size.width / (scale * picture.size.width));
    float down = (float)(size.height / (scale * picture.size.height));

    picture_prepare(&picture, is_linear(film), true);
    if (scale < 1) {
        Picture shrunk = picture_shrink(&picture, (Extent){(int)ceil(scale * picture.size.width - 1e-9),
                                                           (int)ceil(scale * picture.size.height - 1e-9)});
        picture_free(&picture);
        picture = shrunk;
    }
    film->background_window[0] = (1 - across) / 2;
    film->background_window[1] = (1 + down) / 2;
    film->background_window[2] = across;
    film->background_window[3] = -down;

    bool ok = atlas_create(&film->background, &picture,
                           (AtlasStyle){{1, 1}, film_texture_storage(film), .filter = FILTER_LINEAR}, error);
    picture_free(&picture);
    return ok;
}

bool film_prepare(Film *film, bool needs_depth, Error *error)
{
    const Scene *scene = film->scene;
    const DriverInfo *driver = device_info(film->passes.device);
    Storage best = driver->target_storage;
    Extent large = {scene->size.width * scene->supersample, scene->size.height * scene->supersample};

    if (is_linear(film) && best == STORAGE_8BIT)
        return FAIL_ENVIRONMENT(error,
                                "'hdr' needs a floating-point render target (GL_EXT_color_buffer_half_float), "
                                "which the driver %s lacks; use llvmpipe or remove 'hdr'",
                                driver->renderer);

    return device_resize(film->passes.device, scene->size, error) &&
           target_create(&film->canvas, large, scene->precision == PRECISION_8BIT ? STORAGE_8BIT : best,
                         needs_depth ? DEPTH_BUFFER : DEPTH_NONE, error) &&
           (scene->supersample * scene_moments(scene) == 1 ||
            target_create(&film->exposure, scene->size, best, DEPTH_NONE, error)) &&
           (!is_linear(film) || target_create(&film->developed, scene->size, best, DEPTH_NONE, error)) &&
           (!scene->hdr.bloom.enabled || bloom_create(&film->bloom, &scene->hdr.bloom, scene->size, best, error)) &&
           (scene->background_image.image == NULL || load_background(film, error));
}

void film_free(Film *film)
{
    target_free(&film->canvas);
    target_free(&film->exposure);
    target_free(&film->developed);
    bloom_free(&film->bloom);
    atlas_free(&film->background);
}

static Pass pass_from(const Target *source, const char *shader, const char *defines)
{
    return (Pass){
        .shader = shader, .defines = defines, .source = source->texture, .source_size = source->size, .weight = 1};
}

static bool draw_background(const Film *film, const Target *target, Error *error)
{
    const float *window = film->background_window;
    Color color = film->scene->background;

    for (int channel = 0; channel < 3; channel++)
        color.channels[channel] =
            (is_linear(film) ? srgb_decode(color.channels[channel]) : color.channels[channel]) * color.channels[3];
    target_clear(target, color);

    const Pass pass = {.shader = "gather.frag",
                       .defines = "#define SIDE 1\n",
                       .source = film->background.texture,
                       .source_size = {1, 1},
                       .filtered = true,
                       .window = {window[0], window[1], window[2], window[3]},
                       .blend = PASS_OVER,
                       .weight = 1};
    return pass.source == 0 || passes_run(film->passes, &pass, target, error);
}

bool film_begin_moment(Film *film, Error *error)
{
    if (!is_linear(film))
        return draw_background(film, &film->canvas, error);
    target_clear(&film->canvas, (Color){{0}});
    return true;
}

bool film_end_moment(Film *film, Error *error)
{
    char defines[32];
    Pass pass = pass_from(&film->canvas, "gather.frag", defines);

    snprintf(defines, sizeof defines, "#define SIDE %d\n", film->scene->supersample);
    pass.weight = 1 / (float)scene_moments(film->scene);
    pass.blend = film->moments++ == 0 ? PASS_REPLACE : PASS_ADD;
    pass.keep = 1;
    return film->exposure.framebuffer == 0 || passes_run(film->passes, &pass, &film->exposure, error);
}

static bool map_tones(const Film *film, const Target *light, Error *error)
{
    const Hdr *hdr = &film->scene->hdr;
    char defines[32];
    Pass pass = pass_from(light, "tone_map.frag", defines);

    snprintf(defines, sizeof defines, "#define TONE_MAP %d\n", (int)hdr->tone_map);
    pass.exposure = (float)hdr->exposure;
    pass.blend = PASS_OVER;
    return (!hdr->bloom.enabled || bloom_apply(&film->bloom, film->passes, light, error)) &&
           draw_background(film, &film->developed, error) && passes_run(film->passes, &pass, &film->developed, error);
}

static bool resolve(const Film *film, const Target *source, AlphaMode alpha, Image *image, Error *error)
{
    char defines[64];
    Pass pass = pass_from(source, "resolve.frag", defines);

    snprintf(defines, sizeof defines, "%s%s", is_linear(film) ? "#define ENCODE\n" : "",
             image->opaque             ? "#define OPAQUE\n"
             : alpha == ALPHA_STRAIGHT ? "#define STRAIGHT\n"
                                       : "");

    /* Upside down, since GL reads the bottom row first. */
    pass.window[1] = pass.window[2] = 1;
    pass.window[3] = -1;
    if (!passes_run(film->passes, &pass, &(Target){.size = film->scene->size}, error))
        return false;
    glReadPixels(0, 0, image->width, image->height, GL_RGBA, GL_UNSIGNED_BYTE, image->pixels);
    return gl_check("reading the image", error);
}

static bool read_coverage(const Film *film, const Target *source, Image *image, Error *error)
{
    bool ok = resolve(film, source, ALPHA_PREMULTIPLIED, image, error);

    for (size_t i = 0; ok && i < image_pixel_count(image); i++)
        image->coverage[i] = image->pixels[i * IMAGE_CHANNELS + 3];
    return ok;
}

bool film_develop(Film *film, Image *image, Error *error)
{
    const Target *light = film->exposure.framebuffer != 0 ? &film->exposure : &film->canvas;
    const Target *finished = is_linear(film) ? &film->developed : light;

    film->moments = 0;
    image->opaque = scene_is_opaque(film->scene);
    return (!is_linear(film) || map_tones(film, light, error)) &&
           (image->coverage == NULL || read_coverage(film, finished, image, error)) &&
           resolve(film, finished, film->alpha, image, error);
}
