/* A container's scene as lines of YAML, each of which remembers the place in the container that it stands for. */
#pragma once

#include "import/containers/reader.h"

typedef struct {
    const char *text;
    Place place;
    const char *code_name; /* for a line that holds shader code: what messages call that code; otherwise NULL */
} SceneLine;

typedef ARRAY(SceneLine) SceneLines;

struct SceneText {
    const Container *container;
    const Scene *outline; /* the scene without its passes: it has the frame's size, and the controls' values */
    Place place;          /* of the lines that are added next */
    SceneLines buffers, passes;
    HashMap declared; /* the buffers */
    HashMap bound;    /* the last pass's uniforms */
    StringList warnings;
    Arena arena;
};

void scene_text_free(SceneText *scene);

/* Strings that last as long as the text: any, one in quotes, and a file's path in quotes. */
#define scene_text_string(scene, ...) arena_printf(&(scene)->arena, __VA_ARGS__)
const char *scene_text_quoted(SceneText *scene, const char *string);
const char *scene_text_path(SceneText *scene, const char *path);

/* A control's value in this scene. */
const Node *scene_text_value(const SceneText *scene, const char *control);

/* Returns whether it is new. One with no `size` has the frame's. `keys` are further ones, or "". */
bool scene_text_add_buffer(SceneText *scene, const char *name, Extent size, const char *keys);

/* Starts a pass of the container's own code. The next three add to its shader, whose uniforms must be bound in one go.
 */
void scene_text_add_pass(SceneText *scene, const char *name, const char *target);
void scene_text_add_key(SceneText *scene, const char *key, const char *value);
void scene_text_add_code(SceneText *scene, const char *key, const char *code, const char *code_name);

/* Of two values for one name, the first counts. */
void scene_text_bind(SceneText *scene, const char *name, const char *format, ...) PRINTF_LIKE(3);
bool scene_text_is_bound(const SceneText *scene, const char *name);

/* A pass that stretches one image over another. Zero is a plain copy of all of it. */
typedef struct {
    const char *source; /* the sampler's value */
    const char *target;
    Extent source_part, source_whole; /* if they are not zero, only that part at the top left is read */
    Extent target_part, target_whole; /* and only that part is drawn */
    const char *shift;                /* a formula for how far the source has scrolled, in widths; or NULL */
    const char *alpha;                /* the shader's key, or NULL */
} Copy;

void scene_text_add_copy(SceneText *scene, Copy copy);

/* The sampler's value for a buffer that is all black, with this alpha. Ask before starting the pass that reads it. */
const char *scene_text_blank(SceneText *scene, int alpha);
