#include "render/profile.h"

enum { STEPS = 1024, ANGLES = 8 };

typedef float Row[STEPS][4];

/* Filtered, and clear beyond the edges. The place is in widths from the middle. */
static void read_picture(const Picture *picture, double across, double down, double color[4])
{
    int side = picture->size.width;
    double x = (across + 0.5) * side - 0.5;
    double y = (down + 0.5) * side - 0.5;

    for (int row = (int)y; row <= (int)y + 1 && row < side; row++)
        for (int column = (int)x; column <= (int)x + 1 && column < side; column++)
            for (int channel = 0; channel < 4; channel++)
                color[channel] +=
                    (1 - fabs(x - column)) * (1 - fabs(y - row)) * picture->texels[row * side + column][channel];
}

/* The mean round each circle, of which an eighth stands for all. Returns the largest difference from it. */
static float trace_level(const Picture *level, Row row)
{
    Angle angles[ANGLES];
    double error = 0;

    for (int i = 0; i < ANGLES; i++)
        angles[i] = maths_angle(i / (ANGLES - 1.0) / 8);
    for (int step = 0; step < STEPS; step++) {
        double distance = (step + 0.5) / STEPS * PROFILE_REACH;
        double colors[ANGLES][4] = {{0}};

        for (int i = 0; i < ANGLES; i++)
            read_picture(level, distance * angles[i].cosine, distance * angles[i].sine, colors[i]);
        for (int channel = 0; channel < 4; channel++) {
            double sum = 0;

            for (int i = 0; i < ANGLES; i++)
                sum += colors[i][channel];
            row[step][channel] = (float)(sum / ANGLES);
            for (int i = 0; i < ANGLES; i++)
                error = maths_max(error, fabs(colors[i][channel] - sum / ANGLES));
        }
    }
    return (float)error;
}

/* Fills the rows between two levels' own. */
static void mix_rows(Row *rows)
{
    for (int row = 1; row < PROFILE_ROWS_PER_LEVEL; row++)
        for (int step = 0; step < STEPS; step++)
            for (int channel = 0; channel < 4; channel++)
                rows[row][step][channel] =
                    (float)maths_mix(rows[0][step][channel], rows[PROFILE_ROWS_PER_LEVEL][step][channel],
                                     (double)row / PROFILE_ROWS_PER_LEVEL);
}

void profile_create(Profile *profile, const Picture *picture, bool mipmaps)
{
    Row *rows = memory_resize(NULL, (size_t)MOST_PROFILE_LEVELS * PROFILE_ROWS_PER_LEVEL, sizeof *rows);
    Row *last = rows;
    Picture owned = {0};

    *profile = (Profile){.levels = 1, .errors = {trace_level(picture, *rows)}};
    while (mipmaps && picture->size.width >= 2 * PROFILE_SMALLEST_SIDE && profile->levels < MOST_PROFILE_LEVELS) {
        int side = (picture->size.width + 1) / 2;

        picture = picture_shrink_into(&owned, picture, (Extent){side, side});
        last += PROFILE_ROWS_PER_LEVEL;
        profile->errors[profile->levels] = fmaxf(trace_level(picture, *last), profile->errors[profile->levels - 1]);
        profile->levels++;
        mix_rows(last - PROFILE_ROWS_PER_LEVEL);
    }

    Extent size = {STEPS, (int)(last - rows) + 1};
    profile->texture = texture_create(size, STORAGE_FLOAT, GL_NEAREST);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, size.width, size.height, GL_RGBA, GL_FLOAT, rows);
    picture_free(&owned);
    free(rows);
}

void profile_free(Profile *profile)
{
    if (profile->texture != 0)
        glDeleteTextures(1, &profile->texture);
    *profile = (Profile){0};
}
