/* The bolt of `primitive: beam`. The tables in beam_fields.c say what each member means. */
#pragma once

#include "scene/model/look.h"

enum { LIMIT_BEAM_DETAIL = 8, LIMIT_BEAM_FORKS = 64 };

typedef struct {
    const Node *source;
    double width; /* 0: there is no core */
    Color color;
} BeamCore;

typedef struct {
    const Node *source;
    Curve to;
    Varied length; /* if given, it stands in for `to` */
    double scatter;
    Curve reach;
    double jitter;
    int detail;
    double redraw;
    int forks;
    Varied fork_angle, fork_length;
    double fork_width;
    Curve width, opacity, color;
    BeamCore core;
    TrailMapping mapping;
} Beam;
