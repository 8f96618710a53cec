#include "draw/primitives/balls.h"

/* The sprite is taken to fade from its middle as (1 - r^2)^power, which is true of `soft` and of `disc`. The mean of
 * that over its square is pi / 4 / (power + 1). Returns the r at which it has fallen to `share`. */
static double reach_of_sprite(const Atlas *atlas, double share)
{
    double power = maths_clamp(TAU / 8 / maths_max(atlas->mean[3], 1e-3) - 1, 0.01, 8);

    return sqrt(1 - maths_power(share, 1 / power));
}

/* A ball cannot have holes. So that it does not outlast its sprite, its area shrinks through the second half of a
 * dissolve. Returns the share of its radius that is left. */
static double share_undissolved(const Dissolve *dissolve, const Particle *particle)
{
    if (!dissolve->enabled)
        return 1;

    double amount = curve_over_life(&dissolve->amount, (double)particle->age / particle->life, particle->key);
    return sqrt(maths_clamp(2 * (1 - amount), 0, 1));
}

bool ball_find(BallRule rule, const DrawStyle *style, const Frame *frame, const Placement *placement, Ball *ball)
{
    const double drop = 0.042, puff = 0.06; /* radii, as shares of the image's height */
    const float *heading = placement->heading;
    double opacity = placement->particle->color[3];

    if (opacity <= rule.level)
        return false;

    float reach = (float)(0.5 * reach_of_sprite(style->atlas, rule.level / opacity) *
                          share_undissolved(&style->emitter->dissolve, placement->particle));
    *ball = (Ball){.center = {placement->center[0] - placement->lag * heading[0],
                              placement->center[1] - placement->lag * heading[1]},
                   .radii = {reach * placement->extent[0], reach * placement->extent[1]},
                   .heading = {heading[0], heading[1]}};

    double size = maths_min(ball->radii[0], ball->radii[1]) / frame->size.height;
    ball->weight = (float)(rule.weight * (rule.melts_small ? maths_clamp((size - drop) / (puff - drop), 0, 1) : 1));
    return size > 0;
}
