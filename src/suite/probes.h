/* Probes: the inputs under which a suite draws a shader, so that each is seen to matter. */
#pragma once

#include "starter/starter.h"

enum { PROBE_NAME_SIZE = 96 };

typedef struct {
    const char *name;
    Node *changes; /* to the draft, as data/probes.yaml describes them */
} Probe;

/* The first changes nothing. Zero is none. */
typedef struct {
    Probe *items;
    size_t count, capacity;
    Entries broken; /* the options that the shader does not compile with, each with the error */
    Arena arena;
} Probes;

/* Reads YAML, such as a probe's changes, into their arena. Messages about it name the shader. */
Node *probes_parse(Probes *probes, const Starter *starter, const char *text, Error *error);

/* Takes those that were chosen before, each as probe_write gave it. They follow a uniform that was renamed. */
bool probes_recall(Probes *probes, Starter *starter, const Entries *earlier, Error *error);

char *probe_write(const Probe *probe);

const Scene *probe_load(const Probe *probe, const Draft *draft, SceneOptions options, Error *error);

/* Of the scene that probe_load gave. */
int probe_frame(const Probe *probe, const Scene *scene);

/* Whether it asks for a frame that the scene does not reach. */
bool probe_is_past_the_end(const Probe *probe, const Scene *scene);

bool probe_changes_macros(const Probe *probe);

/* Whether NaN and the like count as faults under it. */
bool probe_is_watched(const Probe *probe);

void probes_free(Probes *probes);
