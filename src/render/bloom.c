#include "render/bloom.h"

bool bloom_create(BloomChain *chain, const Bloom *bloom, Extent size, Storage storage, Error *error)
{
    /* Level k blurs by about 2^(k + 1) pixels. The widest few count, so the look does not depend on the size. */
    const double levels_used = 4;
    double widest = maths_max(maths_log(bloom->radius * size.height) / maths_log(2) - 1, 0);
    float sum = 0;

    *chain = (BloomChain){.bloom = bloom, .count = (int)ceil(widest) + 1};
    for (int level = 0; level < chain->count; level++) {
        size = (Extent){(size.width + 1) / 2, (size.height + 1) / 2};
        chain->weights[level] =
            (float)(maths_clamp(widest - level + 1, 0, 1) * maths_clamp(level - widest + levels_used, 0, 1));
        sum += chain->weights[level];
        if (!target_create(&chain->levels[level], size, storage, DEPTH_NONE, error))
            return false;
    }
    for (int level = 0; level < chain->count; level++)
        chain->weights[level] /= sum;
    return true;
}

void bloom_free(BloomChain *chain)
{
    for (int level = 0; level < chain->count; level++)
        target_free(&chain->levels[level]);
}

static Pass blur_of(const Target *source)
{
    return (Pass){.shader = "bloom.frag",
                  .defines = "",
                  .source = source->texture,
                  .source_size = source->size,
                  .filtered = true,
                  .weight = 1};
}

bool bloom_apply(const BloomChain *chain, Passes passes, const Target *image, Error *error)
{
    bool ok = true;

    for (int level = 0; ok && level < chain->count; level++) {
        Pass down = blur_of(level > 0 ? &chain->levels[level - 1] : image);

        down.defines = level == 0 ? "#define THRESHOLD\n" : "";
        down.threshold = (float)chain->bloom->threshold;
        ok = passes_run(passes, &down, &chain->levels[level], error);
    }
    for (int level = chain->count - 1; ok && level >= 0; level--) {
        Pass up = blur_of(&chain->levels[level]);

        up.blend = PASS_ADD;
        up.keep = level > 0 ? chain->weights[level - 1] : 1;
        up.weight =
            (level == chain->count - 1 ? chain->weights[level] : 1) * (level == 0 ? (float)chain->bloom->strength : 1);
        ok = passes_run(passes, &up, level > 0 ? &chain->levels[level - 1] : image, error);
    }
    return ok;
}
