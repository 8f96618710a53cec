/* The parts into which --clips cuts a looping scene. */
#pragma once

#include <stdbool.h>

typedef enum {
    CLIP_NONE,
    CLIP_INTRO, /* from the first birth, for the whole periods that it takes to settle into the loop */
    CLIP_LOOP,
    CLIP_OUTRO, /* from the loop's first frame, after which the emitters' own schedules stop */
    CLIP_COUNT,
} Clip;

/* NULL for CLIP_NONE. */
static inline const char *clip_name(Clip clip)
{
    return (const char *const[CLIP_COUNT]){[CLIP_INTRO] = "intro", "loop", "outro"}[clip];
}

/* Whether this part of a looping scene leads back into its own first frame. */
static inline bool clip_repeats(Clip clip)
{
    return clip == CLIP_NONE || clip == CLIP_LOOP;
}
