/* The shots that a request may ask for besides the scene as it is written: views from several directions, and clips. */
#pragma once

#include "scene/model/view.h"
#include "sim/simulation.h"

/* The orbit for one of `count` views. View 0 has the heading of the scene's own camera. */
static inline CameraOrbit views_orbit(CameraOrbit pitched, int view, int count)
{
    pitched.enabled = true;
    pitched.heading = (double)view * DEGREES_PER_TURN / count;
    return pitched;
}

typedef struct {
    CameraOrbit pitched; /* says only whether there is a pitch, and what */
    int count;
    bool is_fitted;
    SimulationOptions simulation;
    bool is_drawn_next; /* so the simulation's cache should get every moment, and not just the few that are needed here
                         */
} ViewsCheck;

/* Runs the scene, as it was loaded, and warns if some view would show it edge on, or miss most of it, or if all are
 * alike. */
bool views_warn(const Scene *scene, const ViewsCheck *check, StringList *warnings, Error *error);

/* How many frames the scene's clip has. An intro, a loop and an outro are all stretches of one simulation, so they
 * join. An outro is run, up to its first frame with no particle that is drawn. */
bool clips_count_frames(const Scene *scene, SimulationOptions options, int *frames, Error *error);
