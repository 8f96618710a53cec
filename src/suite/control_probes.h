/* A container's probes for its controls. They follow from the ranges that it declares, with nothing drawn. */
#pragma once

#include "suite/probes.h"

void probes_add_controls(Probes *probes, const Starter *starter);
