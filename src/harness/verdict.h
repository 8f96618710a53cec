/* What `test` finds of a scene or a shader, and `diff` of a pair of files. */
#pragma once

#include "base/text.h"
#include "image/compare.h"
#include "render/shader_inputs.h"
#include "scene/model/map.h"
#include "suite/probes.h"
#include "suite/suite.h"

typedef enum { STATUS_PASS, STATUS_FAIL, STATUS_MISSING, STATUS_ERROR } Status;
typedef enum {
    CAUSE_SIMULATION,
    CAUSE_APPEARANCE,
    CAUSE_SHADER,
    CAUSE_TEXTURE,
    CAUSE_DRIVER,
    CAUSE_EMBERBAKE,
    CAUSE_COUNT
} Cause;
typedef enum { VIEW_EXPECTED, VIEW_ACTUAL, VIEW_HEAT_MAP, VIEW_COUNT } ViewKind;

/* One pair of images. A side that is absent has the size 0 x 0. */
typedef struct {
    int frame; /* -1 for `diff` */
    Status status;
    Extent expected, actual;
    Difference difference;
    size_t allowed; /* differing pixels that are let through */
    size_t hidden;  /* pixels that pass, but whose colour differs under an alpha of 0; only `diff` counts them */
    MapKind map;
    char probe[PROBE_NAME_SIZE];   /* "" unless it is a shader's */
    char output[OUTPUT_NAME_SIZE]; /* "" unless it is of a further colour output */
    Text pngs[VIEW_COUNT];         /* for the HTML report, if wanted and the pair did not pass; any may be empty */
} Comparison;

typedef struct {
    Status status;
    Error error;     /* with STATUS_ERROR. Its kind is ERROR_NONE for a scene that ran out of time */
    unsigned causes; /* a bit for each Cause */
    bool driver_differs, blank, updated;
    bool tolerance_raised; /* the scene's is higher than the one recorded with its goldens */
    bool of_other_scene;   /* the goldens were recorded for another file, which is still there */
    double seconds, tolerance;
} Outcome;

typedef struct {
    char *name, *path;
    const SuiteShader *shader;        /* NULL for a scene */
    const SuiteShader *shader_before; /* at the revision of --against; NULL if it is new */
    bool is_gone;                     /* only that revision has it */

    bool is_decided; /* until then, the outcome means nothing */
    Outcome outcome;
    StringList details; /* lines of explanation */
    StringList warnings;
    StringList written, removed; /* the paths of the files that --update changed */
    ARRAY(Comparison) comparisons;
} Verdict;

typedef ARRAY(Verdict) Verdicts;

const char *status_name(Status status);
const char *cause_name(Cause cause);

/* An undecided verdict for the same test. It keeps an error that was found before any drawing. */
Verdict verdict_for_same(const Verdict *verdict);

/* The folder of its goldens, within `root`. */
char *verdict_golden_folder(const Verdict *verdict, const char *root);

/* Makes the status at least this bad. */
void verdict_worsen(Verdict *verdict, Status status);
void verdict_set_error(Verdict *verdict, const Error *error);

typedef struct {
    int frame;
    const Image *expected, *actual; /* either may be NULL */
    CompareRule rule;
    size_t allowed;
    bool keep_images;
    MapKind map;
    const char *probe, *output; /* each may be NULL */
} Pair;

/* Compares the pair, sizes first, and adds the result and a line about any difference. */
Comparison *verdict_compare(Verdict *verdict, Pair pair);

/* What was found, as bytes for another process of the same program. */
void verdict_pack(const Verdict *verdict, Text *bytes);
void verdict_unpack(Verdict *verdict, const Text *bytes);

/* Frees the pictures of all but the first few comparisons that have any. */
void verdict_limit_images(Verdict *verdict, size_t most);

void verdict_free(Verdict *verdict);
void verdicts_free(Verdicts *verdicts);
