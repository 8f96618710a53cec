#include "bake/tape.h"

#include <string.h>

typedef enum { ENTRY_IMAGE, ENTRY_FAILURE, ENTRY_BACKDROP, ENTRY_MOTION, ENTRY_WARNING } EntryKind;

/* A tape is a row of these, each followed by its bytes. */
typedef struct {
    EntryKind kind;
    size_t length;
    int frame; /* of an image; or the index of a field of motion */
    MapKind map;
    Image image; /* without its pixels */
    Extent nodes;
} Entry;

static void add_entry(Text *tape, Entry entry, const void *bytes)
{
    text_append_bytes(tape, &entry, sizeof entry);
    text_append_bytes(tape, bytes, entry.length);
}

static void add_pixels(Text *tape, Entry entry, const Image *image)
{
    entry.image = *image;
    entry.length = image_pixel_count(image) * image_pixel_bytes(image);
    add_entry(tape, entry, image->pixels);
}

void tape_add_image(Text *tape, int frame, MapKind map, const Image *image)
{
    add_pixels(tape, (Entry){ENTRY_IMAGE, .frame = frame, .map = map}, image);
}

void tape_add_results(Text *tape, const FrameJob *job)
{
    if (job->backdrop != NULL && job->backdrop->pixels != NULL)
        add_pixels(tape, (Entry){.kind = ENTRY_BACKDROP}, job->backdrop);
    for (size_t i = 0; job->motion != NULL && i < job->frames.count; i++) {
        const MotionField *field = &job->motion[i];
        size_t length = (size_t)field->size.width * (size_t)field->size.height * sizeof *field->nodes;

        add_entry(tape, (Entry){ENTRY_MOTION, length, (int)i, .nodes = field->size}, field->nodes);
    }
    for (size_t i = 0; i < job->warnings->count; i++)
        add_entry(tape, (Entry){ENTRY_WARNING, .length = strlen(job->warnings->items[i]) + 1}, job->warnings->items[i]);
}

void tape_add_failure(Text *tape, const Error *error)
{
    add_entry(tape, (Entry){ENTRY_FAILURE, .length = sizeof *error}, error);
}

typedef struct {
    Sink sink;
    Text *tape;
} TapeSink;

static bool record_map(Sink *sink, int frame, MapKind map, Image image, Error *error)
{
    (void)error;
    tape_add_image(((TapeSink *)sink)->tape, frame, map, &image);
    image_free(&image);
    return true;
}

static bool record_frame(Sink *sink, int frame, Image image, Error *error)
{
    return record_map(sink, frame, MAP_NONE, image, error);
}

void tape_record(FrameJob job, Text *tape)
{
    TapeSink sink = {{.write = record_frame, .write_map = record_map}, tape};
    Error error;

    if (!frame_loop_run(&job, &sink.sink, &error))
        tape_add_failure(tape, &error);
    tape_add_results(tape, &job);
}

/* Playing. */

/* Returns the entry's bytes, and moves `at` past them. */
static const char *read_entry(const Text *tape, size_t *at, Entry *entry)
{
    memcpy(entry, tape->data + *at, sizeof *entry);
    *at += sizeof *entry + entry->length;
    return tape->data + *at - entry->length;
}

static void *copy_of(const Entry *entry, const char *bytes)
{
    return memcpy(memory_resize(NULL, entry->length, 1), bytes, entry->length);
}

static Image image_of(const Entry *entry, const char *bytes)
{
    Image image = entry->image;

    image.pixels = copy_of(entry, bytes);
    return image;
}

/* This comes first, since a sink may compare the frames with the backdrop. */
static void fill_in_job(const Text *tape, const FrameJob *job)
{
    Entry entry;

    for (size_t at = 0; at < tape->length;) {
        const char *bytes = read_entry(tape, &at, &entry);

        if (entry.kind == ENTRY_BACKDROP && job->backdrop != NULL)
            *job->backdrop = image_of(&entry, bytes);
        else if (entry.kind == ENTRY_MOTION)
            job->motion[entry.frame] = (MotionField){entry.nodes, copy_of(&entry, bytes)};
        else if (entry.kind == ENTRY_WARNING)
            ARRAY_PUSH(job->warnings, string_copy(bytes));
    }
}

bool tape_play(const Text *tape, const FrameJob *job, Sink *sink, Error *error)
{
    Entry entry;
    bool ok = true;

    fill_in_job(tape, job);
    for (size_t at = 0; ok && at < tape->length;) {
        const char *bytes = read_entry(tape, &at, &entry);

        if (entry.kind == ENTRY_FAILURE) {
            memcpy(error, bytes, sizeof *error);
            ok = false;
        } else if (entry.kind == ENTRY_IMAGE && entry.map != MAP_NONE) {
            ok = sink->write_map(sink, entry.frame, entry.map, image_of(&entry, bytes), error);
        } else if (entry.kind == ENTRY_IMAGE) {
            ok = monitor_check(job->monitor, error) && sink->write(sink, entry.frame, image_of(&entry, bytes), error);
            if (ok && job->frame_done != NULL)
                job->frame_done(job->context);
        }
    }
    return ok;
}
