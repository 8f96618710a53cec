#include "bake/request.h"

#include "base/file.h"
#include "base/hash.h"
#include "base/path.h"
#include "base/translators.h"
#include "base/workers.h"
#include "export/sheet/metadata.h"
#include "scene/limits.h"

#include <assert.h>
#include <string.h>

enum { LIMIT_VIEWS = 360 };

#define FOR(kind) (1U << BAKE_##kind)
#define DRAWING (FOR(FRAMES) | FOR(SHEETS) | FOR(VIDEOS) | FOR(STRIPS))
#define WRITING (DRAWING | FOR(SCENES))
#define READING (WRITING | FOR(NOTHING))

/* An option's value is in the stamps, unless its row gives one of these reasons why it need not be. */

/* It says how the work is done, by which driver or program, or where it goes. */
#define HOW_NOT_WHAT .unstamped = READING

/* A stamp takes in its effect: the scene as it was loaded, the run, the shaders' text or the kind of pixels. */
#define BY_ITS_EFFECT .unstamped = READING

/* Each map's frames have stamps of their own, and the colour's frames do not change. */
#define IN_EACH_MAP .unstamped = FOR(FRAMES)

#define ROW(name, argument, type, member, for_kinds, ...)                                                              \
    OPTION_ROW(BakeRequest, name, argument, type, member, __VA_ARGS__, .kinds = (for_kinds))

