#include "scene/model/map.h"

#include "scene/model/view.h"

#define NO_MOVE (128.0 / 255)

const Map MAPS[MAP_COUNT] = {
    [MAP_NONE] = {.name = "color", .asked_as = ""},
    [MAP_NORMAL] = {"normal", "normal", .neutral = {{0.5, 0.5, 1, 1}}, .is_opaque = true, .green = GREEN_UP,
                    .gain = 0.5, .lit_material = "map_normal", .unlit_material = "map_normal",
                    .resolve = "maps/normal.frag"},
    [MAP_EMISSIVE] = {"emissive", "emissive", .neutral = {{0, 0, 0, 1}}, .is_opaque = true,
                      .lit_material = "map_black"},
    [MAP_DEPTH] = {"depth", "depth", .neutral = {{1, 1, 1, 1}}, .is_opaque = true, .lit_material = "map_depth",
                   .unlit_material = "map_depth", .resolve = "maps/depth.frag"},
    [MAP_DISTORTION] = {"distortion", "distortion", .neutral = {{NO_MOVE, NO_MOVE, NO_MOVE, 1}}, .is_opaque = true,
                        .green = GREEN_UP, .gain = (1 - NO_MOVE) / MAP_DISTORTION_SCALE,
                        .resolve = "maps/distortion.frag"},
    [MAP_SIX_A] = {"six-a", "six-way", .lit_material = "map_grey", .unlit_material = "map_black",
                   .resolve = "maps/six_way.frag", .lights = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}},
    [MAP_SIX_B] = {"six-b", "six-way", .lit_material = "map_grey", .unlit_material = "map_black",
                   .resolve = "maps/six_way.frag", .lights = {{-1, 0, 0}, {0, -1, 0}, {0, 0, -1}}},
    [MAP_MOTION] = {"motion", "motion", .neutral = {{0.5, 0.5, 0, 1}}, .is_opaque = true, .green = GREEN_DOWN},
};

bool maps_have_green(MapSet maps)
{
    for (MapKind map = 0; map < MAP_COUNT; map++)
        if (map_set_has(maps, map) && MAPS[map].green != GREEN_NO_WAY)
            return true;
    return false;
}

MapSet maps_asked_as(const char *word)
{
    MapSet maps = 0;

    for (MapKind map = MAP_NONE + 1; map < MAP_COUNT; map++)
        maps |= string_equal(MAPS[map].asked_as, word) ? 1U << map : 0;
    return maps;
}

void maps_write_words(Text *text, MapSet maps)
{
    const char *before = "";

    for (MapKind map = MAP_NONE + 1; map < MAP_COUNT; map++) {
        if (map_set_has(maps, map)) {
            text_printf(text, "%s%s", before, MAPS[map].asked_as);
            maps &= ~maps_asked_as(MAPS[map].asked_as);
            before = ", ";
        }
    }
}

/* Twice the longer side of what is seen at the origin's depth; or at the target's, if the origin is out of sight. */
double map_depth_span(const Scene *scene)
{
    View view = view_at(scene, 0);
    double depth = view_local(&view, (Vec3){0, 0, 0}).z;

    if (view.perspective && depth <= view.near)
        depth = maths_max(view_local(&view, curve_vector(&scene->camera.target, 0)).z, view.near);
    return 4 * maths_max(view.half_width, view.half_height) * view_spread(&view, depth);
}
