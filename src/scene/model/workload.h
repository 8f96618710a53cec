/* How many particles and steps a scene comes to, worked out from its keys without running it. */
#pragma once

#include "scene/model/scene.h"

/* Some keys leave the count to chance or to collisions. A refusal must go by the least; a warning goes by what is
 * likely, taking each particle to live its whole life and to collide once. */
typedef enum { ESTIMATE_LEAST, ESTIMATE_LIKELY } Estimate;

/* The least estimate counts in intervals of time, and so may be above the truth by this factor. */
#define LEAST_ESTIMATE_ERROR 1.02

/* A total over the scene, and the key that adds the most to it. Both pointers are NULL if no key adds anything. */
typedef struct {
    double amount;
    const Emitter *emitter;
    const Node *key;
} Tally;

typedef struct {
    Tally particles;    /* the most that are alive or waiting to be born at once */
    Tally trail_points; /* likewise */
    Tally births;       /* over the whole run, with those that `max_alive` must look at to skip */
    double particle_steps;
    double steps, warm_up_steps; /* the first includes the second */
    double seconds;
} Workload;

/* Covers the warm-up and every frame. The emitters must be linked. */
Workload scene_workload(const Scene *scene, Estimate estimate);

/* Advice on lowering a count of particles or births, for a message that has named its key. */
const char *tally_remedy(Tally tally);
