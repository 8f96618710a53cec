#include "bake/map_renderers.h"

#include <string.h>

MapSet maps_drawn_for(MapRequest request)
{
    bool adds_emission = map_set_has(request.maps, MAP_SIX_B) && !request.without_emission;

    return (request.maps | (adds_emission ? 1U << MAP_EMISSIVE : 0)) & ~(1U << MAP_MOTION);
}

/* The files of version 1.0.0 have no such slot, and would draw colours into every map. */
static bool check_shaders(const ShaderSet *shaders, Error *error)
{
    static const char *const stages[] = {"particle.vert", "particle.frag"};

    for (size_t i = 0; i < COUNT_OF(stages); i++) {
        ShaderText stage = shader_set_built_in(shaders, stages[i]);

        if (strstr(stage.text, "<materials>") == NULL)
            return FAIL_AT(error, (Place){.file = stage.name},
                           "it cannot draw maps, as it has no `#include <materials>`; carry your edits over to the "
                           "files that `emberbake manual shaders -o DIR` writes");
    }
    return true;
}

bool map_renderers_create(MapRenderers *maps, Device *device, const Scene *scene, RenderOptions options,
                          MapRequest request, Error *error)
{
    MapSet drawn = maps_drawn_for(request);
    bool ok = drawn == 0 || check_shaders(options.shaders, error);

    *maps = (MapRenderers){.wanted = request.maps,
                           .adds_emission = map_set_has(drawn, MAP_SIX_B) && !request.without_emission,
                           .size = scene->size,
                           .pixels = options.pixels};
    options.with_coverage = options.watches = false;
    for (options.map = 0; ok && options.map < MAP_COUNT; options.map++) {
        if (map_set_has(drawn, options.map)) {
            maps->of[options.map] = renderer_create(device, scene, options, error);
            ok = maps->of[options.map] != NULL;
        }
    }
    return ok;
}

void map_renderers_free(MapRenderers *maps)
{
    for (MapKind map = 0; map < MAP_COUNT; map++)
        renderer_destroy(maps->of[map]);
    *maps = (MapRenderers){0};
}

bool map_renderers_begin_frame(MapRenderers *maps, int frame, Error *error)
{
    for (MapKind map = 0; map < MAP_COUNT; map++)
        if (maps->of[map] != NULL && !renderer_begin_frame(maps->of[map], frame, error))
            return false;
    return true;
}

bool map_renderers_draw_moment(MapRenderers *maps, const Snapshot *snapshot, Error *error)
{
    for (MapKind map = 0; map < MAP_COUNT; map++)
        if (maps->of[map] != NULL && !renderer_draw_moment(maps->of[map], snapshot, error))
            return false;
    return true;
}

static void add_emission(Image *six_b, const Image *emissive)
{
    for (size_t i = 0; i < image_pixel_count(six_b); i++)
        image_set_value(six_b, i, 3,
                        0.2126 * image_value(emissive, i, 0) + 0.7152 * image_value(emissive, i, 1) +
                            0.0722 * image_value(emissive, i, 2));
}

bool map_renderers_end_frame(MapRenderers *maps, int frame, Sink *sink, Error *error)
{
    Image images[MAP_COUNT] = {0};
    bool ok = true;

    for (MapKind map = 0; ok && map < MAP_COUNT; map++) {
        if (maps->of[map] != NULL) {
            images[map] = image_make_as(maps->size.width, maps->size.height, maps->pixels);
            ok = renderer_end_frame(maps->of[map], &images[map], error);
        }
    }
    if (ok && maps->adds_emission)
        add_emission(&images[MAP_SIX_B], &images[MAP_EMISSIVE]);
    for (MapKind map = 0; map < MAP_COUNT; map++) {
        if (ok && maps->of[map] != NULL && map_set_has(maps->wanted, map))
            ok = sink->write_map(sink, frame, map, images[map], error);
        else
            image_free(&images[map]);
    }
    return ok;
}
