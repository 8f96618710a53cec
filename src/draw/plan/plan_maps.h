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
#pragma once

#include "draw/plan/plan.h"

/* Appends the row that lights the rows after it for one channel of a six-way map. Returns the `hidden_channels` that
 * they must have. */
unsigned plan_map_light(FramePlan *plan, const PlanBuffer *canvas, int channel);

/* Appends the row that makes the pixels of a map that has a `resolve`. Returns what reading them must do. */
FloatConversion plan_map_resolve(FramePlan *plan, const PlanBuffer *image, const PlanBuffer *output);
