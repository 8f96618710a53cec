/* The engine reads lines by position and checks nothing. Here the headers and keys are read too, so that a missing or
 * stray line is an error at its place, not a silently shifted value. */
#include "import/libgdx/particle_file.h"

#include <string.h>
#include <strings.h>

enum { MOST_KEYS = 1000, MOST_IMAGES = 1024 };

typedef struct {
    const Reading *reading;
    const char *next; /* the text after the current line */
    char *line;       /* trimmed; NULL at the end */
    int number;
    bool ok; /* after a failure everything reads as zero, and the first error stands */
} Lines;

static Place here(const Lines *lines)
{
    return (Place){lines->reading->path, lines->number, 1};
}

static void advance(Lines *lines)
{
    lines->line = *lines->next != '\0' ? arena_adopt(&lines->reading->import->arena,
                                                     string_trimmed(lines->next, strcspn(lines->next, "\n")))
                                       : NULL;
    lines->number += lines->line != NULL;
    lines->next = string_next_line(lines->next);
}

static void skip_blank(Lines *lines)
{
    while (lines->line != NULL && lines->line[0] == '\0')
        advance(lines);
}

static void fail_expecting(Lines *lines, const char *wanted)
{
    if (lines->ok && lines->line == NULL)
        lines->ok = FAIL_AT(lines->reading->error, here(lines),
                            "the file is truncated: it ends where '%s' should be; save the effect again", wanted);
    else if (lines->ok)
        lines->ok = FAIL_AT(lines->reading->error, here(lines),
                            "expected '%s', and found '%.60s'; the file is damaged, so save the effect again", wanted,
                            lines->line);
}

static bool accept_header(Lines *lines, const char *name)
{
    skip_blank(lines);
    if (!lines->ok || lines->line == NULL ||
        strcasecmp(lines->line, reading_format(lines->reading, "- %s -", name)) != 0)
        return false;
    advance(lines);
    return true;
}

static void expect_header(Lines *lines, const char *name)
{
    if (!accept_header(lines, name))
        fail_expecting(lines, reading_format(lines->reading, "- %s -", name));
}

/* The value on the current line if it has this key; otherwise NULL. */
static const char *peek(Lines *lines, const char *key)
{
    size_t length = strlen(key);

    skip_blank(lines);
    if (!lines->ok || lines->line == NULL || strncasecmp(lines->line, key, length) != 0)
        return NULL;

    const char *colon = lines->line + length + strspn(lines->line + length, " \t");
    return *colon == ':' ? colon + 1 + strspn(colon + 1, " \t") : NULL;
}

static double read_number(Lines *lines, const char *key)
{
    const char *text = peek(lines, key);
    double value = 0;

    if (text == NULL)
        fail_expecting(lines, key);
    else
        lines->ok = reading_number(lines->reading, here(lines), key, text, &value);
    advance(lines);
    return lines->ok ? value : 0;
}

/* `words` is a list such as "true|false". Returns the index of the one that the line holds, or -1. */
static int read_choice(Lines *lines, const char *key, const char *words)
{
    const char *text = peek(lines, key);
    int index = 0;

    for (const char *word = words; text != NULL && *word != '\0'; word += strspn(word, "|"), index++) {
        size_t length = strcspn(word, "|");

        if (strlen(text) == length && strncasecmp(text, word, length) == 0) {
            advance(lines);
            return index;
        }
        word += length;
    }
    fail_expecting(lines, reading_format(lines->reading, "%s: %s", key, words));
    return -1;
}

static bool read_flag(Lines *lines, const char *key)
{
    return read_choice(lines, key, "true|false") == 0;
}

static Interval read_interval(Lines *lines, const char *min_key, const char *max_key)
{
    double first = read_number(lines, min_key);
    double second = read_number(lines, max_key);

    return (Interval){maths_min(first, second), maths_max(first, second)};
}

