#include "export/motion_tracker.h"

#include "export/gas_motion.h"

/* The frame after one is often the next that is wanted, and its snapshot then serves twice. */
static void fill_field(MotionTracker *tracker)
{
    size_t index = tracker->filled++;
    Snapshot spent = tracker->now;

    tracker->fields[index] = motion_field_make(tracker->scene, &tracker->now, &tracker->next);
    gas_motion_add(&tracker->fields[index], tracker->scene, &tracker->now, &tracker->next);
    tracker->now = tracker->next;
    tracker->next = spent;
    tracker->has_now = tracker->filled < tracker->count && tracker->frames[index + 1] == tracker->frames[index] + 1;
}

bool motion_tracker_catch_up(MotionTracker *tracker, Simulation *simulation, Ticks time, Error *error)
{
    while (tracker->fields != NULL && tracker->filled < tracker->count) {
        Timeline timeline = timeline_of(tracker->scene);
        Ticks needed = timeline_frame_time(&timeline, tracker->frames[tracker->filled] + tracker->has_now);

        if (needed > time)
            break;
        if (!simulation_sample(simulation, needed, tracker->has_now ? &tracker->next : &tracker->now, error))
            return false;
        if (tracker->has_now)
            fill_field(tracker);
        else
            tracker->has_now = true;
    }
    return true;
}

void motion_tracker_free(MotionTracker *tracker)
{
    snapshot_free(&tracker->now);
    snapshot_free(&tracker->next);
}
