/* Choosing a shader's probes, by drawing it: those of data/probes.yaml, and one for each macro, picture and number. */
#pragma once

#include "base/interrupt.h"
#include "suite/probes.h"

/* It may bind more of the starter's names. */
bool probes_choose(Probes *probes, Starter *starter, SceneOptions options, Monitor monitor, StringList *warnings,
                   Error *error);

/* Fills in just `broken`, for probes that were recalled. */
void probes_find_broken(Probes *probes, Starter *starter, SceneOptions options);
