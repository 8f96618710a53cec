/* A frame as a list of passes over buffers. Drawing the particles, bloom, tone mapping and the scene's own passes are
 * all rows of it. frame_plan.c says which rows a scene gets; the renderer only runs them. */
#pragma once

#include "glsl/shader_set.h"
#include "image/floats.h"
#include "scene/model/map.h"

typedef enum {
    BUFFER_TARGET, /* passes draw into it */
    BUFFER_IMAGE,  /* it holds an image file, and is only read */
    BUFFER_OUTPUT, /* the finished pixels, which cannot be sampled */
} BufferKind;

typedef enum {
    DEPTH_NONE,
    DEPTH_SHARED,  /* it is tested against the solids' depths, as is every other such buffer */
    DEPTH_SAMPLED, /* it has depths of its own, and a shader that reads it gets those */
} DepthUse;

typedef struct PlanBuffer PlanBuffer;
struct PlanBuffer {
    const char *name;
    BufferKind kind;
    Extent size;
    BufferFormat format;
    DepthUse depth;
    bool top_first; /* its rows run downwards, as a user's shader expects unless its y is up; GL draws upwards */

    const Image *image;             /* of a BUFFER_IMAGE. It is shrunk to `size` */
    bool linear, premultiply, flip; /* what is done to that image */
    TextureSampling sampling; /* ES 2.0 keeps this with the texture, so samplers that differ in it cannot share one */

    const Buffer *declared;         /* the scene's buffer that this is, or NULL */
    const Node *key;                /* that is to blame for its memory; NULL for the image's size */
    size_t index;                   /* in the plan's list */
    const PlanBuffer *stands_for;   /* it is a copy of that buffer, flipped or with straight alpha, for a shader */
    bool is_drawn_into;             /* that copy is a pass's target, and not an input */
    const PlanBuffer *solid_depths; /* at this target's size, for what is drawn on it; NULL for the plan's own */
    PlanBuffer *spare; /* holds the earlier content while a pass reads and writes this one; made on first need */
};

/* A sampler, and what it reads. */
typedef struct {
    const char *name; /* NULL for the source `picture` */
    const PlanBuffer *buffer;
    TextureSampling sampling;
} PlanInput;

typedef ARRAY(PlanInput) PlanInputs;

/* A frame runs the phases in this order. */
typedef enum {
    PHASE_START,
    PHASE_MOMENT, /* once for each moment of motion blur */
    PHASE_END,
    PHASE_OUTPUT, /* left out of a frame that is only drawn to bring the kept buffers up to date */
    PHASE_COUNT
} Phase;

typedef enum {
    ACTION_CLEAR,         /* fills the target with `color` */
    ACTION_CLEAR_DEPTH,   /* and its depths with the farthest */
    ACTION_SHADE,         /* runs a fragment shader on each of its pixels */
    ACTION_SWAP,          /* exchanges its content with its spare's */
    ACTION_SOLIDS,        /* draws the solids */
    ACTION_SOLID_DEPTHS,  /* draws only their depths */
    ACTION_PARTICLES,     /* draws some emitters */
    ACTION_BALLS,         /* draws an emitter's sprites as balls, for a pass to shade */
    ACTION_GAS,           /* is like ACTION_SHADE, but its shader is also given the gas */
    ACTION_LIGHT,         /* puts one white light in the place of all the scene's, for the rows that follow */
    ACTION_READ_COVERAGE, /* keeps the target's alpha as the image's `coverage` */
    ACTION_READ_PIXELS,
} Action;

/* How sprites become balls. */
typedef struct {
    double level;     /* a ball reaches to where its sprite alone would be this opaque */
    double weight;    /* of a ball's normal against that of the whole heap, from 0 to 1 */
    bool melts_small; /* small balls have less weight, so that drops run together */
} BallRule;

