/* Groups of rows that need nothing but the plan and the buffers that they are given: bloom, the solids' depths,
 * distortion, the maps and the gas. frame_plan.c puts them in order. */
#pragma once

#include "draw/plan/plan.h"

/* Appends the rows that add a halo round the image's bright light: the sum of blurs that each double in width. */
void plan_bloom(FramePlan *plan, const Bloom *bloom, const PlanBuffer *image);

/* The mean of `side` x `side` samples of the source for each pixel of the target. */
PlanPass *plan_add_gather(FramePlan *plan, const PlanBuffer *source, int side, const PlanBuffer *target);

/* Appends the rows that draw the solids' depths into a new buffer, for shaders to read. */
const PlanBuffer *plan_add_solid_depths(FramePlan *plan, Extent size);

/* Appends the rows that distort the image by the offsets in `pushes`. `copy` is as large, and is written over. */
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
 *               resolve leaves a in both maps' alpha, and the frame loop puts the emission in its place in six-b. */

/* Appends the row that lights the rows after it for one channel of a six-way map. Returns the `hidden_channels` that
 * they must have. */
unsigned plan_map_light(FramePlan *plan, const PlanBuffer *canvas, int channel);

/* Appends the row that makes the pixels of a map that has a `resolve`. Returns what reading them must do. */
FloatConversion plan_map_resolve(FramePlan *plan, const PlanBuffer *image, const PlanBuffer *output);

/* Appends the rows that draw the gas, and adds what materials/veil.glsl reads to the emitters' inputs. The solids'
 * depths must be drawn by then, if there are solids.
 *
 * The gas goes on the canvas before any particle. Each of those is then veiled by the gas in front of it, which gives
 * the picture that sorting them into the gas would. */
void plan_gas(FramePlan *plan, const PlanBuffer *canvas);
