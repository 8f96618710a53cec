/* A tape holds all that comes of drawing a run, as bytes. It can be kept, or sent from a worker process, and then
 * played into a sink as if the run were being drawn. */
#pragma once

#include "bake/frame_loop.h"

/* Draws the job onto an empty tape. A failure goes on the tape too. */
void tape_record(FrameJob job, Text *tape);

/* The same in steps. The second adds what the job has filled in: its backdrop, its motion and its warnings. */
void tape_add_image(Text *tape, int frame, MapKind map, const Image *image);
void tape_add_results(Text *tape, const FrameJob *job);
void tape_add_failure(Text *tape, const Error *error);

/* Stands in for frame_loop_run, on a job that asks for what the recorded one did. */
bool tape_play(const Text *tape, const FrameJob *job, Sink *sink, Error *error);
