#include "cli/batch.h"

static int run(const Options *options)
{
    Batch batch;

    batch_begin(&batch, options);
    for (size_t i = 0; i < batch.takes.count; i++)
        if (i == 0 || !string_equal(batch.takes.items[i].path, batch.takes.items[i - 1].path))
            batch_say(&batch, "%s: ok\n", batch.takes.items[i].path);
    return batch_end(&batch);
}

const Command CHECK_COMMAND = {
    .name = "check",
    .operands = "SCENE...",
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .summary = "validate scenes without rendering",
    .details = "Reads each scene and every file that it names. It needs no GL, so it does not compile shaders.",
    .example = "emberbake check effects/",
    .run = run,
};
