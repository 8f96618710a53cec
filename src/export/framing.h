/* Finding the camera that shows all of an effect. */
#pragma once

#include "scene/view.h"
#include "sim/simulation.h"

/* The view that just holds every particle of every frame of each seed, with a small margin. It looks the way that the
 * scene's camera does at frame 0, with the same angle of view. Fails if no particle ever shows. */
bool framing_fit(const Scene *scene, int first_seed, int last_seed, int threads, WarmUpListener warm_up, View *view,
                 Error *error);

typedef struct {
    Vec3 low, high;
    int last_frame; /* in which any particle shows; -1 if none ever does */
} Bounds;

/* The rectangle that the same particles cover, for an orthographic camera and sizes in world units. */
bool framing_bounds(const Scene *scene, int threads, Bounds *bounds, Error *error);

/* The scene's `camera` key for a view, as YAML. */
char *framing_camera_yaml(const Scene *scene, const View *view);
