/* Writes the emitters of a parsed libGDX file as a scene. */
#include "image/edit.h"
#include "import/effect_images.h"
#include "import/libgdx/particle_file.h"
#include "import/libgdx/texture_atlas.h"

#include <string.h>

#define MILLISECOND 0.001

/* The range of a libGDX value, and its parts as YAML. */

static double interval_middle(Interval interval)
{
    return (interval.min + interval.max) / 2;
}

static bool interval_is_fixed(Interval interval)
{
    return interval.min == interval.max;
}

static bool interval_is_zero(Interval interval)
{
    return interval.min == 0 && interval.max == 0;
}

/* Whether its curve is flat. */
static bool gdx_is_steady(const GdxValue *value)
{
    for (size_t i = 1; i < value->keys; i++)
        if (value->values[i] != value->values[0])
            return false;
    return true;
}

/* The values that it can take where its curve is at `share`. */
static Interval gdx_interval_at(const GdxValue *value, double share)
{
    double keep = value->relative ? 1 : 1 - share;
    double mean = interval_middle(value->low) * keep + interval_middle(value->high) * share;
    double reach =
        (fabs(keep) * (value->low.max - value->low.min) + fabs(share) * (value->high.max - value->high.min)) / 2;

    return (Interval){mean - reach, mean + reach};
}

/* Whether it is one uniform draw that never changes, which gdx_interval_at then describes exactly. */
static bool gdx_is_one_draw(const GdxValue *value)
{
    double share = value->values[0];

    return gdx_is_steady(value) && (interval_is_fixed(value->low) || interval_is_fixed(value->high) || share == 0 ||
                                    (share == 1 && !value->relative));
}

/* A draw from the interval, times `factor`. */
static const char *interval_text(const Reading *reading, Interval interval, double factor)
{
    if (interval_is_fixed(interval))
        return reading_format(reading, "%.7g", interval.min * factor + 0.0);
    return reading_format(reading, "{min: %.7g, max: %.7g}", interval.min * factor, interval.max * factor);
}

/* offset + factor * the value's curve. */
static const char *gdx_curve_text(const Reading *reading, const GdxValue *value, double offset, double factor)
{
    Text text = {0};

    if (gdx_is_steady(value))
        return reading_format(reading, "%.7g", offset + factor * value->values[0]);
    for (size_t i = 0; i < value->keys; i++)
        text_printf(&text, "%s[%.7g, %.7g]", i > 0 ? ", " : "[", value->times[i], offset + factor * value->values[i]);
    text_append(&text, "]");
    return arena_adopt(&reading->import->arena, text_release(&text));
}

static Interval gdx_extremes(const GdxValue *value)
{
    Interval all = {HUGE_VAL, -HUGE_VAL};

    for (size_t i = 0; i < value->keys; i++) {
        Interval here = gdx_interval_at(value, value->values[i]);

        all = (Interval){maths_min(all.min, here.min), maths_max(all.max, here.max)};
    }
    return all;
}

/* When and where particles are born. */

static const char *seconds_text(const Reading *reading, Interval milliseconds)
{
    const double most = LIMIT_SECONDS / MILLISECOND;

    return interval_text(reading,
                         (Interval){maths_clamp(milliseconds.min, 0, most), maths_clamp(milliseconds.max, 0, most)},
                         MILLISECOND);
}

/* One of the cycle's values, as its key in that map. `own_key` is the emitter's key for the high end, or NULL. */
static const char *cycle_value(const Reading *reading, const GdxValue *value, const char *key, const char *own_key,
                               double unit)
{
    bool is_own = own_key != NULL && value->high.min >= 0 && value->high.max > 0;
    bool is_drawn = !interval_is_fixed(value->low) || !interval_is_fixed(value->high);
    const char *high = interval_text(reading, value->high, unit);

    if (is_own)
        reading_key(reading, own_key, "%s", high);
    return reading_format(reading, "%s: {from: %s, %srelative: %s, curve: %s, shared: %s}, ", key,
                          interval_text(reading, value->low, unit),
                          is_own ? "" : reading_format(reading, "to: %s, ", high), value->relative ? "true" : "false",
                          gdx_curve_text(reading, value, 0, 1), is_drawn && !value->independent ? "true" : "false");
}

/* False for a point, and for an ellipse with no width or no height, which the engine takes for one. */
static bool has_shape(const GdxEmitter *gdx)
{
    return gdx->shape == GDX_ELLIPSE ? !interval_is_zero(gdx_extremes(&gdx->spawn_width)) &&
                                           !interval_is_zero(gdx_extremes(&gdx->spawn_height))
                                     : gdx->shape != GDX_POINT;
}

