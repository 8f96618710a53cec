/* The flows that are made of sine waves: gusty wind and curl noise. */
#pragma once

#include "sim/motion/force_plan.h"

void wind_prepare(Arena *arena, ForcePlan *plan, const Timeline *timeline, uint64_t key);
void curl_prepare(Arena *arena, ForcePlan *plan, const Timeline *timeline, uint64_t key);

ForceField wind_field, curl_field;
