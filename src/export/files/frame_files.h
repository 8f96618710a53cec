/* Frames and their maps as files, encoded on other threads while the next one is drawn. */
#pragma once

#include "export/files/template.h"
#include "export/sink_part.h"

/* The files of one run of a scene. */
typedef struct {
    const char *pattern;
    TemplateValues values;
    uint64_t inputs; /* a hash of all that the colour of every frame is made from */
    bool flip_green;
} Sequence;

/* The file of a frame's colour or of one of its maps, and what its stamp holds. */
char *sequence_path(const Sequence *sequence, int frame, MapKind map);
uint64_t sequence_stamp(const Sequence *sequence, int frame, MapKind map);

/* The pattern and the values' strings must outlive it. With one thread, frames are encoded as they arrive. */
Sink *file_sink_create(Sequence sequence, int threads);