/* Scripts depend on these names: add, never change. */
const Option BAKE_OPTIONS[] = {
    ROW("output", "OUT", TEXT, output, WRITING, "where to write", HOW_NOT_WHAT),

    ROW("format", "LIST", FORMATS, sheet.formats, FOR(SHEETS),
        "the metadata, with commas between: json (the default; PixiJS, Phaser), phaser (multi-atlas), godot, atlas "
        "(libGDX, Spine), starling, css"),
    ROW("grid", NULL, FLAG, sheet.grid, FOR(SHEETS), "whole frames in rows, not trimmed, packed or merged"),
    ROW("columns", "N", INTEGER, sheet.columns, FOR(SHEETS), "a grid with this many columns", .min = 1,
        .max = IMAGE_LARGEST_SIDE),
    ROW("no-trim", NULL, FLAG, sheet.no_trim, FOR(SHEETS), "pack whole frames"),
    ROW("padding", "PIXELS", INTEGER, sheet.padding, FOR(SHEETS), "the gap between frames (default: 2, or 0 in a grid)",
        .max = 256),
    ROW("extrude", "PIXELS", INTEGER, sheet.extrude, FOR(SHEETS),
        "repeat each frame's edge this far outside it (default: 0)", .max = 256),
    ROW("no-bleed", NULL, FLAG, sheet.no_bleed, FOR(SHEETS),
        "leave transparent pixels black, as a scene's palette pass does"),
    ROW("max-size", "PIXELS", INTEGER, sheet.max_size, FOR(SHEETS),
        "a page's longest side; what does not fit goes on OUT-1.png and on (default: 4096)", .min = 1,
        .max = IMAGE_LARGEST_SIDE),
    ROW("power-of-two", NULL, FLAG, sheet.power_of_two, FOR(SHEETS), "make each page's sides powers of two"),
    ROW("motion-vectors", NULL, FLAG, sheet.motion_vectors, FOR(SHEETS),
        "use a grid, and write OUT.motion.png with the same one"),
    ROW("preview", NULL, FLAG, sheet.preview, FOR(SHEETS), "write OUT.html, which plays the sheet"),

    ROW("maps", "LIST", MAPS, maps, FOR(FRAMES) | FOR(SHEETS),
        "also write these, laid out as the colour, as OUT.normal.png and so on: normal, emissive, depth, distortion, "
        "six-way, and for a sheet motion; with commas between",
        IN_EACH_MAP),
    ROW("flip-green", NULL, FLAG, flip_green, FOR(FRAMES) | FOR(SHEETS),
        "green is down in normal and distortion maps, and up in motion vectors", IN_EACH_MAP),
    ROW("bits", "8|16", CHOICE, bits, FOR(FRAMES) | FOR(SHEETS),
        "in each channel of a PNG (default: 8); an .exr name for OUT gives half floats of linear light", BY_ITS_EFFECT),

    ROW("quality", "N", INTEGER, video.quality, FOR(VIDEOS),
        "from 0 to 100 (default: 80); at 100 WebP is lossless, and that is its default for pixel art", .max = 100),
    ROW("ffmpeg", "PROGRAM", TEXT, video.ffmpeg, FOR(VIDEOS), "the ffmpeg to run (default: the one on PATH)",
        HOW_NOT_WHAT),
    ROW("ffmpeg-arg", "WORD", TEXTS, video.ffmpeg_arguments, FOR(VIDEOS),
        "one further output argument for ffmpeg; repeatable", .takes_any_word = true),

    ROW("count", "N", INTEGER, strip.count, FOR(STRIPS), "how many frames to show (default: 8)", .min = 1,
        .max = IMAGE_LARGEST_SIDE),
    ROW("zoom", "N", INTEGER, strip.zoom, FOR(STRIPS), "show each pixel as N x N, to judge pixel art (default: 1)",
        .min = 1, .max = 64),
    ROW("backdrop", "LIST", BACKDROPS, strip.backdrops, FOR(STRIPS),
        "dark (the default), light, checker or a colour; with commas between, a row on each"),

    ROW("frames", "N", OVERRIDE, overrides, READING, "how many frames the scene has", GROUP_SCENE, BY_ITS_EFFECT),
    ROW("range", "A..B", SPAN, range, WRITING, "only these frames, both ends included", GROUP_SCENE,
        .max = LIMIT_FRAMES, BY_ITS_EFFECT),
    ROW("size", "WxH", OVERRIDE, overrides, READING, "the image's size in pixels", GROUP_SCENE, BY_ITS_EFFECT),
    ROW("fps", "R", OVERRIDE, overrides, READING, "frames a second: 30, 29.97 or 30000/1001", GROUP_SCENE,
        BY_ITS_EFFECT),
    ROW("seed", "N", OVERRIDE, overrides, READING, "the random seed", GROUP_SCENE, BY_ITS_EFFECT),
    ROW("seeds", "A..B", SPAN, seeds, DRAWING, "once for each seed, as {seed}", GROUP_BATCH, .max = 2147483647,
        BY_ITS_EFFECT),
    ROW("sweep", "KEY=A,B,...", SWEEP, sweep, DRAWING, "once for each value of a scene key, as {value}", GROUP_BATCH,
        .if_repeated = "--sweep takes one key; give it once, and run again with --set for each value of another",
        BY_ITS_EFFECT),
    ROW("variant", "NAME", VARIANTS, variants, DRAWING,
        "once for each of these variants of the scene, as {variant}: names with commas between, or `all`; preview "
        "starts with the one that is named",
        GROUP_BATCH, .if_repeated = "--variant is given twice; give it once, with commas between the names",
        BY_ITS_EFFECT),
    ROW("views", "N", INTEGER, views, DRAWING,
        "once for each of N directions, as {view}, at one scale and pivot; from view 0 the effect turns "
        "counter-clockwise, seen from above",
        GROUP_BATCH, .min = 1, .max = LIMIT_VIEWS, BY_ITS_EFFECT),
    ROW("pitch", "DEGREES", NUMBER, pitch, DRAWING,
        "look down on the effect's ground this steeply: 0 is side-on, 30 isometric and 90 top-down (default: as the "
        "camera does)",
        GROUP_SCENE, .min = -90, .max = 90, BY_ITS_EFFECT),
    ROW("clips", NULL, FLAG, clips, FOR(SHEETS) | FOR(STRIPS),
        "make the animations intro, loop and outro, which join without a jump"),
    ROW("background", "COLOR", OVERRIDE, overrides, READING, "a colour, or transparent", GROUP_SCENE, BY_ITS_EFFECT),
    ROW("fit", NULL, FLAG, fit, WRITING,
        "frame the camera on all that the effect draws over its run; views, and the runs that share a sheet or a "
        "strip, get one scale and pivot",
        GROUP_SCENE),
    ROW("set", "KEY=VALUE", OVERRIDE, overrides, READING,
        "change any scene key, as in emitters.sparks.rate=200; list items go by name, type or index from 0, and null "
        "removes a key; repeatable",
        GROUP_SCENE, BY_ITS_EFFECT),
    ROW("alpha", "straight|premultiplied", CHOICE, alpha, DRAWING, "how the images store alpha (default: straight)",
        GROUP_DRAWING),
    ROW("texture", "FILE", TEXT, import.texture, READING,
        "for a .plist, .pex or .p effect: use this image, or for a .p this atlas, in place of its textures; for an "
        "ISF, a libretro preset or a Shadertoy export, in place of its test card",
        GROUP_IMPORT, BY_ITS_EFFECT),
    ROW("y-axis", "auto|up|down", CHOICE, import.y_axis, READING,
        "for a .plist or .pex effect: which way its y points (default: auto)", GROUP_IMPORT, BY_ITS_EFFECT),
    ROW("engine", ENGINE_CHOICES, CHOICE, import.engine, READING,
        "for a .plist or .pex effect: whose way of playing it is followed (default: auto, by what the file shows)",
        GROUP_IMPORT, BY_ITS_EFFECT),
    ROW("shaders", "DIR", TEXT, shaders, DRAWING,
        "use this folder's files in place of the built-in shaders of their names", GROUP_DRAWING, BY_ITS_EFFECT),
    ROW("translate", "EXT=COMMAND", TEXTS, translators, READING,
        "a command that makes GLSL or SPIR-V of shaders with this extension, as in 'wgsl=naga {in} {out}'; repeatable",
        GROUP_DRAWING, BY_ITS_EFFECT),
    ROW("device", "software|gpu|N", DEVICE, device, DRAWING,
        "what draws: Mesa's software driver (the default), the first GPU, or a device that `info` lists", GROUP_DRAWING,
        HOW_NOT_WHAT),
    ROW("shard", "I/N", SHARD, shard, DRAWING, "do only part I of N of the work, from 1", GROUP_RUNNING, .min = 1,
        .max = 1e6, HOW_NOT_WHAT),
    ROW("skip-existing", NULL, FLAG, skip_existing, DRAWING,
        "keep the outputs that are whole and were made from the same inputs, to resume a run", GROUP_RUNNING,
        HOW_NOT_WHAT),
    ROW("overwrite", NULL, FLAG, overwrite, WRITING,
        "replace files that emberbake did not write, and another scene's goldens; never a file that the command reads",
        GROUP_RUNNING, HOW_NOT_WHAT),
    ROW("jobs", "N", INTEGER, jobs, READING, "the processors to use, and so the most scenes at once (default: all)",
        GROUP_RUNNING, .min = 1, .max = 1024, HOW_NOT_WHAT),
    {0},
};

