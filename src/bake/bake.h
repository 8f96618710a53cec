/* The baking engine: a request goes in, and files come out. It prints nothing. Whoever asks hears of its results,
 * mistakes and progress through a listener, and can cancel through that too. */
#pragma once

#include "bake/request.h"
#include "base/interrupt.h"
#include "load/cost.h"
#include "sim/particles.h"

/* Any function may be NULL. Each is given `monitor.context`. All but the monitor's are called on the caller's thread.
 */
typedef struct {
    Monitor monitor;

    void (*made)(void *context, const char *summary); /* an output is done */
    void (*warned)(void *context, const char *warning);
    void (*failed)(void *context, const Error *error); /* the rest of the work goes on, where it can */

    void (*planned)(void *context, size_t frames);         /* all is checked, and so many frames are to be drawn */
    void (*opened)(void *context, const char *scene_name); /* the name lasts until the work ends */
    void (*drew_frame)(void *context);
} BakeListener;

/* Makes what the request asks for. Every scene and every output is checked before anything is drawn. Like the two
 * below, it is false if the listener was told of any failure.
 *
 * Unless the request's `jobs` is 1, several outputs may be made by copies of this process, so the caller must have no
 * threads and no device. */
bool bake_run(const BakeRequest *request, const BakeListener *listener);

typedef struct {
    bool portable; /* a shader that the least WebGL device would refuse is a failure */

    /* If not NULL, hears the estimate for each scene. The variant and the swept value may be NULL. */
    void (*estimated)(void *context, const char *path, const char *variant, const char *value, Cost cost);
} CheckOptions;

/* Finds the mistakes in the request's scenes, and draws nothing. The listener's `made` hears of each sound file. */
bool bake_check(const BakeRequest *request, CheckOptions options, const BakeListener *listener);

typedef struct {
    void (*start)(void *context);

    /* It may return false to end the run early, which is no failure. */
    bool (*visit)(void *context, const Scene *scene, int frame, const Snapshot *snapshot);
} SnapshotVisitor;

/* Simulates the request's one run with no GL, and shows each frame's particles to the visitor. */
bool bake_simulate(const BakeRequest *request, SnapshotVisitor visitor, const BakeListener *listener);
