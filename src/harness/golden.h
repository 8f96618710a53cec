/* Testing one scene against its goldens, and approving it. */
#pragma once

#include "base/interrupt.h"
#include "glsl/usage.h"
#include "harness/verdict.h"
#include "load/open.h"
#include "render/gl/device.h"
#include "sim/cache.h"

typedef struct {
    const char *folder; /* holds a folder of goldens for each scene */
    OpenOptions open;
    const ShaderSet *shaders;
    int threads;
    int first_frame, last_frame; /* only the goldens in this range are compared */
    double tolerance;            /* negative: the scene's own */
    Monitor monitor;
    SimulationCache *cache; /* may be NULL */
    bool exact, update;
    bool portable;      /* a shader that is not is an error */
    bool overwrite;     /* an update may replace another scene's goldens */
    bool keep_images;   /* for the HTML report */
    bool auditing;      /* a shader is changed on purpose, so the simulation's hashes are skipped */
    ShaderUsage *usage; /* if not NULL, is left holding the shaders that were used */
} GoldenOptions;

/* Whether the scene has a golden for this frame. */
bool golden_wants_frame(const Scene *scene, int frame);

/* Fills in the verdict, whose name and path say which scene. */
void golden_test(Device *device, const GoldenOptions *options, Verdict *verdict);
