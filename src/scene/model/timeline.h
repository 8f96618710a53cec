/* When a scene's frames and steps fall. */
#pragma once

#include "scene/model/scene.h"

typedef struct {
    Ticks first_frame; /* the warm-up, with whatever a loop adds to it */
    Ticks frame;       /* not whole at every rate */
    Ticks step;        /* likewise */
    Ticks period;      /* of a loop; otherwise 0 */
    int64_t steps_per_period;
    Ticks stop; /* in an outro, the last time at which an emitter's own schedule asks for a birth; otherwise never */

    /* Gas never repeats by itself. From the end of this step on, the last `gas_blend_steps` of each period steer it
     * back to the state that it had then. */
    int64_t gas_join_step, gas_blend_steps;
} Timeline;

Timeline timeline_of(const Scene *scene);

Ticks timeline_frame_time(const Timeline *timeline, int frame);
Ticks timeline_step_time(const Timeline *timeline, int64_t step);

/* How many moments make each frame: 1 without motion blur. */
int scene_moments(const Scene *scene);

/* The time of one of them. They are spread evenly over the shutter's opening, round the frame's own time. */
Ticks timeline_moment_time(const Timeline *timeline, const Scene *scene, int frame, int moment);

/* The time as keyframes and noise see it, in seconds: in a loop, since the start of the period. */
double timeline_clock(const Timeline *timeline, Ticks time);

/* In a loop, the nearest frequency with a whole number of cycles in the period. One above 0 stays so. */
double timeline_fit_frequency(const Timeline *timeline, double frequency);

/* The time by which every particle born from the emitters' own schedules in the first `seconds` has died, along with
 * its descendants. */
double scene_settling_time(const Scene *scene, double seconds);

/* How many periods of a looping scene pass, from its first birth, before its frames are those of the loop. At least 1.
 */
double scene_intro_periods(const Scene *scene);