static bool is_ever_zero(const GdxValue *value)
{
    for (size_t i = 0; i < value->keys; i++)
        if (interval_is_zero(gdx_interval_at(value, value->values[i])))
            return true;
    return false;
}

/* Returns the cycle's keys for the shape's size. */
static const char *write_shape(const Reading *reading, const GdxEmitter *gdx)
{
    const char *form = gdx->shape == GDX_LINE     ? "type: line, from: [0, 0], to: [1, 1]"
                       : gdx->shape == GDX_SQUARE ? "type: rectangle"
                       : !gdx->edges              ? "type: disc"
                       : gdx->side == GDX_TOP     ? "type: ring, arc: 179, arc_start: -179"
                       : gdx->side == GDX_BOTTOM  ? "type: ring, arc: 179"
                                                  : "type: ring";
    bool width_vanishes = is_ever_zero(&gdx->spawn_width);
    bool height_vanishes = is_ever_zero(&gdx->spawn_height);

    reading_key(reading, "offset", "[%s, %s]", interval_text(reading, gdx->x_offset.low, 1),
                interval_text(reading, gdx->y_offset.low, 1));
    if (!has_shape(gdx))
        return "";
    if (gdx->shape == GDX_ELLIPSE && (width_vanishes != height_vanishes || (width_vanishes && gdx->edges)))
        reading_warn(reading, gdx->shape_place,
                     "'Spawn Shape' stays an ellipse at the moments when its width or height is 0; libGDX then emits "
                     "from its centre, by 'Angle'");
    reading_key(reading, "shape", "{%s}", form);
    return reading_format(reading, "%s%s", cycle_value(reading, &gdx->spawn_width, "width", NULL, 1),
                          cycle_value(reading, &gdx->spawn_height, "height", NULL, 1));
}

static bool has_rate(const GdxEmitter *gdx)
{
    return gdx_extremes(&gdx->emission).max > 0 && maths_max(gdx->emission.low.max, gdx->emission.high.max) >= 1;
}

static double longest_life(const GdxEmitter *gdx)
{
    return maths_max(gdx_extremes(&gdx->life).max, 0) * MILLISECOND;
}

static bool is_limited_by_count(const GdxEmitter *gdx)
{
    return gdx->min_count >= 1 || gdx_extremes(&gdx->emission).max * longest_life(gdx) > gdx->max_count;
}

static void write_counts(const Reading *reading, const GdxEmitter *gdx)
{
    double most = maths_min(floor(gdx->max_count), LIMIT_PARTICLES);
    double least = maths_clamp(floor(gdx->min_count), 0, most);

    reading_key(reading, "counting", "milliseconds");
    reading_key(reading, "min_alive", "%.0f", least);
    reading_key(reading, "max_alive", "%.0f", most);
    if (reading->options->looping && gdx->continuous && is_limited_by_count(gdx))
        reading_warn(reading, gdx->count_place,
                     "a loop keeps to 'Count' afresh in each of its rounds, so more particles may be alive just after "
                     "the join than in libGDX");
}

/* The engine reads the first particle's graphs a millisecond before they start. Where one starts steeply, or the
 * duration is 0, that is far outside it. */
static void warn_of_first_particle(const Reading *reading, const GdxEmitter *gdx, const GdxValue *value)
{
    if (value->keys < 2)
        return;

    double first_piece = value->times[1] * gdx->duration.low.min; /* milliseconds */
    double rise = value->values[1] - value->values[0];
    bool is_outside = gdx->duration.low.min <= 0 || (value == &gdx->life && first_piece > 0 &&
                                                     gdx_interval_at(value, value->values[0] - rise / first_piece).max >
                                                         gdx_extremes(value).max + ENGINE_STEP / MILLISECOND);

    if (is_outside)
        reading_warn(reading, value->place,
                     "the first particle's '%s' is kept within its graph; with so short a 'Duration', libGDX takes it "
                     "outside",
                     value->name);
}

