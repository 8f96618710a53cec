/* A halo round bright light: the sum of blurs that each double the last one's width. */
#pragma once

#include "draw/plan.h"

/* Appends the rows that add the halo to the image. */
void plan_bloom(FramePlan *plan, const Bloom *bloom, const PlanBuffer *image);
