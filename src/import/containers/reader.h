/* What the readers of containers fill in, and the help that they get. */
#pragma once

#include "base/hash_map.h"
#include "import/staging.h"
#include "scene/model/scene.h"

enum { MOST_CONTAINER_PASSES = 64 };

typedef enum { CONTROL_NUMBER, CONTROL_SWITCH, CONTROL_PICTURE } ControlKind;

/* An input that the container declares for its user to set. */
typedef struct {
    const char *name;
    Place place;
    ControlKind kind;
    const char *text; /* its value, if that is a picture or a source and not numbers */
    size_t count;     /* of the numbers in each of the next three */
    double value[4], least[4], most[4];
    bool has_range;          /* otherwise `least` and `most` are only sensible values to try */
    double step;             /* between its values, or 0 */
    LIST_OF(double) choices; /* if it is a menu */
} Control;

/* A file of shader code. */
typedef struct {
    const char *path, *text;
    HashMap names; /* the identifiers outside its comments and pragmas */
} CodeFile;

/* A file and all that it includes, each once. */
typedef LIST_OF(CodeFile *) Code;

typedef struct {
    const char *path;
    const char *scene_path; /* the scene's paths start from this file's folder */
    const char *texture;    /* a picture to take the place of the test card; or NULL */
} ContainerOptions;

typedef struct ContainerFormat ContainerFormat;

/* Zero may be freed. It must not be moved once it is read. */
typedef struct {
    ContainerOptions options;
    const ContainerFormat *format;
    const char *folder; /* the container's */
    ARRAY(Control) controls;
    size_t pass_count;
    ARRAY(CodeFile *) code_files; /* each that was read, once */
    Text inline_code;             /* the rest of its code, which is in no such file */
    StringList inputs;            /* every file that was read */
    NamedImages images;           /* those whose size it had to know, by their paths in the scene */
    bool takes_texture;
    const void *content; /* the reader's own */
    StringList warnings;
    Arena arena;
} Container;

typedef struct SceneText SceneText;

struct ContainerFormat {
    const char *title, *dialect;
    FrameShape shape;
    bool (*recognizes)(const char *path, const char *text);
    bool (*read)(Container *container, const char *text, Error *error);
    bool (*write)(SceneText *scene, const void *content, Error *error); /* its buffers and passes: see scene_text.h */
};

extern const ContainerFormat ISF_FORMAT, GLSLP_FORMAT, SLANGP_FORMAT, SHADERTOY_FORMAT, VS_CODE_FORMAT;

void container_free(Container *container);

/* A string that lasts as long as the container. */
#define container_string(container, ...) arena_printf(&(container)->arena, __VA_ARGS__)

/* Whether it is an ordinary file. If so, it is noted as an input. */
bool container_take_file(Container *container, const char *path);

/* The file that the container names at `place`, from that file's folder. A path from Windows works, with a warning.
 * NULL, with an error, if there is none. */
const char *container_find_file(Container *container, const char *written, Place place, Error *error);

/* A file's path as the scene must have it. */
char *container_scene_path(const Container *container, const char *path);

/* The value for the picture that `--texture` may replace. */
const char *container_main_picture(Container *container, const char *card);

/* An include that is not found is left for the scene's reader to report. `place` is where the file is named. */
bool container_read_code(Container *container, const char *path, Place place, Code *code, Error *error);
bool code_mentions(Code code, const char *name);

/* Refuses a name that GLSL cannot have. Of two controls with one name, the first counts. */
bool container_add_control(Container *container, Control control, Error *error);
bool check_identifier(const char *name, Place place, Error *error);

/* NULL if there is none of that name. */
const Control *container_find_control(const Container *container, const char *name);
