/* Finding the camera that shows all of an effect. */
#pragma once

#include "scene/view.h"

/* The view that just holds every particle of every frame, with a small margin. It looks the way that the scene's
 * camera does at frame 0, with the same angle of view. Fails if no particle ever shows. */
bool framing_fit(const Scene *scene, int threads, View *view, Error *error);

/* The rectangle that the same particles cover, for an orthographic camera and sizes in world units.
 * `low` is above `high` if none ever shows. */
bool framing_bounds(const Scene *scene, int threads, Vec3 *low, Vec3 *high, Error *error);

/* The scene's `camera` key for a view, as YAML. */
char *framing_camera_yaml(const Scene *scene, const View *view);
