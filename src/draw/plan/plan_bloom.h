/* A halo round bright light: the sum of blurs that each double the last one's width. */
#pragma once

#include "draw/plan/plan.h"

/* What the last of the rows adds to the image. */
typedef struct {
    const PlanBuffer *buffer; /* half the image's size */
    double weight;
} Halo;

/* Appends the rows that add the halo to the image. */
Halo plan_bloom(FramePlan *plan, const Bloom *bloom, const PlanBuffer *image);