static void write_births(const Reading *reading, const GdxEmitter *gdx)
{
    if (gdx->max_count < 1) /* how people switch an emitter off */
        return;

    write_counts(reading, gdx);
    warn_of_first_particle(reading, gdx, &gdx->life);
    warn_of_first_particle(reading, gdx, &gdx->life_offset);

    const char *rate = cycle_value(reading, &gdx->emission, "rate", "rate", 1);
    const char *life = cycle_value(reading, &gdx->life, "life", "life", MILLISECOND);
    const char *head_start = gdx_extremes(&gdx->life_offset).max >= 1
                                 ? cycle_value(reading, &gdx->life_offset, "head_start", NULL, MILLISECOND)
                                 : "";
    const char *size = write_shape(reading, gdx);

    reading_key(reading, "cycle", "{delay: %s, duration: %s, repeat: %s, %s%s%s%s}",
                seconds_text(reading, gdx->delay.low), seconds_text(reading, gdx->duration.low),
                gdx->continuous ? "true" : "false", rate, life, head_start, size);
}

/* An emitter's images, as one sprite. */

/* The shape of the sprite, or of one cell of its flipbook. */
typedef struct {
    double aspect;                /* its height over its width */
    double widening, heightening; /* how much larger it is than the image that the file's scales measure */
} GdxCell;

/* A file of that name comes before a region of an atlas. */
static bool load_image(const Reading *reading, Place place, const char *name, Image *image)
{
    const char *given = reading->options->texture;
    Texture texture;

    if (given != NULL ? gdx_atlas_has_extension(given) : texture_find_file(reading, name) == NULL) {
        AtlasSearch search = gdx_atlas_find_image(reading, name, image);

        if (search != ATLAS_LACKS_IT)
            return search == ATLAS_HAS_IT;
        if (given != NULL)
            return FAIL_AT(reading->error, place,
                           "the atlas %s has no region for '%.200s'; pack it again with that image", given, name);
    }
    if (!texture_load(reading, (TextureSource){place, name, "", "", false}, &texture))
        return false;
    *image = texture.image;
    return true;
}

static bool load_images(const Reading *reading, const GdxEmitter *gdx, Image *images, size_t count)
{
    size_t texels = 0;

    for (size_t loaded = 0; loaded < count; loaded++) {
        Place place = {reading->path, gdx->images_place.line + (int)loaded, 1};
        bool has_room = texels < 4 * (size_t)LIMIT_TEXTURE_SIDE * LIMIT_TEXTURE_SIDE ||
                        FAIL_AT(reading->error, place, "the emitter's images are too large together; scale them down");

        if (!has_room || !load_image(reading, place, gdx->images.items[loaded], &images[loaded])) {
            while (loaded > 0)
                image_free(&images[--loaded]);
            return false;
        }
        texels += image_pixel_count(&images[loaded]);
    }
    return true;
}

/* An animation keeps its first image's scale, so its images keep their sizes beside one another. An image picked at
 * random is scaled to the width, and with a Y Scale to the height too. */
static Vec3 size_in_cell(const GdxEmitter *gdx, const Image *image, Vec3 largest)
{
    if (gdx->sprite_mode == GDX_ANIMATED)
        return (Vec3){image->width, image->height, 0};
    return (Vec3){largest.x, gdx->y_scale.active ? largest.y : image->height * largest.x / image->width, 0};
}

/* The images as the cells of one flipbook, each in the middle of its own. Frees them. */
static Image stitch(const GdxEmitter *gdx, Image *images, size_t count, Extent grid, GdxCell *shape)
{
    Vec3 largest = {1, 1, 0};
    Vec3 whole = {1, 1, 0};

    for (size_t i = 0; i < count; i++)
        largest = (Vec3){maths_max(largest.x, images[i].width), maths_max(largest.y, images[i].height), 0};
    for (size_t i = 0; i < count; i++)
        whole = (Vec3){largest.x, maths_max(whole.y, size_in_cell(gdx, &images[i], largest).y), 0};

    Vec3 first = size_in_cell(gdx, &images[0], largest);
    *shape = (GdxCell){whole.y / whole.x, whole.x / first.x, whole.y / first.y};

    double shrink = maths_min(LIMIT_TEXTURE_SIDE / maths_max(whole.x * grid.width, whole.y * grid.height), 1);
    Extent cell = {(int)maths_max(whole.x * shrink, 1), (int)maths_max(whole.y * shrink, 1)};
    Image sheet = image_make(cell.width * grid.width, cell.height * grid.height);
    for (int i = 0; i < (int)count; i++) {
        Vec3 size = vec3_scale(size_in_cell(gdx, &images[i], largest), shrink);
        Image scaled = image_scale(&images[i], (int)maths_clamp(maths_round(size.x), 1, cell.width),
                                   (int)maths_clamp(maths_round(size.y), 1, cell.height));

        image_paste(&sheet, &scaled, i % grid.width * cell.width + (cell.width - scaled.width) / 2,
                    i / grid.width * cell.height + (cell.height - scaled.height) / 2, 0);
        image_free(&scaled);
        image_free(&images[i]);
    }
    return sheet;
}

