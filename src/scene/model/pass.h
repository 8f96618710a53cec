/* Passes over whole images, and the buffers that they read and write. */
#pragma once

#include "scene/model/curve.h"
#include "scene/model/shader.h"

typedef enum { BUFFER_FLOAT, BUFFER_8BIT, BUFFER_HALF, BUFFER_SRGB } BufferFormat;

/* For each pixel. An sRGB buffer is held as floats, which a shader rounds to its levels. */
static inline int buffer_format_bytes(BufferFormat format)
{
    return format == BUFFER_8BIT ? 4 : format == BUFFER_HALF ? 8 : 16;
}

typedef struct {
    const Node *source;
    const char *name;
    double scale;
    Extent size; /* once the scene is read, it is filled in from the scale */
    BufferFormat format;
    Filter filter;
    Wrap wrap;
    bool keep;
    ImageFile initial;
} Buffer;

typedef enum { STAGE_BEFORE, STAGE_AFTER } PassStage;

typedef enum {
    PASS_TYPE_SHADER,
    PASS_TYPE_BLUR,
    PASS_TYPE_GLOW,
    PASS_TYPE_THRESHOLD,
    PASS_TYPE_RAMP,
    PASS_TYPE_SHADE,
    PASS_TYPE_OUTLINE,
    PASS_TYPE_PIXELATE,
    PASS_TYPE_PALETTE,
    PASS_TYPE_ADJUST,
} PassType;

enum { MOST_PASS_NUMBERS = 6 };

typedef struct {
    const Node *source;
    PassType type;
    const char *name;  /* NULL if it has none */
    const char *label; /* derived: "passes.blur" or "emitters.water.passes.0", as --set takes it */
    PassStage stage;
    const char *target;
    Blend blend;
    bool blends; /* derived: it has a `blend`, and so does not replace its target */
    int repeat;
    Shader shader;

    /* Room for the keys of a built-in type. Its rows in fields/pass_tables.c say which goes where. */
    double numbers[MOST_PASS_NUMBERS];
    double levels[2];
    int count;
    bool flag;
    Vec3 vector;
    Color color;
    Curve curve;
    NamedImage colors;
    ImageFile file;
    Image palette; /* derived: the colours that `colors` or `file` come to */
} Pass;

/* The passes and buffers of the scene, or of one emitter. */
typedef struct {
    LIST_OF(Buffer) buffers;
    LIST_OF(Pass) passes;
} Pipeline;

/* How much of each earlier frame must be drawn again, to bring the kept buffers up to a later one. */
typedef enum { FEEDBACK_NONE, FEEDBACK_BEFORE_STAGE, FEEDBACK_WHOLE_FRAME } Feedback;

/* NULL if it has none of that name. */
const Buffer *pipeline_find_buffer(const Pipeline *pipeline, const char *name);

bool pipeline_has_stage(const Pipeline *pipeline, PassStage stage);

/* Of the passes of a type that draw on the picture in the same stage as `pass`: itself or the last before it, or else
 * the first after it, or else NULL. */
const Pass *pipeline_nearest(const Pipeline *pipeline, const Pass *pass, PassType type);

static inline bool pass_draws_on_picture(const Pass *pass)
{
    return string_equal(pass->target, PICTURE_NAME);
}
