/* How a scene and its emitters differ from the colour's while a map is drawn. */
#pragma once

#include "draw/style.h"
#include "scene/model/map.h"

/* The scene without what the map leaves out: the background, passes, bloom, and emitters that have no part in it. Its
 * emitters keep their indices, so it draws the snapshots of `scene`, which must outlive it. */
const Scene *map_scene(const Scene *scene, MapKind map, Arena *arena);

/* Whether the map is drawn with the emitter's own shader. Otherwise the built-in ones stand in for it. */
bool map_runs_shader(MapKind map, const Emitter *emitter);

/* Gives the style of one of that scene's emitters the map's last material, and its blend. */
void map_restyle(DrawStyle *style, MapKind map);

/* Whether a pixel of the emitter counts by its brightest channel, as it adds light; otherwise it counts by alpha. */
bool map_weighs_light(const Emitter *emitter);
