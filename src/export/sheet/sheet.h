/* A sprite sheet: animations gathered frame by frame, then laid out on pages. */
#pragma once

#include "export/motion_vectors.h"
#include "export/sheet/packer.h"
#include "export/sink.h"
#include "image/edit.h"
#include "scene/model/map.h"

/* The pixels that one or more of a sheet's frames show, in the colour and in each map. */
typedef struct {
    Image image;
    Image maps[MAP_COUNT]; /* each of the image's size; one that the sheet lacks has no pixels */
    uint64_t hash;         /* of the image */
    MotionField motion;    /* of the whole frame, until the sheet's scale is known and it becomes a map */
    int page, x, y;        /* once laid out */
} Cell;

typedef struct {
    PackRules rules;
    bool grid; /* whole frames in rows, none merged */
    bool trim, bleed;
    int extrude;
    AlphaMode alpha;
    PixelFormat pixels;
    MapSet listed_maps;  /* those that the metadata lists as `maps` */
    bool motion_vectors; /* it has the motion map, on a grid, and names it as `motion_vectors` */
    bool flip_green;
} SheetOptions;

static inline MapSet sheet_maps(const SheetOptions *options)
{
    return options->listed_maps | (options->motion_vectors ? 1U << MAP_MOTION : 0);
}

/* In the names of a scene's frames. They are all of one length, since Starling sorts frames by name. */
static inline int sheet_frame_digits(int frames)
{
    return frames > 10000 ? 5 : 4;
}

typedef struct {
    const char *name;
    size_t cell;
    int left, top; /* where the cell lies in the whole frame */
} SheetFrame;

typedef struct {
    const char *name;
    Extent size;
    Ratio fps;
    bool loop;
    double pivot[2]; /* where the world's origin is, as shares of the frame from its top left */
    ARRAY(SheetFrame) frames;
    double depth_span; /* from map_depth_span */
    Clip clip;         /* if it is one, its name ends with the clip's */
} Animation;

typedef ARRAY(Cell) Cells;

/* Set `options`; the rest starts as zero. */
typedef struct {
    Sink sink; /* takes the frames of the newest animation */
    SheetOptions options;
    ARRAY(Animation) animations;
    Cells cells;
    PageSizes pages;
    double motion_scale; /* the pixels that a full channel of a motion vector stands for */

    Image maps[MAP_COUNT]; /* of the frame whose colour is still to come */
    int digits;            /* in the newest animation's frame names */
    Image backdrop;        /* of the newest animation; its FrameJob fills this in */
    bool has_palette;      /* a scene on it is pixel art, so its clear pixels must not bring in other colours */
    int cut_frame;         /* its first frame that the edge cuts, or -1 */
    bool shows_effect;     /* some frame of it is not the backdrop */
    Arena arena;
} Sheet;

/* `frames` is the length of the whole run, of which the sheet may get a part. */
Sink *sheet_begin_animation(Sheet *sheet, const char *name, const Scene *scene, int frames);

/* For the newest animation, once its frames are in. Takes over the field of each. */
void sheet_add_motion(Sheet *sheet, const MotionField *fields);

/* Refuses a cell of this size if no page could hold it, naming the option to change. */
bool sheet_check_fit(const SheetOptions *options, Extent size, const char *name, Error *error);

void sheet_lay_out(Sheet *sheet);

/* With MAP_NONE, the colour. */
Image sheet_draw_page(const Sheet *sheet, int page, MapKind map);

void sheet_free(Sheet *sheet);
