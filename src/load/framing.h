/* How far an effect reaches round the world's origin, and the framing that just holds it. */
#pragma once

#include "image/edit.h"
#include "scene/model/view.h"
#include "sim/simulation.h"

/* Many scenes may add to one survey, whatever their shapes and cameras. So its lengths, and those of the framings that
 * go with it, are divided by a scene's `unit` across and up. */
typedef struct {
    double usable[2];   /* the share of the image's width and height that is within the margin */
    double reach[2][2]; /* across and up; on the low side and the high. In perspective, a side slopes as the view's */
    double depth[2][2]; /* of what reaches that far, from the origin */
    double beyond;      /* in perspective: how much more than at the origin the view's half height is at those depths */
} Survey;

/* With nothing in it. `margin` is in pixels of an image of this size. */
Survey survey_make(Extent size, double margin);

static inline bool survey_is_empty(const Survey *survey)
{
    return survey->reach[0][0] == -HUGE_VAL;
}

/* One run of a scene, as a survey sees it. */
typedef struct {
    const Scene *scene;
    int frames;
    double unit[2];
} Surveyed;

/* Adds a box round each particle of each frame, and the gas. `last_frame` is set to the last in which any shows, or -1.
 */
bool survey_add_particles(Survey *survey, const Surveyed *subject, SimulationOptions options, int *last_frame,
                          Error *error);

/* Adds these pixels of the subject's image. In perspective their depths are taken from `guide`. */
void survey_add_pixels(Survey *survey, const Surveyed *subject, Rectangle area, const Survey *guide);

/* The tightest framing that holds all of a survey that is not empty. */
Framing survey_framing(const Survey *survey);

/* The framing that shows what the scene's camera does at frame 0. */
Framing framing_of_camera(const Scene *scene);

typedef struct {
    Vec3 low, high;
    int last_frame; /* in which any particle shows; -1 if none ever does */
} Bounds;

/* The rectangle that the particles cover, for a camera that looks along -z and sizes in world units. */
bool framing_bounds(const Scene *scene, SimulationOptions options, Bounds *bounds, Error *error);

/* For a copy of a scene: moves its shot's framing into its camera's keys, so that it can be written with that. */
void framing_write_keys(Scene *scene, Arena *arena);
