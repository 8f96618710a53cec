/* --fit: one framing that hugs all that some runs draw, so that they share a scale and a pivot. */
#pragma once

#include "bake/frame_loop.h"

typedef struct {
    /* The scene of a run and how many frames it has. The scene is the fit's to change, until the next call. */
    Scene *(*open)(void *context, size_t run, int *frames, Error *error);
    void *context;
    size_t runs;
    Extent smallest; /* the least width and height of their images */
    bool by_pixel;   /* images of two sizes have as many pixels to a unit; otherwise they show the same height */

    Device *device; /* if NULL nothing is drawn, and the framing holds a box round each particle */
    const ShaderSet *shaders;
    int threads;
    Monitor monitor;
} FitJob;

typedef struct {
    Framing framing; /* in the terms of a Survey */
    bool by_pixel;
    bool is_boundless; /* something fills any view, so only the particles are framed */
} Fit;

/* Fails if nothing ever shows. */
bool fit_find(const FitJob *job, Fit *fit, Error *error);

/* Frames the scene of one of the runs, as it was loaded. */
void fit_apply(const Fit *fit, Scene *scene);
