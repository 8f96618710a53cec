#include "draw/frame.h"

#include "draw/float_image.h"
#include "scene/model/timeline.h"

#include <string.h>

/* In units. An emitter that is scaled up has no depth test, so solids hide it by fading it out over this depth. */
#define SHARP_FADE 1e-6

void frame_fill_decode(float decode[DECODE_STEPS + 1])
{
    for (int step = 0; step <= DECODE_STEPS; step++)
        decode[step] = (float)srgb_decode((double)step / DECODE_STEPS);
}

static void set_clock(Frame *frame, double clock)
{
    frame->clock = clock;
    frame->view = view_at(frame->scene, clock);
    frame->matrices = view_matrices(&frame->view);
    frame->pixels_per_unit = view_pixels_per_unit(&frame->view, frame->size.height, 1);
}

Frame frame_make(const Scene *scene, int number, const float *decode)
{
    Timeline timeline = timeline_of(scene);
    Frame frame = {
        .scene = scene,
        .number = number,
        .delta_time = ticks_to_seconds(timeline.frame),
        .size = scene_canvas_size(scene),
        .pixel_scale = scene_pixel_scale(scene) * scene->supersample,
        .decode = scene->hdr.enabled ? decode : NULL,
    };

    set_clock(&frame, timeline_clock(&timeline, timeline_frame_time(&timeline, number)));
    return frame;
}

Frame frame_at_moment(const Frame *frame, const Snapshot *snapshot, const Lighting *lighting)
{
    Frame moment = *frame;

    moment.snapshot = snapshot;
    moment.lighting = lighting;
    moment.delta_time /= scene_moments(frame->scene);
    set_clock(&moment, snapshot->clock);
    return moment;
}

Extent emitter_target_size(const Scene *scene, const Emitter *emitter)
{
    Extent canvas = scene_canvas_size(scene);
    double shorter = maths_min(canvas.width, canvas.height);

    /* The longer side follows the shorter as that was rounded, so that pixels stay square. */
    double scale = maths_max(maths_round(shorter * emitter->resolution), 1) / shorter;
    return (Extent){(int)maths_round(canvas.width * scale), (int)maths_round(canvas.height * scale)};
}

Frame frame_for_target(const Frame *frame, Extent size)
{
    double scale = (double)size.height / frame->size.height;
    Frame resized = *frame;

    resized.size = size;
    resized.pixels_per_unit *= scale;
    resized.pixel_scale *= scale;
    return resized;
}

void frame_uniforms(const Frame *frame, const Emitter *emitter, Extent target, UniformValues *uniforms)
{
    const float *projection = frame->matrices.projection.values;

    *uniforms = (UniformValues){
        .identity = {[0] = 1, [5] = 1, [10] = 1, [15] = 1},
        .pixel_projection = {[0] = 2.0F / (float)target.width,
                             [5] = -2.0F / (float)target.height,
                             [10] = 1,
                             [12] = -1,
                             [13] = 1,
                             [15] = 1},
        .viewport = {(float)target.width, (float)target.height},
        .time = {(float)frame->clock},
        .depth_terms = {projection[10], projection[14], projection[11], projection[15]},
        .frame = {(float)frame->number},
        .progress = {(float)(frame->number / maths_max(frame->scene->frames - 1, 1))},
        .delta_time = {(float)frame->delta_time},
    };
    memcpy(uniforms->view, frame->matrices.view.values, sizeof uniforms->view);
    memcpy(uniforms->projection, projection, sizeof uniforms->projection);
    memcpy(uniforms->view_projection, frame->matrices.view_projection.values, sizeof uniforms->view_projection);
    vec3_store(uniforms->camera_position, frame->view.eye);
    vec3_store(uniforms->camera_right, frame->view.right);
    vec3_store(uniforms->camera_up, frame->view.up);
    if (emitter != NULL) {
        uniforms->soft[0] = (float)(emitter->soft == 0 && emitter_is_scaled_up(emitter) ? SHARP_FADE : emitter->soft);
        vec3_store(uniforms->gravity, emitter_world_gravity(emitter, frame->clock));
    }
}
