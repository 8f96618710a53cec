/* The parts of an emitter that decide where its particles are born and how they move. In a record with a `type`, the
 * members that belong to other types are zero. */
#pragma once

#include "document/node.h"
#include "scene/model/curve.h"

typedef enum {
    SHAPE_POINT,
    SHAPE_LINE,
    SHAPE_POLYLINE,
    SHAPE_CURVE,
    SHAPE_RING,
    SHAPE_DISC,
    SHAPE_RECTANGLE,
    SHAPE_BOX,
    SHAPE_SPHERE,
    SHAPE_HEMISPHERE,
    SHAPE_CONE,
    SHAPE_MASK,
} ShapeType;

typedef enum { UNIFORM_BY_AREA, UNIFORM_BY_RADIUS } UniformBy;
typedef enum { ORDER_RANDOM, ORDER_SEQUENCE } BirthOrder;

typedef struct {
    const Node *source;
    ShapeType type;
    Vec3 from, to;
    PointList points;
    bool closed;
    double radius, inner_radius, height;
    double arc, arc_start;
    UniformBy uniform_by;
    Vec3 size;
    ImageFile image;
    bool surface;
    Vec3 axis;
    BirthOrder order;
    double steps;
    Vec3 scatter;
    Curve scale;
} Shape;

/* Add to the end, and in the same order to the table's choices: a force's number picks its random draws. */
typedef enum {
    FORCE_GRAVITY,
    FORCE_DRAG,
    FORCE_WIND,
    FORCE_ATTRACTOR,
    FORCE_VORTEX,
    FORCE_RADIAL,
    FORCE_TANGENTIAL,
    FORCE_CURL,
    FORCE_WANDER,
    FORCE_SEPARATION,
    FORCE_KICK,
    FORCE_GAS,
} ForceType;

typedef struct {
    const Node *source;
    ForceType type;
    Vec3 acceleration;
    Varied strength; /* each type's own name for it: drag's `coefficient`, a vortex's `speed`, ... */
    double quadratic;
    double coupling; /* of a flow: its `coefficient`, or 0 if it carries particles outright */
    Vec3 velocity, gust;
    double frequency;
    Curve center; /* absent: the emitter's position */
    Vec3 axis;
    double radius, falloff, reach;
    double scale;
    int octaves;
    double at;
    Vec3 multiply;
    VariedVector add;
    Curve over_life;
} Force;

typedef enum { PATH_ORBIT, PATH_SPIRAL } PathType;

typedef struct {
    const Node *source;
    PathType type;
    Vec3 axis;
    Varied radius, end_radius, angle, angular_speed, climb;
    Curve radius_over_life;
    Easing ease;
    double precession;
} Path;

typedef enum { COLLIDER_PLANE, COLLIDER_SPHERE, COLLIDER_BOX, COLLIDER_HEIGHT_FIELD } ColliderType;
typedef enum { RESPONSE_BOUNCE, RESPONSE_STICK, RESPONSE_DIE, RESPONSE_NONE } Response;
typedef enum { DRAW_NONE, DRAW_SOLID, DRAW_HOLDOUT } ColliderDraw;

typedef struct {
    const Node *source;
    double scale;
    int octaves;
    int seed;
} TerrainNoise;

/* Heights above a collider's centre on a regular grid, +x along a row and +z down the rows. */
typedef struct {
    int columns, rows;
    const float *heights;
} Terrain;

typedef struct {
    const Node *source;
    ColliderType type;
    Vec3 center; /* a plane's `point` */
    Vec3 normal;
    double radius;
    Vec3 size;
    bool inside;
    ImageFile image;
    TerrainNoise noise;
    Response response;
    double restitution, friction, margin;
    ColliderDraw draw;
    Color color;
    double extent;
    Terrain terrain; /* derived */
} Collider;

typedef enum { WHEN_BIRTH, WHEN_PATH, WHEN_COLLISION, WHEN_DEATH } Trigger;

typedef struct {
    const Node *source;
    bool position;
    double velocity;
    bool color;
} Inheritance;

typedef struct {
    const Node *source;
    const char *emitter;
    Trigger when;
    Varied count;
    double rate, probability;
    Inheritance inherit;
    size_t target; /* derived: the index of `emitter` */
} SubEmitter;

typedef enum { REGION_BOX, REGION_SPHERE } RegionType;

typedef struct {
    const Node *source;
    RegionType type;
    Vec3 center, size;
    double radius;
} Region;

typedef struct {
    const Node *source;
    Region outside;
    bool leaves_view;
    double opacity_below;
} Death;

typedef struct {
    const Node *source;
    double time;
    Varied count;
    double interval;
    int times; /* 0: without end */
} Burst;

typedef struct {
    const Node *source;
    int count;
    bool redraw;
} Pool;

/* Height fields: the one grid that both collisions and drawing use. */

/* From the collider's image, or its noise. */
Terrain terrain_build(Arena *arena, const Collider *collider);

/* The world height at (x, z), bilinear between the grid's points, and the unit normal there. */
double terrain_height(const Collider *collider, double x, double z, Vec3 *normal);
