/* A request to bake: which scenes, how to change them, and what to make of them. Its table of fields gives the long
 * options of the command line and the hash in each output's stamp, so a new option is one member and one row. */
#pragma once

#include "export/strip.h"
#include "load/open.h"
#include "render/gl/device.h"
#include "scene/scene_file.h"

typedef enum {
    BAKE_NOTHING, /* for work that only reads scenes */
    BAKE_FRAMES,
    BAKE_SHEETS,
    BAKE_VIDEOS,
    BAKE_STRIPS,
    BAKE_SCENES, /* other tools' effects, written as scene files */
    BAKE_KIND_COUNT,
} BakeKind;

/* Whole numbers, both ends included; or a shard and the number of shards. */
typedef struct {
    bool given;
    int first, last;
} Span;

typedef ARRAY(Override) Overrides;

/* A key of the scene, and the values to give it in turn. Zero is no sweep. */
typedef struct {
    const char *key;
    StringList values;
} Sweep;

/* Zero is the scene as it is written. */
typedef struct {
    bool all;
    StringList names;
} VariantChoice;

/* An option as it was written. */
typedef struct {
    const char *name;
    const char *text; /* NULL for a flag */
} GivenOption;

/* BAKE_OPTIONS says what each member means. */
typedef struct {
    BakeKind kind;
    StringList inputs; /* scenes, and folders of them */
    const char *output;

    /* How each scene is loaded. */
    Overrides overrides;
    ImportOptions import;
    SceneWriter for_shaders; /* this is no option */

    /* Which runs of it are made. */
    VariantChoice variants;
    Sweep sweep;
    Span seeds, range;
    int views;    /* 0 if not given */
    double pitch; /* NaN if not given */
    bool clips, fit;

    /* How they are drawn. */
    AlphaMode alpha;
    PixelFormat bits;
    MapSet maps;
    bool flip_green;
    const char *shaders;
    StringList translators; /* as they were given; base/translators.h has them for the whole process */
    DeviceChoice device;

    struct {
        int formats; /* a bit for each row of SHEET_FORMATS; negative if not given */
        int columns, extrude, max_size;
        int padding; /* negative if not given */
        bool grid, no_trim, no_bleed, power_of_two, motion_vectors, preview;
    } sheet;
    struct {
        int quality; /* negative if not given */
        const char *ffmpeg;
        StringList ffmpeg_arguments;
    } video;
    struct {
        int count, zoom;
        Backdrops backdrops; /* none for the default */
    } strip;

    /* How the work is done. */
    Span shard;
    bool skip_existing, overwrite;
    int jobs; /* 0 for one thread on each processor */

    ARRAY(GivenOption) given; /* what bake_request_set has read, in order, for writing it out as a command */
    Arena arena;
} BakeRequest;

/* With every option at its default. Fill it in member by member, or with bake_request_set. */
BakeRequest bake_request_make(BakeKind kind);
void bake_request_free(BakeRequest *request);

/* Sets one option from its text, which is NULL for a flag. */
bool bake_request_set(BakeRequest *request, const char *name, const char *text, Error *error);

/* The option as it was last written, or NULL if it was not. */
const GivenOption *bake_request_given(const BakeRequest *request, const char *name);

/* Refuses options that do not go together. */
bool bake_request_check(const BakeRequest *request, Error *error);

/* Of every option that changes the files of the request's kind, other than by way of their scenes. */
uint64_t bake_request_hash(const BakeRequest *request);

int bake_request_threads(const BakeRequest *request);

/* `bits`, unless the output's name asks for OpenEXR. */
PixelFormat bake_request_pixels(const BakeRequest *request);

static inline bool bake_request_is_piped(const BakeRequest *request)
{
    return request->output != NULL && string_equal(request->output, "-");
}

static inline bool request_turns_camera(const BakeRequest *request)
{
    return request->views > 0 || !isnan(request->pitch);
}

static inline bool variants_are_chosen(const VariantChoice *variants)
{
    return variants->all || variants->names.count > 0;
}

/* The table of fields. The command line keeps the options that are its own in a second table of the same rows. */

typedef enum {
    OPTION_FLAG,
    OPTION_TEXT,
    OPTION_TEXTS, /* repeatable, into a StringList */
    OPTION_INTEGER,
    OPTION_NUMBER,
    OPTION_CHOICE, /* `argument` lists the words, between bars, in the order of their enum */
    OPTION_SPAN,
    OPTION_SHARD,
    OPTION_DEVICE,
    OPTION_MAPS,
    OPTION_FORMATS,
    OPTION_BACKDROPS,
    OPTION_OVERRIDE, /* sets the scene key of the option's own name; `set` sets any key */
    OPTION_SWEEP,
    OPTION_VARIANTS,
} OptionType;

/* The headings under which the help lists options. */
typedef enum {
    GROUP_OWN, /* it is described under each command that takes it */
    GROUP_SCENE,
    GROUP_BATCH,
    GROUP_IMPORT,
    GROUP_DRAWING,
    GROUP_RUNNING,
    GROUP_COUNT,
} OptionGroup;

typedef struct {
    const char *name;     /* without dashes */
    const char *argument; /* how its value is written; NULL for a flag */
    OptionType type;
    size_t offset, size;
    const char *help;
    OptionGroup group;
    double min, max;
    const char *if_repeated; /* the refusal, for an option that may be given only once */
    bool takes_any_word;     /* its value may look like another option */

    unsigned kinds;     /* a bit for each BakeKind that takes it. With BAKE_NOTHING, all work that reads scenes does */
    unsigned unstamped; /* a bit for each BakeKind whose stamps leave it out */
    unsigned commands;  /* in place of `kinds`, in the command line's own table */
} Option;

/* A row. After the member comes the help, then any other columns by name. */
#define OPTION_ROW(Record, option_name, argument_name, option_type, member, ...)                                       \
    {                                                                                                                  \
        .name = (option_name), .argument = (argument_name), .type = OPTION_##option_type,                              \
        .offset = offsetof(Record, member), .size = sizeof(((Record *)NULL)->member), .help = __VA_ARGS__              \
    }

extern const Option BAKE_OPTIONS[]; /* ends with a NULL name */

/* Reads the text into the row's member of the record, which keeps what it needs in the arena. If one item of a list is
 * refused, the error's key is the option's name. */
bool option_read(const Option *option, void *record, const char *text, Arena *arena, Error *error);

/* Frees the lists that the table's rows have read into the record. */
void options_free_lists(const Option *table, void *record);
