/* Particles to pixels, for one scene: runs the rows of its plan. */
#pragma once

#include "base/interrupt.h"
#include "glsl/usage.h"
#include "render/gl/device.h"
#include "render/shader_inputs.h"
#include "scene/model/map.h"
#include "sim/particles.h"

typedef struct Renderer Renderer;

typedef struct {
    AlphaMode alpha;
    bool with_coverage;       /* an image that is not opaque carries it */
    const ShaderSet *shaders; /* NULL for the built-in ones */
    ShaderUsage *usage;       /* if not NULL, hears of each shader file that is used */
    bool watches; /* the warnings include the faults of fault_watch.h and glsl/hazards.h; the pictures are of no use */
    bool may_draw_nothing;       /* so a shader that changes no pixel is no such fault */
    ShaderInputs *shader_inputs; /* if not NULL, takes those of the scene's shaders; one with no source is no error */
    FurtherOutputs *outputs;     /* if not NULL, takes those of the scene's shaders */
    const FurtherOutput *shown;  /* if not NULL, its shader draws this one, with its numbers folded into 0 to 1 */
    struct Shortcuts *shortcuts; /* NULL, except to test or time fast/shortcuts.h */
    Monitor monitor;             /* can cancel between any two passes */
    int threads;                 /* for lighting a gas; 0 is 1 */
    PixelFormat pixels;          /* of the images that it is given. Only those of 8 bits can carry coverage */

    MapKind map;     /* that it draws in place of the colour; any but MAP_MOTION */
    bool flip_green; /* in a normal or distortion map, green is down */
    Renderer *color; /* for a map: the renderer of the same scene's colour, which must draw each moment first */
} RenderOptions;

/* The device, the scene and the shaders must outlive it, and so must `options.color`. The device has one renderer at
 * a time, and those of its maps. */
Renderer *renderer_create(Device *device, const Scene *scene, RenderOptions options, Error *error);
void renderer_destroy(Renderer *renderer);

/* A frame is one call of the first, scene_moments calls of the second, and one of the third.
 *
 * Frames must ascend. With FEEDBACK_WHOLE_FRAME none may be left out, from 0 on; `image` is NULL for one that is not
 * wanted. With FEEDBACK_BEFORE_STAGE the renderer makes up for those left out. */
bool renderer_begin_frame(Renderer *renderer, int frame, Error *error);
bool renderer_draw_moment(Renderer *renderer, const Snapshot *snapshot, Error *error);
bool renderer_end_frame(Renderer *renderer, Image *image, Error *error);

/* Makes the image with no particles, solids or passes of the scene's. */
bool renderer_draw_backdrop(Renderer *renderer, Image *image, Error *error);

/* Whether edited built-in shaders read how particles began, which the simulation keeps only when it is asked to. */
bool renderer_needs_launches(const ShaderSet *shaders);

/* Appends a message for each thing that could not be drawn as the scene asks. */
void renderer_warnings(const Renderer *renderer, StringList *warnings);

/* Whether any particle of the emitter has been in view. */
bool renderer_has_drawn(const Renderer *renderer, size_t emitter);