/* Writes the sprite and the blend. */
static bool write_sprite(const Reading *reading, const GdxEmitter *gdx, GdxCell *cell)
{
    const char *given = reading->options->texture;
    bool is_single = gdx->sprite_mode == GDX_SINGLE || (given != NULL && !gdx_atlas_has_extension(given));
    size_t count = is_single ? 1 : gdx->images.count;
    Image *images = arena_allocate(&reading->import->arena, count, sizeof *images);
    int columns = (int)ceil(sqrt((double)count));
    Extent grid = {columns, ((int)count + columns - 1) / columns};
    bool mirrors = gdx_extremes(&gdx->x_scale).min < 0 || gdx_extremes(&gdx->y_scale).min < 0;

    if (!load_images(reading, gdx, images, count))
        return false;

    reading_key(reading, "sprite", "{texture: %s, premultiply: %s, mirror: %s%s}",
                texture_register(reading, stitch(gdx, images, count, grid, cell)),
                gdx->premultiplied ? "false" : "true", mirrors ? "by_size" : "none",
                count == 1 ? ""
                           : reading_format(reading, ", flipbook: {grid: [%d, %d], count: %zu, by: %s}", grid.width,
                                            grid.height, count, gdx->sprite_mode == GDX_RANDOM ? "random" : "life"));
    reading_key(reading, "blend", "%s", gdx->additive ? "additive" : "alpha");
    return true;
}

/* How particles move and look. */

typedef struct {
    const Reading *reading;
    const GdxEmitter *gdx;
    Text over_life, tweens; /* the insides of those maps */
} Conversion;

static void write_tween(Conversion *conversion, const char *key, const GdxValue *value)
{
    text_printf(&conversion->tweens, "%s: {from: %s, to: %s, relative: %s, curve: %s}, ", key,
                interval_text(conversion->reading, value->low, 1), interval_text(conversion->reading, value->high, 1),
                value->relative ? "true" : "false", gdx_curve_text(conversion->reading, value, 0, 1));
}

/* In the simplest form that is exact: a draw, a draw times a curve (if `curve_key` names one), or a tween.
 * Returns whether it is a tween. */
static bool write_attribute(Conversion *conversion, const char *key, const char *curve_key, const GdxValue *value,
                            Interval allowed)
{
    Interval draw = gdx_is_one_draw(value) ? gdx_interval_at(value, value->values[0]) : value->high;
    bool fits = draw.min >= allowed.min && draw.max <= allowed.max;
    bool multiplies = curve_key != NULL && interval_is_zero(value->low);

    for (size_t i = 0; i < value->keys; i++)
        multiplies = multiplies && value->values[i] >= 0;

    if (!fits || !(gdx_is_one_draw(value) || multiplies)) {
        write_tween(conversion, key, value);
        return true;
    }
    reading_key(conversion->reading, key, "%s", interval_text(conversion->reading, draw, 1));
    if (!gdx_is_one_draw(value))
        text_printf(&conversion->over_life, "%s: %s, ", curve_key, gdx_curve_text(conversion->reading, value, 0, 1));
    return false;
}

/* Wind and gravity are velocities. Their two draws become two winds, whose curves share the value between them. */
static void write_winds(const Conversion *conversion, const GdxValue *value, const char *direction, Text *forces)
{
    const char *format = "{type: wind, velocity: %s, strength: %s, over_life: %s}, ";

    if (!interval_is_zero(value->low) && (value->relative || !gdx_is_steady(value) || value->values[0] != 1))
        text_printf(forces, format, direction, interval_text(conversion->reading, value->low, 1),
                    gdx_curve_text(conversion->reading, value, 1, value->relative ? 0 : -1));
    if (!interval_is_zero(value->high))
        text_printf(forces, format, direction, interval_text(conversion->reading, value->high, 1),
                    gdx_curve_text(conversion->reading, value, 0, 1));
}

/* The engine adds the angle to the rotation in only some of its branches, which it picks by the number of keys. */
static bool follows_angle(const GdxEmitter *gdx)
{
    bool angle_changes = gdx->angle.keys > 1;
    bool rotation_changes = gdx->rotation.keys > 1;

    if (gdx->velocity.active)
        return gdx->aligned && (!angle_changes || rotation_changes);
    return gdx->aligned && gdx->rotation.active && !angle_changes && !rotation_changes;
}

