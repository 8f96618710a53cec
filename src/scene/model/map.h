/* Maps: images that say something other than the colour about each pixel of a frame. Each is one row of MAPS. */
#pragma once

#include "scene/model/scene.h"

typedef enum {
    MAP_NONE, /* the colour itself */
    MAP_NORMAL,
    MAP_EMISSIVE,
    MAP_DEPTH,
    MAP_DISTORTION,
    MAP_SIX_A,
    MAP_SIX_B,
    MAP_MOTION,
    MAP_COUNT
} MapKind;

enum { LIGHTS_PER_MAP = 3 };

/* The push at the ends of a distortion map's range, as a share of the image's height. */
#define MAP_DISTORTION_SCALE 0.0625

/* Which way on screen a map's green stands for, unless it is flipped. */
typedef enum { GREEN_NO_WAY, GREEN_UP, GREEN_DOWN } Green;

typedef struct {
    const char *name;     /* in the names of files, and in metadata */
    const char *asked_as; /* in a list of maps. Several rows may share one */
    Color neutral;        /* where nothing is drawn */
    bool is_opaque;       /* its alpha says nothing */
    Green green;
    double gain; /* of a map of vectors that is drawn: what a unit of one adds to a channel */

    /* The last material of the emitters that are lit, and of the others. NULL leaves their colour as it is. */
    const char *lit_material, *unlit_material;
    const char *resolve; /* the shader that makes pixels of its canvas; NULL if they are made as the colour's are */

    /* Of a six-way map: the way to the light of each channel, as the camera's right, up and forward. */
    Vec3 lights[LIGHTS_PER_MAP];
} Map;

extern const Map MAPS[MAP_COUNT];

/* A bit for each row. */
typedef unsigned MapSet;

static inline bool map_set_has(MapSet maps, MapKind map)
{
    return (maps & 1U << map) != 0;
}

static inline bool map_is_six_way(MapKind map)
{
    return map == MAP_SIX_A || map == MAP_SIX_B;
}

/* Whether the green of any of them stands for a way on screen. */
bool maps_have_green(MapSet maps);

/* The rows that are asked for by this word; none if it is unknown. */
MapSet maps_asked_as(const char *word);

/* Appends the words that ask for these maps, each once, with commas between. */
void maps_write_words(Text *text, MapSet maps);

/* Units of the world from black to white in the depth map. It follows from the camera at time 0 alone. */
double map_depth_span(const Scene *scene);
