/* --fit: one framing that hugs all that some runs draw, so that they share a scale and a pivot. */
#pragma once

#include "bake/frame_loop.h"
#include "bake/supervisor.h"

typedef struct {
    /* The scene of a run, in its view and clip, and how many frames it has. It need last only until the next call. */
    const Scene *(*open)(void *context, size_t run, int *frames, Error *error);
    void *context;
    size_t runs;
    Extent smallest; /* the least width and height of their images */
    bool by_pixel;   /* images of two sizes have as many pixels to a unit; otherwise they show the same height */

    /* Gives the shaders, how to simulate, and the device that draws the runs in turn. With no device they are drawn
     * side by side, as the tasks of `workers`. If there are none of those either, nothing is drawn, and the framing
     * holds a box round each particle. */
    FrameJob drawing;
    Tasks workers;

    double bytes_to_keep; /* for the frames that it draws last, so that they need not be drawn again */
} FitJob;

typedef ARRAY(Text) Tapes;

typedef struct {
    Framing framing; /* in the terms of a Survey */
    bool by_pixel;
    bool is_boundless; /* something fills any view, so only the particles are framed */

    /* The first few runs in this framing: all of their frames, as 8 bits with straight alpha. Any may be empty. */
    Tapes tapes;
} Fit;

/* Fails if nothing ever shows. */
bool fit_find(const FitJob *job, Fit *fit, Error *error);
void fit_free_tapes(Fit *fit);

/* Appends a warning if it could not frame all that is drawn. */
void fit_warn(const Fit *fit, const char *path, StringList *warnings);

/* The framing for the scene of one of the runs. */
Framing fit_framing(const Fit *fit, const Scene *scene);

/* Frames a lone run: the whole of the job's scene. */
bool fit_scene(FrameJob drawing, Framing *framing, StringList *warnings, Error *error);

/* For a copy of a scene: gives it emitters of its own, to change. */
Emitter *scene_copy_emitters(Scene *copy, Arena *arena);
