/* What the files that plan a frame share: its buffers so far, and the rows that several of them add. */
#pragma once

#include "draw/plan/plan.h"

/* A halo round bright light: the sum of blurs that each double the last one's width. */

/* What the last of the rows adds to the image. */
typedef struct {
    const PlanBuffer *buffer; /* half the image's size */
    double weight;
} Halo;

/* Appends the rows that add the halo to the image. */
Halo plan_bloom(FramePlan *plan, const Bloom *bloom, const PlanBuffer *image);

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

/* The rows that only a map's plan has. That plan is made from map_scene, by plan_frame.
 *
 * A map's canvas starts clear, and solids only hide what is behind them. Supersampling and motion blur average it as
 * they do the colour's. With w for a pixel's weight, which is its alpha or, if it adds light, its brightest channel up
 * to 1, the canvas holds:
 *
 *   normal      ((0.5 + 0.5 n) w, w), laid over. n is the unit normal: x right, y up, z to the viewer.
 *   depth       (d w, d w, d w, w), laid over. d is 0.5 + (depth - the origin's depth) / map_depth_span, from 0 to 1.
 *   emissive    the colour's own canvas, but with all that is lit black: premultiplied, and linear light with hdr.
 *               Without hdr it starts opaque black. It is tone mapped and resolved as the colour is.
 *   distortion  the sums of the pushes right, up, left and down, as shares of the image's height. It has no alpha.
 *   six-a, -b   (b0 a, b1 a, b2 a, a), where a is the share that is hidden, and each b is the Rec. 709 brightness under
 *               the white light from that row's `lights`; linear light with hdr. What is not lit has b = 0. The
 *               resolve leaves a in both maps' alpha, and export/ puts the emission in its place in six-b. */

/* Appends the row that lights the rows after it for one channel of a six-way map. Returns the `hidden_channels` that
 * they must have. */
unsigned plan_map_light(FramePlan *plan, const PlanBuffer *canvas, int channel);

/* Appends the row that makes the pixels of a map that has a `resolve`. Returns what reading them must do. */
FloatConversion plan_map_resolve(FramePlan *plan, const PlanBuffer *image, const PlanBuffer *output);

/* The rows that draw the gas. It goes on the canvas before any particle. Each of those is then veiled by the gas in
 * front of it (materials/veil.glsl), which gives the picture that sorting them into the gas would. */

/* Whether the emitter's particles are veiled. */
bool emitter_is_veiled(const Scene *scene, const Emitter *emitter);

/* The solids' depths must be drawn by then, if there are solids. Adds the veil's inputs to the emitters'. */
void plan_gas(FramePlan *plan, const PlanBuffer *canvas);