static double *read_series(Lines *lines, const char *key, size_t *count)
{
    Place place = here(lines);
    double written = read_number(lines, reading_format(lines->reading, "%sCount", key));

    if (lines->ok && (written < 1 || written > 3 * MOST_KEYS || written != floor(written)))
        lines->ok = FAIL_AT(lines->reading->error, place, "'%sCount' is %g; it must be from 1 to %d", key, written,
                            3 * MOST_KEYS);
    *count = lines->ok ? (size_t)written : 0;

    double *values = arena_allocate(&lines->reading->import->arena, *count, sizeof *values);
    for (size_t i = 0; lines->ok && i < *count; i++)
        values[i] = read_number(lines, reading_format(lines->reading, "%s%zu", key, i));
    return values;
}

static void read_curve(Lines *lines, GdxValue *value, const char *key, size_t channels)
{
    size_t count = 0;

    double *values = read_series(lines, key, &count);
    double *times = read_series(lines, "timeline", &value->keys);
    if (lines->ok && count < value->keys * channels)
        lines->ok =
            FAIL_AT(lines->reading->error, value->place,
                    "'%s' has %zu times but too few values for them; save the effect again", value->name, value->keys);
    for (size_t i = 0; i < value->keys; i++)
        times[i] = maths_clamp(times[i], i > 0 ? times[i - 1] : 0, 1);

    /* Before its first key, the engine carries the first piece on backwards. */
    if (lines->ok && value->keys > 1 && times[0] > 0 && times[1] > times[0]) {
        for (size_t i = 0; i < channels; i++)
            values[i] = maths_mix(values[i], values[channels + i], -times[0] / (times[1] - times[0]));
        times[0] = 0;
    }
    value->values = values;
    value->times = times;
}

typedef enum { RANGED, SCALED } ValueKind;

/* After the header. A value that is switched off is a constant 0. */
static GdxValue read_value(Lines *lines, const char *name, ValueKind kind)
{
    static const double zero = 0;
    static const double one = 1;
    GdxValue value = {
        .name = name, .place = {lines->reading->path, lines->number - 1, 1}, .keys = 1, .times = &zero, .values = &one};

    value.active = peek(lines, "active") == NULL || read_flag(lines, "active");
    if (value.active)
        value.low = read_interval(lines, "lowMin", "lowMax");
    if (value.active && (kind == SCALED || peek(lines, "highMin") != NULL)) {
        value.high = read_interval(lines, "highMin", "highMax");
        value.relative = read_flag(lines, "relative");
        read_curve(lines, &value, "scaling", 1);
    }
    value.independent = peek(lines, "independent") != NULL && read_flag(lines, "independent");
    return value;
}

static GdxValue read_section(Lines *lines, const char *name, ValueKind kind)
{
    expect_header(lines, name);
    return read_value(lines, name, kind);
}

static void read_spawning(Lines *lines, GdxEmitter *emitter)
{
    emitter->delay = read_section(lines, "Delay", RANGED);
    emitter->duration = read_section(lines, "Duration", RANGED);
    emitter->count_place = here(lines);
    expect_header(lines, "Count");
    emitter->min_count = read_number(lines, "min");
    emitter->max_count = read_number(lines, "max");
    emitter->emission = read_section(lines, "Emission", SCALED);
    emitter->life = read_section(lines, "Life", SCALED);
    emitter->life_offset = read_section(lines, "Life Offset", SCALED);
    emitter->x_offset = read_section(lines, "X Offset", RANGED);
    emitter->y_offset = read_section(lines, "Y Offset", RANGED);

    emitter->shape_place = here(lines);
    expect_header(lines, "Spawn Shape");
    emitter->shape = (GdxShape)read_choice(lines, "shape", "point|line|square|ellipse");
    if (emitter->shape == GDX_ELLIPSE) {
        emitter->edges = read_flag(lines, "edges");
        emitter->side = (GdxSide)read_choice(lines, "side", "both|top|bottom");
    }
    emitter->spawn_width = read_section(lines, "Spawn Width", SCALED);
    emitter->spawn_height = read_section(lines, "Spawn Height", SCALED);
}

