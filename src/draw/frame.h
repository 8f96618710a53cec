/* What everything that draws one moment shares. */
#pragma once

#include "scene/model/view.h"
#include "sim/particles.h"

enum { DECODE_STEPS = 512 };

typedef struct Lighting Lighting;

typedef struct {
    const Scene *scene;
    const Snapshot *snapshot; /* NULL in the passes before and after the particles */
    int number;
    double clock;      /* seconds, from timeline_clock */
    double delta_time; /* seconds since the last frame, or this moment's share of them */
    View view;
    ViewMatrices matrices;
    Extent size;            /* of the canvas, with supersampling */
    double pixels_per_unit; /* where view_spread is 1 */
    double pixel_scale;     /* from an emitter's pixels to the target's */
    const float *decode;    /* sRGB as light, in DECODE_STEPS + 1 steps; NULL unless the scene is in linear light */
    const Lighting *lighting;
} Frame;

/* Fills `decode`, for a frame of a scene with hdr to point at. */
void frame_fill_decode(float decode[DECODE_STEPS + 1]);

/* The frame at its own time, with no particles and no light. */
Frame frame_make(const Scene *scene, int number, const float *decode);

/* One of the frame's moments. */
Frame frame_at_moment(const Frame *frame, const Snapshot *snapshot, const Lighting *lighting);

/* Of the picture that an emitter's particles are drawn into: the canvas, or a smaller one for its `resolution`. */
Extent emitter_target_size(const Scene *scene, const Emitter *emitter);

/* The same view, on a target of another size. */
Frame frame_for_target(const Frame *frame, Extent size);

/* The values of the uniform sources, but for the samplers and the sprite's size. `emitter` may be NULL. */
void frame_uniforms(const Frame *frame, const Emitter *emitter, Extent target, UniformValues *uniforms);

static inline double frame_pixels_per_unit(const Frame *frame, double depth)
{
    return frame->pixels_per_unit / view_spread(&frame->view, depth);
}

/* Pixels of the target for each unit of an emitter's sizes, at a depth. */
static inline double frame_pixels_per_size(const Frame *frame, const Emitter *emitter, double depth)
{
    return emitter->size_unit == SIZE_PIXELS ? frame->pixel_scale : frame_pixels_per_unit(frame, depth);
}

/* Pixels right and up from the middle of the target, and the depth. `local` is from view_local. */
static inline Vec3 frame_project(const Frame *frame, Vec3 local)
{
    double scale = frame_pixels_per_unit(frame, local.z);

    return (Vec3){local.x * scale, local.y * scale, local.z};
}

/* A colour channel as it is blended. */
static inline float frame_channel(const Frame *frame, float encoded)
{
    if (frame->decode == NULL)
        return encoded;

    float place = encoded * DECODE_STEPS;
    int step = place < DECODE_STEPS - 1 ? (int)place : DECODE_STEPS - 1;
    return frame->decode[step] + (frame->decode[step + 1] - frame->decode[step]) * (place - (float)step);
}

static inline Vec3 frame_color(const Frame *frame, Color color)
{
    return (Vec3){frame_channel(frame, (float)color.channels[0]), frame_channel(frame, (float)color.channels[1]),
                  frame_channel(frame, (float)color.channels[2])};
}

/* What a particle gives off, before light and opacity. */
static inline Vec3 frame_particle_color(const Frame *frame, const Particle *particle)
{
    const float *color = particle->color;

    return vec3_scale(
        (Vec3){frame_channel(frame, color[0]), frame_channel(frame, color[1]), frame_channel(frame, color[2])},
        particle->intensity);
}
