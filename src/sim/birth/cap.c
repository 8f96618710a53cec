#include "sim/birth/cap.h"

/* The deaths still to come in this step, as a binary heap with the earliest first. */
typedef ARRAY(Ticks) Deaths;

static void deaths_add(Deaths *deaths, Ticks time)
{
    size_t at = deaths->count;

    ARRAY_PUSH(deaths, time);
    for (; at > 0 && deaths->items[(at - 1) / 2] > time; at = (at - 1) / 2)
        deaths->items[at] = deaths->items[(at - 1) / 2];
    deaths->items[at] = time;
}

static void deaths_drop_earliest(Deaths *deaths)
{
    Ticks last = deaths->items[--deaths->count];
    size_t at = 0;

    for (size_t child = 1; child < deaths->count; at = child, child = 2 * at + 1) {
        child += child + 1 < deaths->count && deaths->items[child + 1] < deaths->items[child];
        if (deaths->items[child] >= last)
            break;
        deaths->items[at] = deaths->items[child];
    }
    deaths->items[at] = last;
}

typedef struct {
    size_t alive;
    Deaths deaths;
} Occupancy;

static void occupy(Occupancy *occupancy, const CapStep *step, Ticks death)
{
    occupancy->alive++;
    if (death <= step->to)
        deaths_add(&occupancy->deaths, death);
}

/* The earliest time, from `time` on, at which a place is free; past the step if none is. */
static Ticks next_free_time(Occupancy *occupancy, const CapStep *step, Ticks time)
{
    Deaths *deaths = &occupancy->deaths;

    for (; deaths->count > 0 && deaths->items[0] <= time; occupancy->alive--)
        deaths_drop_earliest(deaths);
    if (occupancy->alive < (size_t)step->plan->emitter->max_alive)
        return time;
    return deaths->count > 0 ? deaths->items[0] : step->to + 1;
}

/* At one moment a parent's offspring come first, then the rate's births, then a burst's. */
static bool comes_before_flow(const Birth *birth, const Birth *flow)
{
    return birth->time < flow->time || (birth->time == flow->time && !birth->of_burst);
}

bool cap_admit(const CapStep *step, const Birth *due, size_t due_count, Births *admitted)
{
    const Birth *end = due + due_count;
    Occupancy occupancy = {0};

    for (size_t row = 0; row < step->store->count; row++)
        if (step->store->death[row] > step->from)
            occupy(&occupancy, step, step->store->death[row]);

    for (Ticks time = step->from; admitted->count <= step->room;) {
        Birth flow;

        time = next_free_time(&occupancy, step, time);
        while (due < end && due->time < time)
            due++;

        bool flows = schedule_peek_flow(step->schedule, step->plan, time, step->to, &flow);
        bool takes_due = due < end && (!flows || comes_before_flow(due, &flow));
        if (!takes_due && !flows)
            break;

        Birth birth = takes_due ? *due++ : flow;
        if (!takes_due)
            schedule_pop_flow(step->schedule);
        time = next_free_time(&occupancy, step, birth.time);
        occupy(&occupancy, step, birth_death(step->plan, &birth));
        ARRAY_PUSH(admitted, birth);
    }
    free(occupancy.deaths.items);
    return admitted->count <= step->room;
}
