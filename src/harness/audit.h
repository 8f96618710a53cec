/* Mutation testing of the goldens: plant one small fault at a time in each shader in use, and see whether any fails. */
#pragma once

#include "harness/mutants.h"
#include "harness/runner.h"
#include "harness/selection.h"

/* Among the patterns of `only`, this stands for every shader that is not emberbake's own. */
#define AUDIT_OWN_SHADERS "@own"

typedef enum { FATE_CAUGHT, FATE_SURVIVED, FATE_INVALID } Fate;

/* A shader in use. */
typedef struct {
    ShaderText shader;
    StringList names; /* scenes in different folders reach one file by different paths */
    char **live;      /* for each scene: NULL if it does not use the shader, else as live_lines_of_file gives them */
} AuditedShader;

typedef struct {
    size_t subject;
    Mutation mutation;
    Fate fate;
} Mutant;

typedef struct {
    const StringList *only; /* patterns for the shaders' names, as for patterns_match_name */
    size_t sample;          /* how many mutants to pick; 0 for all */
    uint64_t seed;
    int shard, shards;
    void (*tried)(void *context); /* after each mutant; may be NULL */
    void *context;
} AuditOptions;

/* Zero is ready for audit_prepare. */
typedef struct {
    Verdicts *scenes;
    const RunnerOptions *runner;
    const AuditOptions *options;
    ARRAY(AuditedShader) subjects;
    ARRAY(Mutant) mutants;
    size_t unreached;     /* mutations left out, on lines that no scene compiles */
    size_t *order;        /* of the scenes, fastest first */
    GoldenOptions golden; /* the runner's, for one of several workers */
    Arena arena;
} Audit;

/* Runs the scenes as they are, deciding their verdicts, and lists the mutants. Set the first three members first. */
bool audit_prepare(Audit *audit, Error *error);

/* Decides each mutant's fate. One that crashes or hangs the driver counts as caught. Every verdict must be a pass. */
bool audit_run(Audit *audit, Error *error);

size_t audit_count(const Audit *audit, Fate fate);

/* The percentage caught of the mutants that compile; 0 if none does. */
double audit_score(const Audit *audit);

/* The members of a JSON object, each with a comma after it. */
void audit_write_json(const Audit *audit, Text *text);
void audit_free(Audit *audit);
