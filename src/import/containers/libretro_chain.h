/* A libretro preset's chain of passes. libretro_chain.c reads it, and libretro.c writes its scene. */
#pragma once

#include "import/containers/reader.h"

#define ORIGINAL_NAME "Original" /* the control for the game's picture */

typedef enum { SCALE_SOURCE, SCALE_VIEWPORT, SCALE_ABSOLUTE } ScaleType;

typedef struct {
    bool is_linear, has_mipmaps;
    const char *wrap; /* as a scene has it */
} Sampling;

typedef struct {
    Code code;
    Place place;
    const char *alias; /* or NULL */
    Sampling input;    /* how it reads the pass before */
    bool has_scale;    /* without one, the last pass draws on the screen */
    ScaleType scale_types[2];
    double scales[2];
    const char *format; /* of its buffer, as a scene has it */
    double frame_count_mod;
} ChainPass;

typedef struct {
    const char *name;
    Place place;
    const char *path; /* in the scene; NULL if no pass reads it */
    Extent size;
    Sampling sampling;
} ChainTexture;

typedef struct {
    bool is_slang;
    LIST_OF(ChainPass) passes;
    LIST_OF(ChainTexture) textures;
    double feedback_pass; /* the one pass whose last frame a .glslp keeps; or -1 */
} Chain;

/* The container is a preset, or one shader. Its parameters become the container's controls. */
bool chain_read(Chain *chain, Container *container, const char *text, Error *error);

bool path_is_preset(const char *path);