static void write_motion(Conversion *conversion)
{
    const Reading *reading = conversion->reading;
    const GdxEmitter *gdx = conversion->gdx;
    Interval angle = gdx_interval_at(&gdx->angle, gdx->angle.values[0]);
    bool from_edge = gdx->velocity.active && gdx->edges && gdx->angle.keys == 1 && has_shape(gdx);
    bool turns = !from_edge && (!gdx_is_one_draw(&gdx->angle) || angle.max - angle.min > DEGREES_PER_TURN);
    Text forces = {0};

    reading_key(reading, "direction", "%s",
                from_edge ? "outward"
                : turns   ? "0"
                          : reading_format(reading, "%.7g", interval_middle(angle)));
    if (turns)
        write_tween(conversion, "turn", &gdx->angle);
    else if (!from_edge)
        reading_key(reading, "spread", "%.7g", (angle.max - angle.min) / 2);
    if (follows_angle(gdx))
        reading_key(reading, "align", "launch");
    if (!gdx->velocity.active)
        return;

    if (write_attribute(conversion, "speed", "speed", &gdx->velocity, (Interval){-LIMIT_MAGNITUDE, LIMIT_MAGNITUDE}))
        reading_key(reading, "speed", "1"); /* which the tween multiplies */
    write_winds(conversion, &gdx->wind, "[1, 0]", &forces);
    write_winds(conversion, &gdx->gravity, "[0, 1]", &forces);
    reading_key(reading, "forces", "[%s]", text_string(&forces));
    text_free(&forces);
}

static void write_tint(Conversion *conversion)
{
    const GdxValue *tint = &conversion->gdx->tint;

    for (size_t i = 0; i < tint->keys; i++) {
        const double *rgb = &tint->values[3 * i];
        const char *color = reading_format(conversion->reading, "[%.4g, %.4g, %.4g]", maths_clamp(rgb[0], 0, 1),
                                           maths_clamp(rgb[1], 0, 1), maths_clamp(rgb[2], 0, 1));

        if (tint->keys == 1)
            reading_key(conversion->reading, "color", "%s", color);
        else
            text_printf(&conversion->over_life, "%s[%.5g, %s]%s", i == 0 ? "color: [" : "", tint->times[i], color,
                        i + 1 == tint->keys ? "], " : ", ");
    }
}

static GdxValue stretched(GdxValue value, double factor)
{
    value.low = (Interval){value.low.min * factor, value.low.max * factor};
    value.high = (Interval){value.high.min * factor, value.high.max * factor};
    return value;
}

/* Scale is the sprite's width in units. Its height follows the image, unless that has a value of its own. */
static bool write_appearance(Conversion *conversion)
{
    const GdxEmitter *gdx = conversion->gdx;
    const Interval sizes = {0, LIMIT_MAGNITUDE};
    GdxValue transparency = gdx->transparency;
    GdxCell cell;

    if (!write_sprite(conversion->reading, gdx, &cell))
        return false;

    GdxValue width = stretched(gdx->x_scale, cell.widening);
    GdxValue height = stretched(gdx->y_scale, cell.heightening);
    write_attribute(conversion, "size", height.active ? "width" : "size", &width, sizes);
    if (height.active)
        write_attribute(conversion, "height", "height", &height, sizes);
    else
        text_printf(&conversion->over_life, "height: %.7g, ", cell.aspect);
    write_attribute(conversion, "rotation", NULL, &gdx->rotation, (Interval){-LIMIT_MAGNITUDE, LIMIT_MAGNITUDE});
    transparency.relative = false;
    write_attribute(conversion, "opacity", "opacity", &transparency, (Interval){0, 1});
    write_tint(conversion);
    return true;
}

/* The engine draws in the order of its array, and a new particle takes the first free slot. That shows only once a slot
 * is used again, and only where one particle hides another of a different colour. */
static void warn_of_order(const Reading *reading, const GdxEmitter *gdx)
{
    const GdxValue *tint = &gdx->tint;
    bool reuses_slots = gdx->continuous || gdx->duration.low.max > gdx_extremes(&gdx->life).min;
    bool changes_color = false;

    for (size_t i = 3; i < 3 * tint->keys; i++)
        changes_color = changes_color || tint->values[i] != tint->values[i % 3];
    if (!gdx->additive && gdx->max_count > 1 && reuses_slots && changes_color)
        reading_warn(
            reading, tint->place,
            "where particles of different 'Tint' overlap, the newest is in front; libGDX puts one that takes a "
            "dead particle's place at that one's depth");
}

