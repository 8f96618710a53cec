/* Drawing what one test compares: a scene's golden frames, or a shader under each of its probes. */
#pragma once

#include "bake/frame_loop.h"
#include "harness/manifest.h"
#include "harness/revision.h"
#include "harness/verdict.h"
#include "load/open.h"
#include "sim/cache.h"
#include "suite/probes.h"

typedef struct {
    const char *folder; /* holds a folder of goldens for each scene */
    OpenOptions open;
    const ShaderSet *shaders;
    int threads;
    int first_frame, last_frame; /* only the goldens in this range are compared */
    double tolerance;            /* negative: the scene's own */
    Monitor monitor;
    SimulationCache *cache; /* may be NULL */
    bool exact, update;
    bool only_compiles; /* a suite's shaders, and draws nothing */
    bool watches;       /* for the faults that no golden shows */
    bool portable;      /* a shader that is not is an error */
    bool overwrite;     /* an update may replace another scene's goldens */
    bool keep_images;   /* for the HTML report */
    bool auditing;      /* a shader is changed on purpose, so the simulation's hashes are skipped */
    ShaderUsage *usage; /* if not NULL, is left holding the shaders that were used */

    const Revision *revision;          /* to compare with, in place of the goldens; or NULL */
    const ShaderSet *revision_shaders; /* `shaders`, as they were then */
} GoldenOptions;

typedef struct {
    int frame;
    MapKind map;
    const char *probe; /* NULL for a scene's */
    const char *file;  /* the name for its golden. Probes that give the very same picture share one */
    Image image;
    const char *output; /* its key in SECTION_OUTPUTS, such as "output1"; NULL if it is what the scene draws */
    size_t lit;         /* the pixels that differ at all from what they would be with no effect */
    bool is_blank;      /* drawing nothing would pass for it, at the default tolerance or a tighter one */
    bool is_flat;       /* it is all one colour; or for a shader on a large shape, that shape is */
} Picture;

/* Zero may be freed. It must not be moved once it is open. */
typedef struct {
    const GoldenOptions *options;
    Verdict *verdict; /* says what to draw, and takes the warnings */
    Device *device;
    const Scene *scene; /* for a shader, with no probe's changes */
    FrameList frames;   /* of a scene. They are its golden frames, unless the caller lists some before drawing */

    ARRAY(Picture) pictures; /* each frame's colour comes before its maps */
    bool *drawn;             /* for each emitter */
    Manifest manifest;       /* all but its `scene` */
    StringList notes;        /* on how a shader's names differ from those of the earlier guesses */

    bool is_known; /* the caller may set this, for a shader whose broken options are no news */

    const char *files[STAGE_COUNT];
    const char *borrowed;
    Starter starter;
    Entries earlier_guesses, earlier_probes;
    Probes probes;
} Drawing;

/* Whether the scene has a golden for this frame. */
bool golden_wants_frame(const Scene *scene, int frame);

/* Loads the verdict's scene; or compiles its shader, with the guesses in `earlier` if that has any. `earlier` may be
 * NULL, and must outlive the drawing. */
bool drawing_open(Drawing *drawing, Device *device, const GoldenOptions *options, Verdict *verdict,
                  const Manifest *earlier, Error *error);

/* A shader has the earlier probes, unless there are none or this is an update. */
bool drawing_draw(Drawing *drawing, Error *error);

/* The key in SECTION_PROBE_IMAGES of a shader's picture. */
char *picture_probe_key(const Picture *picture);

double drawing_tolerance(const Drawing *drawing);
bool drawing_is_blank(const Drawing *drawing);
void drawing_warn_if_flat(const Drawing *drawing);
void drawing_free(Drawing *drawing);
