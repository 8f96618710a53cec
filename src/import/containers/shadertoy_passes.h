/* Passes in Shadertoy's manner, each of which reads images and other passes through its channels. The site's export
 * and the VS Code extension's lines both come to this. */
#pragma once

#include "import/containers/reader.h"

enum { SHADERTOY_CHANNELS = 4, MOST_CHANNELS = 10 };

typedef struct ToyPass ToyPass;

/* Zero reads black, as a channel with nothing in it does. */
typedef struct {
    Place place;
    const char *texture; /* a path in the scene, or a test card */
    const ToyPass *pass; /* in place of that */
    const char *type;    /* "cube" or "3d"; NULL for a flat one */
    bool is_nearest, has_mipmaps, is_flipped;
    const char *wrap; /* as a scene has it; NULL for "clamp" */
} Channel;

typedef struct {
    const char *name, *control;
} ToyUniform;

struct ToyPass {
    const char *name;
    Place place;
    const char *path, *vertex_path; /* of its files; or else it has the next two */
    const char *code, *code_name;
    const char *prelude, *prelude_name; /* the latter is NULL for text that emberbake has written */
    Place prelude_place;
    LIST_OF(ToyUniform) uniforms;
    Channel channels[MOST_CHANNELS];
    size_t channel_count;
};

/* In the order in which they run. The last makes the picture. */
typedef LIST_OF(ToyPass *) ToyPasses;

/* For a ContainerFormat whose content is ToyPasses. */
bool toy_passes_write(SceneText *scene, const void *content, Error *error);

/* Has the channel read a test card, with a warning that says why. `what` reads "sound" or "the file x.png". */
void channel_use_stand_in(Container *container, Channel *channel, size_t number, const char *card, const char *what);
