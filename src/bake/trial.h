/* The refusals that only a run would meet, found quickly and with nothing drawn. */
#pragma once

#include "render/gl/device.h"
#include "scene/model/scene.h"

/* Runs the simulation from its start, for as many steps as are quick, to see whether it blows up or passes a limit.
 * `runs` is the number of such trials that are to share that time. */
bool trial_simulate(const Scene *scene, double runs, int threads, Error *error);

/* Joins the text of the scene's own shaders, which needs no driver. */
bool trial_join_shaders(const Scene *scene, Error *error);

/* Compiles and links the scene's shaders, and binds their inputs, as drawing it would. */
bool trial_compile_shaders(const Scene *scene, Device *device, Error *error);