/* A row of the plan. */
typedef struct {
    Action action;
    Phase phase;
    const PlanBuffer *target;
    bool is_effect; /* it is left out of the backdrop, which shows what lies behind the effect */
    bool runs_once; /* in the first frame that is drawn */
    size_t index;   /* in the plan's `passes` */

    Color color;
    size_t first_emitter, end_emitter;
    unsigned hidden_channels;   /* a bit for each of red, green, blue and alpha that ACTION_PARTICLES leaves alone */
    BallRule balls;             /* for ACTION_BALLS */
    Vec3 to_light;              /* for ACTION_LIGHT: as the camera's right, up and forward */
    FloatConversion conversion; /* for ACTION_READ_PIXELS */

    /* For ACTION_SHADE. */
    const char *vertex, *fragment; /* built-in files, for each stage that `scene_pass` does not give */
    const char *defines;
    const Pass *scene_pass; /* that this row runs, or NULL */
    const Emitter *emitter; /* that it belongs to, or NULL */
    PlanInputs inputs;
    ARRAY(Binding) values; /* of the built-in files' uniforms */
    bool clamps;           /* the colour of the scene's own shader is held between 0 and 1 */
    bool blends;           /* otherwise it replaces */
    Blend blend;
    double target_weight; /* with `weighs_target`, what the target's colour is multiplied by */
    bool weighs_target;
} PlanPass;

typedef struct {
    AlphaMode alpha;
    bool with_coverage;
    const ShaderSet *shaders;
    bool keeps_targets; /* each pass's target holds its earlier content, even if the pass will replace it all */
    PixelFormat pixels;
    MapKind map; /* the scene must then be from map_scene */
    bool flip_green;
    bool is_estimate; /* it will not be run, so images that are slow to make are left blank */
} PlanOptions;

typedef struct {
    const Scene *scene;
    PlanOptions options;
    ARRAY(PlanBuffer *) buffers;
    ARRAY(PlanPass *) passes;         /* each once */
    ARRAY(const PlanPass *) sequence; /* each phase runs its rows in this order; a repeated one is there each time */
    PlanInputs *emitter_inputs;       /* for each emitter, what its shaders read besides the sprite */
    const PlanBuffer *solid_depths;   /* NULL unless there is gas, or some emitter is soft */
    Phase phase;                      /* of the rows being added */
    Arena arena;
} FramePlan;

void plan_free(FramePlan *plan);

/* The rest is for building a plan. */

PlanBuffer *plan_add_buffer(FramePlan *plan, PlanBuffer buffer);

/* An image file as a buffer, once for each way of reading it. */
const PlanBuffer *plan_image(FramePlan *plan, const ExtraTexture *reading, bool top_first, const Node *key);

/* Images that last as long as the plan: a blank one, and a colour curve as one row of texels. */
Image *plan_make_image(FramePlan *plan, int width, int height);
const Image *plan_curve_image(FramePlan *plan, const Curve *curve, int texels);

/* Appends a row in the current phase. It may be changed until the plan is run. */
PlanPass *plan_add(FramePlan *plan, PlanPass pass);

void plan_add_clear(FramePlan *plan, const PlanBuffer *target, Color color);

/* Appends a row that runs a built-in shader from one buffer to another, the same way up. The shader gets u_source,
 * u_texel, and a u_weight of 1. */
PlanPass *plan_add_filter(FramePlan *plan, const char *fragment, const PlanBuffer *source, Filter filter,
                          const PlanBuffer *target);

/* The buffer's spare, which is made on first need. */
PlanBuffer *plan_spare(FramePlan *plan, PlanBuffer *buffer);

/* GL cannot read the image that it draws into, so this moves the target's content to its spare, and returns that. It is
 * copied back only if the pass may leave some of it showing. */
const PlanBuffer *plan_set_aside(FramePlan *plan, const Pass *pass, PlanBuffer *target);

/* Sets one of the row's uniforms. */
void plan_set(FramePlan *plan, PlanPass *pass, const char *name, const double *values, size_t count);

static inline void plan_set_number(FramePlan *plan, PlanPass *pass, const char *name, double value)
{
    plan_set(plan, pass, name, &value, 1);
}

/* Has the row lay its premultiplied colour over the target; or add it to `target_weight` times the target. */
void plan_blend_over(PlanPass *pass);
void plan_blend_weighted(PlanPass *pass, double target_weight);
void plan_blend(PlanPass *pass, Blend blend);
