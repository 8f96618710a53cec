/* Wall-clock time, for progress and time limits. It never reaches a simulation or a picture. */
#pragma once

#include <time.h>

/* Seconds since an arbitrary moment. */
static inline double clock_seconds(void)
{
    struct timespec now;

    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}