BakeRequest bake_request_make(BakeKind kind)
{
    return (BakeRequest){.kind = kind,
                         .pitch = NAN,
                         .sheet = {.formats = -1, .max_size = 4096, .padding = -1},
                         .video = {.quality = -1, .ffmpeg = "ffmpeg"},
                         .strip = {.count = 8, .zoom = 1},
                         .shard = {false, 1, 1}};
}

/* Reading an option's text. */

static bool read_whole(const Option *option, const char *text, size_t length, int *value)
{
    char *digits = string_printf("%.*s", (int)length, text);
    double number = 0;
    bool ok =
        string_to_number(digits, &number) && number == floor(number) && number >= option->min && number <= option->max;

    *value = ok ? (int)number : 0;
    free(digits);
    return ok;
}

/* A lone number is a span of one. */
static bool read_span(const Option *option, const char *text, const char *separator, Span *span)
{
    const char *middle = strstr(text, separator);
    const char *second = middle != NULL ? middle + strlen(separator) : text;

    span->given = true;
    return read_whole(option, text, middle != NULL ? (size_t)(middle - text) : strlen(text), &span->first) &&
           read_whole(option, second, strlen(second), &span->last) && span->first <= span->last &&
           (middle != NULL || option->type == OPTION_SPAN);
}

static bool read_choice(const char *choices, const char *text, int *index)
{
    assert(choices != NULL); /* the table gives each such option its choices */
    for (*index = 0;; ++*index) {
        size_t length = strcspn(choices, "|");

        if (strlen(text) == length && strncmp(choices, text, length) == 0)
            return true;
        if (choices[length] == '\0')
            return false;
        choices += length + 1;
    }
}

static bool fail_map(const char *word, Error *error)
{
    Text known = {0};

    maps_write_words(&known, ~0U);
    error_set(error, ERROR_INPUT, "--maps cannot be '%s'; write one or more of: %s", word, known.data);
    text_free(&known);
    return false;
}

static bool read_maps(const char *list, MapSet *maps, Error *error)
{
    char *words = string_copy(list);
    bool ok = true;

    for (char *rest = words; ok && rest != NULL;) {
        const char *word = strsep(&rest, ",");

        word += strspn(word, " ");
        *maps |= maps_asked_as(word);
        ok = maps_asked_as(word) != 0 || fail_map(word, error);
    }
    free(words);
    return ok;
}

static bool read_override(const Option *option, const char *text, Overrides *overrides, Arena *arena)
{
    size_t width = strspn(text, "0123456789");
    char *assignment = NULL;

    if (string_equal(option->name, "set"))
        assignment = string_copy(text);
    else if (!string_equal(option->name, "size"))
        assignment = string_printf("%s=%s", option->name, text);
    else if (width > 0 && (text[width] == 'x' || text[width] == 'X') && text[width + 1] != '\0')
        assignment = string_printf("size=[%.*s, %s]", (int)width, text, text + width + 1);
    else
        return false;

    ARRAY_PUSH(overrides, (Override){arena_adopt(arena, assignment),
                                     arena_adopt(arena, string_printf("--%s %s", option->name, text))});
    return true;
}