static void read_particle(Lines *lines, GdxEmitter *emitter)
{
    if (accept_header(lines, "Scale")) {
        emitter->x_scale = read_value(lines, "Scale", SCALED);
    } else {
        emitter->x_scale = read_section(lines, "X Scale", SCALED);
        emitter->y_scale = read_section(lines, "Y Scale", SCALED);
    }
    emitter->velocity = read_section(lines, "Velocity", SCALED);
    emitter->angle = read_section(lines, "Angle", SCALED);
    emitter->rotation = read_section(lines, "Rotation", SCALED);
    emitter->wind = read_section(lines, "Wind", SCALED);
    emitter->gravity = read_section(lines, "Gravity", SCALED);
    emitter->tint = (GdxValue){.name = "Tint", .place = here(lines)};
    expect_header(lines, "Tint");
    read_curve(lines, &emitter->tint, "colors", 3);
    emitter->transparency = read_section(lines, "Transparency", SCALED);
}

static void read_options(Lines *lines, GdxEmitter *emitter)
{
    expect_header(lines, "Options");
    read_flag(lines, "attached"); /* the emitter never moves here */
    emitter->continuous = read_flag(lines, "continuous");
    emitter->aligned = read_flag(lines, "aligned");
    emitter->additive = read_flag(lines, "additive");
    read_flag(lines, "behind"); /* the engine only stores it */
    emitter->premultiplied = peek(lines, "premultipliedAlpha") != NULL && read_flag(lines, "premultipliedAlpha");
    if (peek(lines, "spriteMode") != NULL)
        emitter->sprite_mode = (GdxSpriteMode)read_choice(lines, "spriteMode", "single|random|animated");
}

static bool is_before_emitter(const Lines *lines)
{
    return strncasecmp(lines->next + strspn(lines->next, " \t\n"), "- Delay -", strlen("- Delay -")) == 0;
}

static void read_images(Lines *lines, GdxEmitter *emitter)
{
    ARRAY(char *) images = {0};

    if (!accept_header(lines, "Image Path"))
        expect_header(lines, "Image Paths");
    skip_blank(lines);
    emitter->images_place = here(lines);
    for (; lines->ok && lines->line != NULL && lines->line[0] != '\0' && !is_before_emitter(lines) &&
           images.count < MOST_IMAGES;
         advance(lines))
        ARRAY_PUSH(&images, lines->line);
    if (images.count == 0)
        ARRAY_PUSH(&images, arena_string(&lines->reading->import->arena, ""));
    emitter->images.items = arena_adopt(&lines->reading->import->arena, images.items);
    emitter->images.count = images.count;
}

bool libgdx_parse(const Reading *reading, const char *text, GdxEmitters *emitters)
{
    Lines lines = {.reading = reading, .next = text, .ok = true};

    advance(&lines);
    for (skip_blank(&lines); lines.ok && lines.line != NULL; skip_blank(&lines)) {
        GdxEmitter emitter = {.name = "", .place = here(&lines)};

        if (strcasecmp(lines.line, "- Delay -") != 0) {
            emitter.name = lines.line;
            advance(&lines);
        }
        read_spawning(&lines, &emitter);
        read_particle(&lines, &emitter);
        read_options(&lines, &emitter);
        read_images(&lines, &emitter);
        ARRAY_PUSH(emitters, emitter);
        if (emitters->count > LIMIT_EMITTERS)
            return FAIL_AT(reading->error, emitter.place, "more than %d emitters; split the effect", LIMIT_EMITTERS);
    }
    return lines.ok && (emitters->count > 0 ||
                        FAIL_INPUT(reading->error, "%s: the file is empty; save the effect again", reading->path));
}
