/* The targets that a scene draws into, and the way from them to finished pixels. Only those that it needs exist. */
#pragma once

#include "render/atlas.h"
#include "render/bloom.h"

typedef struct {
    const Scene *scene;
    Passes passes;
    AlphaMode alpha;
    Target canvas;    /* particles are drawn here */
    Target exposure;  /* the mean of the moments and of the supersamples */
    Target developed; /* with hdr: the background, and the tone-mapped light over it */
    BloomChain bloom;
    Atlas background;
    float background_window[4];
    int moments; /* taken since the last image */
} Film;

/* Fills in the rest from the first three members. */
bool film_prepare(Film *film, bool needs_depth, Error *error);
void film_free(Film *film);

/* Readies and binds the canvas. Each frame has scene_moments of these pairs, then film_develop. */
bool film_begin_moment(Film *film, Error *error);
bool film_end_moment(Film *film, Error *error);

/* `image` has the scene's size and 8 bits a channel. Its coverage is filled in if it has any. */
bool film_develop(Film *film, Image *image, Error *error);

/* How the scene's textures are stored. */
Storage film_texture_storage(const Film *film);
