/* A round sprite as its colour at each distance from its middle. One unfiltered read of that costs the driver far less
 * than one or two filtered reads of the atlas. Each row of the texture stands for one mix of the atlas's levels. */
#pragma once

#include "render/gl.h"
#include "render/picture.h"

enum { MOST_PROFILE_LEVELS = 8, PROFILE_ROWS_PER_LEVEL = 16 };

enum { PROFILE_SMALLEST_SIDE = 16 }; /* texels or pixels; anything smaller is too square */

#define PROFILE_REACH 0.625F /* the distance at the end of a row, in the sprite's widths; all is clear by then */

/* Zero is none. */
typedef struct {
    GLuint texture;
    int levels;
    float errors[MOST_PROFILE_LEVELS]; /* up to each level: the most that a channel differs from the atlas's */
} Profile;

/* For a picture_is_round, with its levels halved as an atlas halves them. Needs float textures. */
void profile_create(Profile *profile, const Picture *picture, bool mipmaps);
void profile_free(Profile *profile);

/* At a level from levels_pick; infinite past the last. */
static inline float profile_error(const Profile *profile, float level)
{
    return level <= (float)(profile->levels - 1) ? profile->errors[(int)ceilf(level)] : HUGE_VALF;
}

/* The texture coordinate of that level's row. */
static inline float profile_row(const Profile *profile, float level)
{
    return (level * PROFILE_ROWS_PER_LEVEL + 0.5F) / (float)((profile->levels - 1) * PROFILE_ROWS_PER_LEVEL + 1);
}
