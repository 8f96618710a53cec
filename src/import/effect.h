/* The options and the result of an import. */
#pragma once

#include "scene/fields/assets.h"

typedef enum { Y_AXIS_AUTO, Y_AXIS_UP, Y_AXIS_DOWN } YAxis;

/* The engine whose behaviour an imported .plist or .pex follows, in the order of ENGINE_CHOICES. */
typedef enum {
    ENGINE_AUTO,
    ENGINE_COCOS2D_X,
    ENGINE_CREATOR,
    ENGINE_DESIGNER, /* Particle Designer's own runtime */
    ENGINE_STARLING,
    ENGINE_STARLING_2020, /* before January 2021, when it began to premultiply every colour */
} Engine;

#define ENGINE_CHOICES "auto|cocos2d-x|creator|designer|starling|starling-2020"

static inline const char *engine_name(Engine engine)
{
    static const char *const names[] = {"auto", "cocos2d-x", "creator", "designer", "starling", "starling-2020"};

    return names[engine];
}

typedef struct {
    const char *texture; /* a file to use in place of every texture; NULL for the effect's own */
    YAxis y_axis;        /* of a .pex, which does not always say */
    bool looping;        /* the scene is to loop, which rules out a cap on the particles alive */
    Engine engine;
} ImportOptions;

/* Zero is empty. */
typedef struct {
    Text yaml;          /* the scene, in pixels round the origin, without `size`, `camera` or `frames` */
    NamedImages images; /* what the YAML's textures stand for */
    StringList files;   /* the image files that were read */
    StringList warnings;
    bool endless;
    double seconds; /* worth showing after the warm-up: of a one-shot, until every particle must be dead */
    Arena arena;
} Import;
