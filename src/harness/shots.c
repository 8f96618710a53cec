#include "harness/shots.h"

static bool keep_map(Sink *sink, int frame, MapKind map, Image image, Error *error)
{
    (void)error;
    ARRAY_PUSH(&((Shots *)sink)->list, (Shot){.frame = frame, .map = map, .image = image});
    return true;
}

/* The colour arrives after the frame's maps, and is moved in front of them. */
static bool keep_color(Sink *sink, int frame, Image image, Error *error)
{
    Shots *shots = (Shots *)sink;

    keep_map(sink, frame, MAP_NONE, image, error);
    for (Shot *shot = &shots->list.items[shots->list.count - 1]; shot > shots->list.items && shot[-1].frame == frame;
         shot--) {
        Shot map = shot[-1];

        shot[-1] = *shot;
        *shot = map;
    }
    return true;
}

static void destroy(Sink *sink)
{
    Shots *shots = (Shots *)sink;

    FOR_EACH (Shot, shot, &shots->list)
        image_free(&shot->image);
    free(shots->list.items);
    *shots = shots_make();
}

Shots shots_make(void)
{
    return (Shots){.sink = {.write = keep_color, .destroy = destroy, .write_map = keep_map}};
}
