/* The scene model: a scene file, read, checked and complete with defaults. It never changes once loaded, so any
 * thread may read it. The tables in *_fields.c say what each member means. */
#pragma once

#include "scene/look.h"
#include "scene/motion.h"
#include "scene/pass.h"

enum { SCENE_VERSION = 1 };

typedef enum {
    INTEGRATOR_EULER,
    INTEGRATOR_SYMPLECTIC,
    INTEGRATOR_VERLET,
    INTEGRATOR_MIDPOINT,
    INTEGRATOR_RK4
} Integrator;
typedef enum { PRECISION_FLOAT, PRECISION_8BIT } Precision;
typedef enum { SPREAD_BY_SOLID_ANGLE, SPREAD_BY_ANGLE } SpreadBy;
typedef enum { LEAN_RANDOM, LEAN_OUTWARD } Lean;
typedef enum { ALIGN_NONE, ALIGN_LAUNCH, ALIGN_VELOCITY } Alignment;

typedef struct {
    const Node *source;
    Curve size, width, height, opacity, color, intensity, rotation, speed;
} OverLife;

typedef struct {
    const Node *source;
    Varied from, to;
    bool relative;
    Curve curve;
} Tween;

typedef struct {
    const Node *source;
    ColorChoice to;
    bool clamp_ends;
} ColorTween;

typedef struct {
    const Node *source;
    Tween size, height, rotation, opacity, speed, turn;
    ColorTween color;
} Tweens;

typedef struct {
    const Node *source;
    const char *name;

    Varied rate;
    double rate_interval;
    Curve rate_over_time;
    double rate_over_distance;
    LIST_OF(Burst) bursts;
    Pool pool;
    double start;
    double duration; /* infinite if not given */
    Varied delay;
    int max_alive; /* 0: no cap */

    Curve position;
    Shape shape;
    VariedVector offset;
    bool planar;
    Direction direction;
    double spread;
    SpreadBy spread_by;
    Lean lean;
    Varied speed;
    VariedVector velocity;
    double inherit_velocity;
    Varied life, mass;
    Curve life_over_time;

    LIST_OF(Force) forces;
    Path path;
    LIST_OF(Collider) colliders;
    LIST_OF(SubEmitter) sub_emitters;
    Death death;
    bool stateless;

    Varied size, height, rotation, spin, opacity, intensity;
    SizeUnit size_unit;
    Alignment align;
    ColorChoice color;
    Flicker flicker;
    OverLife over_life;
    Tweens tween;

    bool visible;
    Sprite sprite;
    Blend blend;
    Primitive primitive;
    Facing facing;
    Varied stretch;
    Trail trail;
    MeshLook mesh;
    bool antialias;
    SortOrder sort;
    double soft;
    Lit lit;
    Glow glow;
    Shader shader;
    Pipeline pipeline;
} Emitter;

typedef struct {
    const Node *source;
    double tolerance;
    IntegerList frames;
    Extent size;
} TestPlan;

typedef struct {
    const Node *source;
    int version;
    Extent size;
    int reference_height;
    Ratio fps;
    int frames, seed;
    double duration; /* 0 unless given; `frames` then follows from it */
    double warmup;
    bool loop;
    double step_rate;
    Integrator integrator;
    Color background;
    ImageFile background_image;
    Precision precision;
    int supersample;
    MotionBlur motion_blur;
    Hdr hdr;
    Light light;
    SortOrder sort;
    Camera camera;
    LIST_OF(Emitter) emitters;
    Pipeline pipeline;
    TestPlan test;

    const char *path;    /* as given */
    const char *name;    /* the file's stem */
    StringList inputs;   /* the files that it was read from */
    StringList warnings; /* of what is allowed, but probably not meant */
    bool is_generated;
    const size_t *parents_first; /* the emitters' indices, each before those that it feeds */
    Feedback feedback;
    bool paints_backdrop; /* a pass draws on the picture before the emitters do */
    Arena arena;
} Scene;

/* Whether a background that is not opaque is written out, and is not just the default. */
bool scene_asks_for_transparency(const Scene *scene);

/* Whether a shader of an emitter or of a pass is bound to this uniform source. */
bool scene_has_source(const Scene *scene, const char *name);

/* Whether the scene or any emitter has a pass. */
bool scene_has_passes(const Scene *scene);

/* Whether an emitter or a pass has a `shader`. */
bool scene_has_own_shaders(const Scene *scene);

/* The buffer that a name means to an emitter: its own, or else the scene's. `emitter` may be NULL; so may the result.
 */
const Buffer *scene_find_buffer(const Scene *scene, const Emitter *emitter, const char *name);

/* Whether its particles remember where they have been. */
static inline bool emitter_is_mesh(const Emitter *emitter)
{
    return emitter->primitive == PRIMITIVE_MESH;
}

/* Whether it hides the particles behind it that are drawn later. */
static inline bool emitter_writes_depth(const Emitter *emitter)
{
    const Blend *blend = &emitter->blend;

    return emitter->visible && emitter_is_mesh(emitter) && !blend_is_filter(blend) &&
           (blend->destination_color == FACTOR_ONE_MINUS_SRC_ALPHA || blend->destination_color == FACTOR_ZERO);
}

static inline bool emitter_has_trail(const Emitter *emitter)
{
    return emitter->primitive == PRIMITIVE_TRAIL;
}

/* Whether it is drawn into a picture of its own, for its passes to work on. */
static inline bool emitter_is_drawn_alone(const Emitter *emitter)
{
    return emitter->visible && pipeline_has_stage(&emitter->pipeline, STAGE_AFTER);
}

static inline bool emitter_flows_steadily(const Emitter *emitter)
{
    return varied_is_constant(&emitter->rate) && curve_is_constant(&emitter->rate_over_time) &&
           emitter->rate_over_distance == 0;
}

/* Whether `max_alive` meets the births in the order in which they are asked for, and so can skip them unseen. */
static inline bool emitter_caps_in_order(const Emitter *emitter)
{
    return emitter->max_alive > 0 && varied_is_constant(&emitter->delay);
}

static inline bool scene_is_opaque(const Scene *scene)
{
    return scene->background.channels[3] == 1;
}

/* Whether anything lies behind the particles for a blend to work on. */
static inline bool scene_has_backdrop(const Scene *scene)
{
    return scene_is_opaque(scene) || scene->background_image.image != NULL || scene->paints_backdrop;
}

/* The size at which particles are drawn. */
static inline Extent scene_canvas_size(const Scene *scene)
{
    return (Extent){scene->size.width * scene->supersample, scene->size.height * scene->supersample};
}

/* A particle's size is multiplied by this to give pixels of the image, if its unit is pixels. */
static inline double scene_pixel_scale(const Scene *scene)
{
    return scene->reference_height > 0 ? (double)scene->size.height / scene->reference_height : 1;
}
