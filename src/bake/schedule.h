/* Making a batch's outputs: side by side where they share nothing, and one after another where they share a simulation
 * or a framing. Either way the listener hears of them in order. */
#pragma once

#include "bake/batch.h"

/* The runs that one output is drawn from. */
typedef struct {
    const Run *runs;
    size_t run_count;
    double bytes; /* that it holds, besides what drawing takes */
} OutputRuns;

/* Set the first three members, and add each output that is to be made now. */
typedef struct {
    Batch *batch;

    /* Makes the output with this index, by way of the batch. It may be called in another process, so all that it has to
     * tell must go through the batch too. */
    void (*make)(void *context, size_t index);
    void *context;
    ARRAY(OutputRuns) outputs;
} OutputSchedule;

/* Ends the batch's planning, makes the outputs, and frees the list. `frames` is how many they have in all. */
void schedule_outputs(OutputSchedule *schedule, size_t frames);

/* For an output of several runs: has `add` open and draw each, in order, until it fails. If they `may_go_ahead`, and
 * the output has the machine to itself, workers draw them. Each goes through `add` as far as batch_draw, which there
 * makes a tape. */
bool schedule_runs(Batch *batch, const Runs *runs, bool may_go_ahead, bool (*add)(void *context, size_t index),
                   void *context);
