/* What a run of a scene is likely to cost, known before it starts. */
#pragma once

#include "scene/model/workload.h"

typedef struct {
    Workload workload;
    double bytes;        /* the peak memory of drawing it, roughly */
    const Node *largest; /* the key behind the greatest part of that; NULL if it has its default */
} Cost;

Cost cost_of(const Scene *scene);

/* The most that one process keeps in a SimulationCache: a quarter of its memory past the first gigabyte, up to 2 GB. */
double cost_cache_bound(void);

/* The most of that which the scene's frames would take; or 0 if they are not to be kept. That is if they are quick to
 * simulate, or if drawing them needs half the memory. */
double cost_of_caching(const Scene *scene);

/* Appends a warning, at the key to change, for each way in which the scene is very costly. */
void cost_warn(const Scene *scene, StringList *warnings);

/* "850 MB" or "2.5 GB". */
char *cost_describe_bytes(double bytes);