/* The values are split at the commas outside brackets and quotes. */
static bool read_sweep(const char *text, Sweep *sweep, Arena *arena, Error *error)
{
    const char *start = strchr(text, '=');
    int depth = 0;
    bool quoted = false;

    if (start == NULL || start == text || start[1] == '\0')
        return FAIL_INPUT(error, "--sweep cannot be '%s'; write KEY=A,B,..., such as emitters.sparks.rate=100,200,400",
                          text);
    sweep->key = arena_adopt(arena, string_printf("%.*s", (int)(start - text), text));
    for (const char *at = ++start; at[-1] != '\0'; at++) {
        quoted ^= *at == '"';
        depth += quoted ? 0 : (*at == '[' || *at == '{') - (*at == ']' || *at == '}');
        if (*at == '\0' || (*at == ',' && depth == 0 && !quoted)) {
            start += strspn(start, " ");
            ARRAY_PUSH(&sweep->values, string_printf("%.*s", (int)(at - start), start));
            start = at + 1;
        }
    }
    return true;
}

static bool read_variants(const char *list, VariantChoice *variants)
{
    variants->all = string_equal(list, "all");
    while (!variants->all && list != NULL) {
        char *name = string_trimmed(list, strcspn(list, ","));

        if (string_list_contains(&variants->names, name))
            free(name);
        else
            ARRAY_PUSH(&variants->names, name);
        list = strchr(list, ',') != NULL ? strchr(list, ',') + 1 : NULL;
    }
    return true;
}

/* A type that can say which part of the text is wrong sets the error. */
static bool read_value(const Option *option, void *value, const char *text, Arena *arena, Error *error)
{
    switch (option->type) {
    case OPTION_FLAG:
        *(bool *)value = true;
        return true;
    case OPTION_TEXT:
        *(const char **)value = text[0] != '\0' ? arena_string(arena, text) : NULL;
        return text[0] != '\0';
    case OPTION_TEXTS:
        ARRAY_PUSH((StringList *)value, string_copy(text));
        return true;
    case OPTION_INTEGER:
        return read_whole(option, text, strlen(text), value);
    case OPTION_NUMBER:
        return string_to_number(text, value) && *(double *)value >= option->min && *(double *)value <= option->max;
    case OPTION_CHOICE:
        return read_choice(option->argument, text, value);
    case OPTION_SPAN:
        return read_span(option, text, "..", value);
    case OPTION_SHARD:
        return read_span(option, text, "/", value);
    case OPTION_DEVICE:
        return device_choice_parse(text, value);
    case OPTION_MAPS:
        return read_maps(text, value, error);
    case OPTION_FORMATS:
        *(int *)value = *(int *)value < 0 ? 0 : *(int *)value;
        return sheet_formats_parse(text, value, error);
    case OPTION_BACKDROPS:
        return backdrops_parse(text, value, error);
    case OPTION_OVERRIDE:
        return read_override(option, text, value, arena);
    case OPTION_SWEEP:
        return text[0] != '\0' && read_sweep(text, value, arena, error);
    case OPTION_VARIANTS:
        return text[0] != '\0' && read_variants(text, value);
    }
    return false;
}

bool option_read(const Option *option, void *record, const char *text, Arena *arena, Error *error)
{
    error->kind = ERROR_NONE;
    if (read_value(option, (char *)record + option->offset, text, arena, error))
        return true;
    if (error->kind != ERROR_NONE)
        return error_blame(error, option->name);
    if (option->min == option->max)
        return FAIL_INPUT(error, "--%s cannot be '%s'; write %s", option->name, text, option->argument);
    return FAIL_INPUT(error, "--%s cannot be '%s'; write %s, from %.10g to %.10g%s", option->name, text,
                      option->argument, option->min, option->max,
                      option->type == OPTION_SPAN || option->type == OPTION_SHARD ? ", the smaller first" : "");
}

bool bake_request_set(BakeRequest *request, const char *name, const char *text, Error *error)
{
    const Option *option = BAKE_OPTIONS;

    while (option->name != NULL && !string_equal(option->name, name))
        option++;
    assert(option->name != NULL && (text == NULL) == (option->argument == NULL));
    if (option->if_repeated != NULL && bake_request_given(request, name) != NULL)
        return FAIL_INPUT(error, "%s", option->if_repeated);
    ARRAY_PUSH(&request->given, (GivenOption){option->name, text != NULL ? arena_string(&request->arena, text) : NULL});
    return option_read(option, request, text, &request->arena, error);
}

