/* What the server and a worker say to each other, over a socket. Both are the same program, so structs go as they are.
 *
 * A worker starts with READY. It then takes one JOB at a time, and ends each with DONE. A STOP ends the job early. */
#pragma once

#include "base/text.h"

typedef enum {
    MESSAGE_JOB,  /* a Job; the text is its selection */
    MESSAGE_STOP, /* ignored between jobs */

    MESSAGE_READY,    /* an Error, of no kind if the driver started */
    MESSAGE_FILE,     /* a FileMark; the text is the path, which is about to be read */
    MESSAGE_SCENE,    /* a SceneFacts; the text is that of description.h */
    MESSAGE_WARNING,  /* only the text */
    MESSAGE_PROGRESS, /* a Stage */
    MESSAGE_FRAME,    /* the frame's number, an int; the text is its PNG file */
    MESSAGE_DONE,     /* an Error, of no kind after success; the text is the key of any choice that caused it */
} MessageKind;

typedef enum { QUALITY_FINAL, QUALITY_DRAFT, QUALITY_COUNT } Quality;

/* A run of frames. */
typedef struct {
    unsigned run; /* its id. Jobs with the same one may share one reading of the files */
    Quality quality;
    int first, end; /* the second is past the last */
} Job;

typedef struct {
    int frames;
    bool has_gas;
    bool replays;       /* getting to a frame costs nearly as much as drawing all those before it */
    double gas_warm_up; /* in frames */
} SceneFacts;

/* The frames that are really drawn, which both ends work out: at least one, and none past the scene's end. A gas that
 * takes longer to warm up than to go on to the first of them is drawn from frame 0, or it would be warmed up twice. */
static inline Job job_for_scene(Job job, const SceneFacts *facts)
{
    job.first = job.first < facts->frames ? job.first : facts->frames - 1;
    job.first = job.quality == QUALITY_FINAL && facts->gas_warm_up >= job.first ? 0 : job.first;
    job.end = job.end < facts->frames ? job.end : facts->frames;
    return job;
}

typedef enum { ACTIVITY_LOADING, ACTIVITY_FITTING, ACTIVITY_SIMULATING, ACTIVITY_DRAWING } Activity;

/* How far a job has got. */
typedef struct {
    Activity activity;
    int percent; /* of simulating up to the job's first frame */
} Stage;

typedef struct {
    MessageKind kind;
    const void *value; /* not aligned: read it with message_value */
    size_t value_size;
    const char *text; /* a received one is followed by a NUL */
    size_t text_length;
} Message;

/* One end of the socket. */
typedef struct {
    int socket;
    Text received;
    size_t taken; /* the bytes of `received` that have been handed out */
} Channel;

/* False if the other end has gone. */
bool channel_send(const Channel *channel, Message message);

/* Reads some of what has arrived, and with `waits`, at least something. False once the other end has gone. */
bool channel_receive(Channel *channel, bool waits);

/* The next whole message that has been received. It lasts until the next channel_receive. */
bool channel_next(Channel *channel, Message *message);

/* Whether anything has arrived that channel_next has not handed out. Any thread may ask. */
bool channel_has_more(const Channel *channel);

void channel_close(Channel *channel);

void message_value(const Message *message, void *value, size_t size);
