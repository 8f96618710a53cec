#include "cli/testing.h"

#include "cli/batch.h"

#include <limits.h>

bool testing_begin(Testing *testing, const Options *options, Span shard, Error *error)
{
    testing->suite = (SuiteOptions){
        .golden =
            {
                .folder = options->golden,
                .open = options_for_opening(options),
                .shaders = options->shaders != NULL ? &testing->shaders : NULL,
                .threads = options_threads(options),
                .first_frame = options->range.first,
                .last_frame = options->range.given ? options->range.last : INT_MAX,
                .tolerance = options->tolerance,
                .exact = options->exact,
                .update = options->update,
                .keep_images = options->report != NULL,
            },
        .time_limit = options->timeout,
    };
    testing->suite.golden.open.scene.for_testing = true;

    return (options->shaders == NULL || shader_set_load(&testing->shaders, options->shaders, error)) &&
           suite_find(&options->operands, (Selection){options->golden, &options->filters, shard.first, shard.last},
                      &testing->verdicts, &testing->names, error);
}

void testing_end(Testing *testing)
{
    verdicts_free(&testing->verdicts);
    string_list_free(&testing->names);
    shader_set_free(&testing->shaders);
}
