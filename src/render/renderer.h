/* Particles to pixels, for one scene. */
#pragma once

#include "render/device.h"
#include "render/shaders.h"
#include "sim/particles.h"

typedef struct Renderer Renderer;

typedef struct {
    AlphaMode alpha;
    const ShaderSet *shaders; /* NULL for the built-in ones */
    bool no_shortcuts;        /* the plain twin of each fast path, for tests to compare with */
} RenderOptions;

/* The device, the scene and the shaders must outlive it, and the device has one renderer at a time. */
Renderer *renderer_create(Device *device, const Scene *scene, RenderOptions options, Error *error);
void renderer_destroy(Renderer *renderer);

/* Draws one of the scene_moments that make a frame. A NULL snapshot draws the background alone. */
bool renderer_draw(Renderer *renderer, const Snapshot *snapshot, Error *error);

/* Finishes the frame into `image`, which has the scene's size and 8 bits a channel. */
bool renderer_read(Renderer *renderer, Image *image, Error *error);

/* Appends a message for each emitter whose points have passed the driver's size cap. */
void renderer_warnings(const Renderer *renderer, StringList *warnings);

/* Whether any particle of the emitter has been in view. */
bool renderer_has_drawn(const Renderer *renderer, size_t emitter);

enum { MOST_PASS_SHADERS = 7 };

/* Lists the built-in shaders that the scene uses for anything but particles, and returns how many. */
size_t renderer_pass_shaders(const Scene *scene, const char *names[MOST_PASS_SHADERS]);
