/* Passes over whole images, and the buffers that they read and write. The tables in pass_fields.c say what each member
 * means. */
#pragma once

#include "scene/shader.h"

typedef enum { BUFFER_FLOAT, BUFFER_8BIT } BufferFormat;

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

enum { PASS_TYPE_SHADER, MOST_PASS_NUMBERS = 4 };

typedef struct {
    const Node *source;
    int type;          /* PASS_TYPE_SHADER, or a built-in one from pass_fields.c */
    const char *name;  /* NULL if it has none */
    const char *label; /* derived: "passes.blur" or "emitters.water.passes.0", as --set takes it */
    PassStage stage;
    const char *target;
    Blend blend;
    bool blends; /* derived: it has a `blend`, and so does not replace its target */
    int repeat;
    Shader shader;
    double numbers[MOST_PASS_NUMBERS]; /* the keys of a built-in type */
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

static inline bool pass_draws_on_picture(const Pass *pass)
{
    return string_equal(pass->target, PICTURE_NAME);
}
