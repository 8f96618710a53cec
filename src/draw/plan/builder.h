/* What the files that plan a frame share: its buffers so far, and the rows that several of them add. */
#pragma once

#include "draw/plan/plan_bloom.h"

#define CLEAR ((Color){{0}})
#define WHITE_FILTER ((Color){{1, 1, 1, 0}}) /* what a blend that multiplies starts from */

/* A buffer that the scene does not need is NULL. */
typedef struct {
    FramePlan plan;
    const Scene *scene;
    bool has_depths;             /* solids or meshes hide what is behind them */
    bool built_ins_read_picture; /* edited built-in shaders use that source */
    bool shows_picture; /* a shader reads the image so far, so the background colour adds no alpha until the end */
    Color background;   /* premultiplied, as it is blended */
    unsigned hidden_channels; /* of the rows of particles being added */

    const PlanBuffer *background_image;
    PlanBuffer *picture;           /* of the scene's passes: the output's size, top row first, in sRGB */
    const PlanBuffer *canvas;      /* particles are drawn here */
    const PlanBuffer *tint;        /* with hdr: what blends have multiplied the backdrop by */
    const PlanBuffer *alone;       /* an emitter with passes is drawn here */
    PlanBuffer *emitter_picture;   /* that, top row first, for its passes */
    const PlanBuffer *small;       /* the latest emitter with a lower `resolution` is drawn here */
    const PlanBuffer *behind;      /* the canvas, top row first, for an emitter's shader */
    const PlanBuffer *pushes;      /* an emitter that distorts is drawn here */
    const PlanBuffer *all_pushes;  /* with hdr: the sum of those, for the backdrop */
    const PlanBuffer *unbent;      /* the canvas, while it is being bent */
    const PlanBuffer *fused_light; /* with hdr: what one row could take all the way to the output */
    Halo halo;                     /* of that light */
} Builder;

const PlanBuffer *builder_add_canvas(Builder *builder, const char *name);

PlanBuffer *builder_add_picture(Builder *builder, Extent size);

PlanBuffer *builder_scene_picture(Builder *builder);

const PlanBuffer *builder_add_background_image(Builder *builder);

/* Has a row that reads the background image read only the middle part, which the image shows. Its texels are then the
 * canvas's pixels. */
void builder_crop_background(Builder *builder, PlanPass *pass);

/* The mean of `side` x `side` samples of the source for each pixel of the target. */
PlanPass *plan_add_gather(FramePlan *plan, const PlanBuffer *source, int side, const PlanBuffer *target);

PlanPass *builder_to_picture(Builder *builder, const PlanBuffer *source, Color taken_out, const PlanBuffer *picture);

PlanPass *builder_from_picture(Builder *builder, const PlanBuffer *picture, Color laid_under, const PlanBuffer *target);

/* The background colour, and over it the background image or what the passes have made of that. */
void builder_add_backdrop(Builder *builder, const PlanBuffer *target);

/* Appends the rows that draw the solids' depths into a new buffer, for shaders to read. */
const PlanBuffer *plan_add_solid_depths(FramePlan *plan, Extent size);

/* `copy` is as large as `image`, and is written over. */
void plan_add_bend(FramePlan *plan, const PlanBuffer *image, const PlanBuffer *copy, const PlanBuffer *pushes);
