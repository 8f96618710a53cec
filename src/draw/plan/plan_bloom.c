#include "draw/plan/plan_bloom.h"

enum { MOST_LEVELS = 16 };

/* Level k blurs by about 2^(k + 1) pixels. The widest few count, so the look does not depend on the size. Returns the
 * number of levels. Their weights sum to 1. */
static int weigh_levels(const Bloom *bloom, int image_height, float weights[MOST_LEVELS])
{
    const double levels_used = 4;
    double widest = maths_max(maths_log(bloom->radius * image_height) / maths_log(2) - 1, 0);
    int count = (int)ceil(widest) + 1;
    float sum = 0;

    for (int level = 0; level < count; level++) {
        weights[level] =
            (float)(maths_clamp(widest - level + 1, 0, 1) * maths_clamp(level - widest + levels_used, 0, 1));
        sum += weights[level];
    }
    for (int level = 0; level < count; level++)
        weights[level] /= sum;
    return count;
}

Halo plan_bloom(FramePlan *plan, const Bloom *bloom, const PlanBuffer *image)
{
    float weights[MOST_LEVELS] = {0};
    int count = weigh_levels(bloom, image->size.height, weights);
    const PlanBuffer *chain[MOST_LEVELS + 1] = {image}; /* then the levels, each half the size of the one before */

    for (int level = 0; level < count; level++) {
        Extent size = {(chain[level]->size.width + 1) / 2, (chain[level]->size.height + 1) / 2};

        chain[level + 1] = plan_add_buffer(plan, (PlanBuffer){.name = "bloom", .size = size});
        PlanPass *down = plan_add_filter(plan, "bloom.frag", chain[level], FILTER_LINEAR, chain[level + 1]);
        down->defines = level == 0 ? "#define THRESHOLD\n" : NULL;
        plan_set_number(plan, down, "u_threshold", bloom->threshold);
    }

    float weight = 1;
    for (int level = count - 1; level >= 0; level--) {
        PlanPass *up = plan_add_filter(plan, "bloom.frag", chain[level + 1], FILTER_LINEAR, chain[level]);

        weight = (level == count - 1 ? weights[level] : 1) * (level == 0 ? (float)bloom->strength : 1);
        plan_blend_weighted(up, level > 0 ? weights[level - 1] : 1);
        plan_set_number(plan, up, "u_weight", weight);
    }
    return (Halo){chain[1], weight};
}