const GivenOption *bake_request_given(const BakeRequest *request, const char *name)
{
    for (size_t i = request->given.count; i > 0; i--)
        if (string_equal(request->given.items[i - 1].name, name))
            return &request->given.items[i - 1];
    return NULL;
}

void options_free_lists(const Option *table, void *record)
{
    for (const Option *option = table; option->name != NULL; option++)
        if (option->type == OPTION_TEXTS)
            string_list_free((void *)((char *)record + option->offset));
}

void bake_request_free(BakeRequest *request)
{
    options_free_lists(BAKE_OPTIONS, request);
    string_list_free(&request->inputs);
    string_list_free(&request->variants.names);
    string_list_free(&request->sweep.values);
    free(request->overrides.items);
    free(request->strip.backdrops.items);
    free(request->given.items);
    arena_free(&request->arena);
    *request = (BakeRequest){0};
}

/* What follows from a request. */

static uint64_t hash_value(uint64_t hash, const Option *option, const void *value)
{
    const StringList *texts = value;
    const Backdrops *backdrops = value;
    const Span *span = value;

    switch (option->type) {
    case OPTION_TEXT:
        return hash_string(hash, *(const char *const *)value != NULL ? *(const char *const *)value : "");
    case OPTION_TEXTS:
        for (size_t i = 0; i < texts->count; i++)
            hash = hash_string(hash, texts->items[i]);
        return hash;
    case OPTION_SPAN:
    case OPTION_SHARD:
        return hash_bytes(hash, (const int[]){span->given, span->first, span->last}, 3 * sizeof(int));
    case OPTION_BACKDROPS:
        return hash_bytes(hash, backdrops->items, backdrops->count * sizeof(Backdrop));
    default:
        assert(option->type < OPTION_OVERRIDE); /* those hold pointers, and are always BY_ITS_EFFECT */
        return hash_bytes(hash, value, option->size);
    }
}

uint64_t bake_request_hash(const BakeRequest *request)
{
    uint64_t hash = hash_number(hash_number(0, request->kind), bake_request_pixels(request));

    for (const Option *option = BAKE_OPTIONS; option->name != NULL; option++)
        if (option->kinds & ~option->unstamped & 1U << request->kind)
            hash = hash_value(hash_string(hash, option->name), option, (const char *)request + option->offset);
    return translators_hash() != 0 ? hash_number(hash, translators_hash()) : hash;
}

int bake_request_threads(const BakeRequest *request)
{
    return request->jobs > 0 ? request->jobs : workers_available();
}

PixelFormat bake_request_pixels(const BakeRequest *request)
{
    bool takes_exr = request->kind == BAKE_FRAMES || request->kind == BAKE_SHEETS;

    return takes_exr && path_has_extension(request->output, ".exr") && !file_is_folder(request->output)
               ? PIXELS_HALF_FLOAT
               : request->bits;
}

static bool check_frames(const BakeRequest *request, Error *error)
{
    static const char *const others[] = {".jpg", ".jpeg", ".tga",  ".bmp", ".tif",  ".tiff",
                                         ".gif", ".webp", ".apng", ".mp4", ".webm", ".mov"};

    for (size_t i = 0; i < COUNT_OF(others); i++)
        if (path_has_extension(request->output, others[i]) && !file_is_folder(request->output))
            return FAIL_INPUT(error,
                              "%s: render writes PNG frames, or OpenEXR; give a folder, or a .png or .exr name, or use "
                              "`emberbake video`",
                              request->output);
    if (map_set_has(request->maps, MAP_MOTION))
        return FAIL_INPUT(
            error, "--maps motion needs one scale for all frames, and metadata to hold it; use `emberbake sheet`");
    return !bake_request_is_piped(request) || (request->maps == 0 && request->bits == PIXELS_8BIT) ||
           FAIL_INPUT(error, "-o - writes only the colour, in 8 bits; remove %s, or write files",
                      request->maps != 0 ? "--maps" : "--bits");
}

bool bake_request_check(const BakeRequest *request, Error *error)
{
    if (request->kind != BAKE_NOTHING && request->output == NULL)
        return FAIL_INPUT(error, "there is nowhere to write; give an output");
    if (request->clips && request->range.given)
        return FAIL_INPUT(error,
                          "--clips makes whole animations that join, so it does not go with --range; remove one");
    return request->kind != BAKE_FRAMES || check_frames(request, error);
}
