/* Probes: the inputs under which a suite draws a shader, so that each is seen to matter. */
#pragma once

#include "base/interrupt.h"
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
    Arena arena;
} Probes;

/* Chooses them, by drawing. It may bind more of the starter's names. */
bool probes_choose(Probes *probes, Starter *starter, SceneOptions options, Monitor monitor, StringList *warnings,
                   Error *error);

/* Takes those that were chosen before, each as probe_write gave it. They follow a uniform that was renamed. */
bool probes_recall(Probes *probes, Starter *starter, const Entries *earlier, Error *error);

char *probe_write(const Probe *probe);

const Scene *probe_load(const Probe *probe, const Draft *draft, SceneOptions options, Error *error);

/* Of the scene that probe_load gave. */
int probe_frame(const Probe *probe, const Scene *scene);

/* Whether NaN and the like count as faults under it. */
bool probe_is_watched(const Probe *probe);

void probes_free(Probes *probes);
