/* The scene model: a scene file, read, checked and complete with defaults. It never changes once loaded, so any
 * thread may read it. In all of scene/model, a member is named after its key, and the key's row in scene/fields says
 * what it means. */
#pragma once

#include "document/node.h"
#include "document/parameters.h"
#include "scene/model/curve.h"
#include "scene/model/emitter.h"

/* The camera, as the scene gives it. */

typedef enum { CAMERA_ORTHOGRAPHIC, CAMERA_PERSPECTIVE } CameraType;
typedef enum { GROUND_AUTO, GROUND_XZ, GROUND_XY } Ground;

typedef struct {
    const Node *source;
    CameraType type;
    Curve center, height, pitch, yaw;
    Curve position, target, fov;
    Vec3 up;
    double near, far;
    Ground ground;
} Camera;

/* Whether the keys of an orthographic camera turn it from looking along -z. */
static inline bool camera_is_tilted(const Camera *camera)
{
    return camera->pitch.count > 0 || camera->yaw.count > 0;
}

/* What --fit puts in the place of the camera's position and zoom. */
typedef struct {
    bool enabled;
    double center[2];   /* the middle of the image, right and up from the world's origin */
    double half_height; /* of what is seen at the origin's depth */
    double clock;       /* a perspective camera keeps the direction and the angle of view that it has at this time */
} Framing;

/* What --views and --pitch do. The camera orbits the world's origin, which so keeps its pixel and its scale. */
typedef struct {
    bool enabled, has_pitch;
    double heading; /* degrees by which the effect seems to turn on the ground, counter-clockwise from above */
    double pitch;   /* degrees above the ground */
} CameraOrbit;

/* The parts into which --clips cuts a looping scene. */
typedef enum {
    CLIP_NONE,
    CLIP_INTRO, /* from the first birth, for the whole periods that it takes to settle into the loop */
    CLIP_LOOP,
    CLIP_OUTRO, /* from the loop's first frame, after which the emitters' own schedules stop */
    CLIP_COUNT,
} Clip;

/* NULL for CLIP_NONE. */
static inline const char *clip_name(Clip clip)
{
    return (const char *const[CLIP_COUNT]){[CLIP_INTRO] = "intro", "loop", "outro"}[clip];
}

/* Whether this part of a looping scene leads back into its own first frame. */
static inline bool clip_repeats(Clip clip)
{
    return clip == CLIP_NONE || clip == CLIP_LOOP;
}

/* How one run shows a scene, apart from what its file says. Zero shows it as it is written. */
typedef struct {
    Clip clip;
    CameraOrbit orbit;
    Framing framing;
} Shot;

enum { SCENE_VERSION = 1 };

typedef enum {
    INTEGRATOR_EULER,
    INTEGRATOR_SYMPLECTIC,
    INTEGRATOR_VERLET,
    INTEGRATOR_MIDPOINT,
    INTEGRATOR_RK4,
    INTEGRATOR_LATE_EULER
} Integrator;
typedef enum { PRECISION_FLOAT, PRECISION_8BIT } Precision;

typedef struct {
    const Node *source;
    double tolerance;
    IntegerList frames;
    Extent size;
    int cells;
    unsigned maps; /* a MapSet */
} TestPlan;

typedef struct {
    const Node *source;
    int version;
    Extent size;
    int reference_height;
    Ratio fps;
    int frames, seed;
    double duration; /* 0 unless given; `frames` then follows from it */
    double warmup;
    bool loop;
    double step_rate;
    Integrator integrator;
    Color background;
    ImageFile background_image;
    Precision precision;
    int supersample;
    MotionBlur motion_blur;
    Hdr hdr;
    Light light;
    SortOrder sort;
    Camera camera;
    Gas gas;
    LIST_OF(Emitter) emitters;
    Pipeline pipeline;
    TestPlan test;
    Parameters params;        /* their values are already in the members above */
    StringList variant_names; /* in the file's order */

    const char *path;    /* as given */
    const char *name;    /* the file's stem */
    StringList inputs;   /* the files that it was read from */
    StringList warnings; /* of what is allowed, but probably not meant */
    bool is_generated;
    const size_t *parents_first; /* the emitters' indices, each before those that it feeds */
    Feedback feedback;
    bool paints_backdrop; /* a pass draws on the picture before the emitters do */
    Shot shot;            /* zero in a loaded scene; see scene_in_shot */
    Arena arena;
} Scene;

/* Whether a background that is not opaque is written out, and is not just the default. */
bool scene_asks_for_transparency(const Scene *scene);

/* Whether a shader of an emitter or of a pass is bound to this uniform source. */
bool scene_has_source(const Scene *scene, const char *name);

/* Whether it is the target of some `sub_emitters`. Needs the emitters linked. */
bool scene_feeds_emitter(const Scene *scene, const Emitter *emitter);

/* Whether the scene or any emitter has a pass. */
bool scene_has_passes(const Scene *scene);

bool scene_has_solids(const Scene *scene);

/* Whether an emitter or a pass has a `shader`. */
bool scene_has_own_shaders(const Scene *scene);

/* The buffer that a name means to an emitter: its own, or else the scene's. `emitter` may be NULL; so may the result.
 */
const Buffer *scene_find_buffer(const Scene *scene, const Emitter *emitter, const char *name);

static inline bool scene_is_opaque(const Scene *scene)
{
    return scene->background.channels[3] == 1;
}

/* Whether anything lies behind the particles for a blend to work on. */
static inline bool scene_has_backdrop(const Scene *scene)
{
    return scene_is_opaque(scene) || scene->background_image.image != NULL || scene->paints_backdrop;
}

/* The size at which particles are drawn. */
static inline Extent scene_canvas_size(const Scene *scene)
{
    return (Extent){scene->size.width * scene->supersample, scene->size.height * scene->supersample};
}

/* A particle's size is multiplied by this to give pixels of the image, if its unit is pixels. */
static inline double scene_pixel_scale(const Scene *scene)
{
    return scene->reference_height > 0 ? (double)scene->size.height / scene->reference_height : 1;
}
