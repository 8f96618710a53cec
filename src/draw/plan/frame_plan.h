/* The rows that make one of a scene's frames. It gets only those that it needs. */
#pragma once

#include "draw/plan/plan.h"

/* The scene must outlive the plan. */
FramePlan plan_frame(const Scene *scene, PlanOptions options);