static bool write_emitter(const Reading *reading, const GdxEmitters *emitters, size_t index)
{
    const GdxEmitter *gdx = &emitters->items[index];
    Conversion conversion = {.reading = reading, .gdx = gdx};
    bool is_unique = gdx->name[0] != '\0' && strchr(gdx->name, '#') == NULL;

    for (size_t i = 0; i < index; i++)
        is_unique = is_unique && !string_equal(emitters->items[i].name, gdx->name);
    reading_start_emitter(reading, is_unique ? gdx->name : reading_format(reading, "%s#%zu", gdx->name, index + 1));
    write_births(reading, gdx);
    write_motion(&conversion);

    bool ok = write_appearance(&conversion);
    reading_key(reading, "over_life", "{%s}", text_string(&conversion.over_life));
    reading_key(reading, "tween", "{%s}", text_string(&conversion.tweens));
    warn_of_order(reading, gdx);
    text_free(&conversion.over_life);
    text_free(&conversion.tweens);
    return ok;
}

/* The effect as a whole. */

/* In seconds. */
typedef struct {
    bool is_endless;
    double settling; /* until it reaches a steady state or, if it is not endless, until its last particle is dead */
    double pulse;    /* how often it comes round, if its cycle shows; otherwise 0 */
} GdxTimes;

static double in_whole_steps(double seconds)
{
    return ceil(seconds / ENGINE_STEP - 1e-6) * ENGINE_STEP;
}

static GdxTimes times_of(const Reading *reading, const GdxEmitter *gdx)
{
    double delay = maths_max(gdx->delay.low.max, 0) * MILLISECOND;
    double duration = maths_max(gdx->duration.low.max, 0) * MILLISECOND;
    double round = in_whole_steps(delay) + duration + ENGINE_STEP;
    bool goes_on = gdx->min_count >= 1 || has_rate(gdx); /* or else there is only the first particle */
    bool pulses = delay > 0 || !gdx_is_steady(&gdx->emission) || !gdx_is_steady(&gdx->life) ||
                  (has_shape(gdx) && !(gdx_is_steady(&gdx->spawn_width) && gdx_is_steady(&gdx->spawn_height)));

    if (gdx->max_count < 1)
        return (GdxTimes){0};
    if (gdx->continuous && goes_on && !pulses && reading->options->looping && is_limited_by_count(gdx))
        return (GdxTimes){true, longest_life(gdx), in_whole_steps(longest_life(gdx))}; /* whole generations join best */
    if (gdx->continuous && goes_on)
        return (GdxTimes){true, delay + longest_life(gdx), pulses ? round : 0};
    return (GdxTimes){false, (goes_on ? round : delay + ENGINE_STEP) + longest_life(gdx), 0};
}

/* An effect with any one-shot part is shown from its start; only one that is all endless is warmed up. Either way, a
 * whole cycle of each emitter that pulses is shown. */
static void write_timing(const Reading *reading, const GdxEmitters *emitters)
{
    bool endless = true;
    bool saturates = false;
    bool has_additive = false;
    double settling = 0;
    double pulse = 0;

    FOR_EACH (const GdxEmitter, gdx, emitters) {
        GdxTimes times = times_of(reading, gdx);

        endless = endless && (times.is_endless || gdx->max_count < 1);
        settling = maths_max(settling, times.settling);
        pulse = maths_max(pulse, times.pulse);
        saturates = saturates || (has_additive && !gdx->additive);
        has_additive = has_additive || gdx->additive;
    }
    reading_set_timing(reading, endless, endless ? settling : maths_max(settling, pulse), pulse);
    if (saturates)
        reading_use_8_bits(reading);
}

bool libgdx_read(const Reading *reading, const Text *text)
{
    GdxEmitters emitters = {0};
    bool ok = libgdx_parse(reading, text->data, &emitters);

    if (reading->options->engine != ENGINE_AUTO)
        reading_warn(reading, (Place){.file = reading->path},
                     "--engine has no effect on a file that only libGDX plays");
    text_append(&reading->import->yaml, "integrator: late_euler\nemitters:\n");
    for (size_t i = 0; ok && i < emitters.count; i++)
        ok = write_emitter(reading, &emitters, i);
    if (ok)
        write_timing(reading, &emitters);
    free(emitters.items);
    return ok;
}
