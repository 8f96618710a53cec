#include "starter/tune.h"

#include "bake/frame_loop.h"
#include "base/glsl.h"
#include "base/maths.h"
#include "base/random.h"
#include "export/sink.h"
#include "image/testcard.h"
#include "scene/scene_file.h"

/* Scoring: how well a picture shows a shader at work. */

typedef struct {
    Use use;
    bool reads_testcard;
    Image plain; /* the scene with no shader */

    /* The test card as a shader that does nothing but drop its alpha draws it: straight, and premultiplied. */
    Image opaque[2];
} Reference;

enum { CELLS = 32 }; /* a side of the grid over which a picture is averaged */

/* Sums over pairs of numbers. */
typedef struct {
    double count, first, second, first_squares, second_squares, products;
} Moments;

static void add(Moments *moments, double first, double second)
{
    moments->count++;
    moments->first += first;
    moments->second += second;
    moments->first_squares += first * first;
    moments->second_squares += second * second;
    moments->products += first * second;
}

static double deviation(double count, double sum, double squares)
{
    return count > 0 ? sqrt(maths_max(squares / count - sum * sum / (count * count), 0)) : 0;
}

static double correlation(const Moments *m)
{
    double spread = deviation(m->count, m->first, m->first_squares) * deviation(m->count, m->second, m->second_squares);

    return spread > 1e-9 ? (m->products / m->count - m->first * m->second / (m->count * m->count)) / spread : 0;
}

/* From `least` where the value is at `from`, to 1 where it is at `to`. */
static double ramp(double value, double from, double to, double least)
{
    return maths_mix(least, 1, maths_clamp((value - from) / (to - from), 0, 1));
}

static const uint8_t *pixel_at(const Image *image, int x, int y)
{
    return image_row(image, y) + (size_t)x * IMAGE_CHANNELS;
}

static double brightness(const uint8_t *pixel)
{
    return (pixel[0] + pixel[1] + pixel[2]) / (3 * 255.0);
}

static double distance(const uint8_t *a, const uint8_t *b)
{
    return maths_max(abs(a[0] - b[0]), maths_max(abs(a[1] - b[1]), abs(a[2] - b[2]))) / 255;
}

/* Each cell's mean brightness, and the mean step between its pixels. */
typedef struct {
    double light[CELLS][CELLS], edges[CELLS][CELLS];
} Grid;

static void fill_grid(Grid *grid, const Image *image)
{
    double share = (double)CELLS * CELLS / (double)image_pixel_count(image);

    *grid = (Grid){0};
    for (int y = 1; y < image->height; y++) {
        for (int x = 1; x < image->width; x++) {
            const uint8_t *pixel = pixel_at(image, x, y);
            int row = y * CELLS / image->height;
            int column = x * CELLS / image->width;

            grid->light[row][column] += share * brightness(pixel);
            grid->edges[row][column] +=
                share * (distance(pixel, pixel_at(image, x - 1, y)) + distance(pixel, pixel_at(image, x, y - 1)));
        }
    }
}

/* The card's outline shows in any picture that keeps its alpha, and says nothing of the colours. */
static bool is_within_card(double x, double y)
{
    return x > 0.1 && x < (y < 0.65 ? 0.65 : 0.9) && y > 0.1 && y < 0.9;
}

/* From 0 to 1: whether the shapes of one can be seen in the other, in whatever colours. */
static double score_likeness(const Image *picture, const Image *other)
{
    Grid grids[2];
    Moments light = {0};
    Moments edges = {0};

    fill_grid(&grids[0], picture);
    fill_grid(&grids[1], other);
    for (int row = 0; row < CELLS; row++) {
        for (int column = 0; column < CELLS; column++) {
            if (is_within_card((column + 0.5) / CELLS, (row + 0.5) / CELLS)) {
                add(&light, grids[0].light[row][column], grids[1].light[row][column]);
                add(&edges, grids[0].edges[row][column], grids[1].edges[row][column]);
            }
        }
    }
    return maths_max(fabs(correlation(&light)), correlation(&edges));
}

/* From 0 to 1: the mean, over the pixels, of their greatest difference in a colour channel. */
static double score_difference(const Image *picture, const Image *other)
{
    double sum = 0;

    for (size_t i = 0; i < image_pixel_count(picture); i++)
        sum += distance(picture->pixels + IMAGE_CHANNELS * i, other->pixels + IMAGE_CHANNELS * i);
    return sum / (double)image_pixel_count(picture);
}

/* Of the part of a picture where the shader is expected to draw. */
typedef struct {
    double contrast; /* the strongest of the channels' standard deviations */
    double light;    /* the mean of each pixel's brightest channel */
    double white;    /* the share that is burnt out */
    double calm;     /* the correlation of neighbours, which noise lacks */
    double covered;  /* the share that is not the background */
    double spilt;    /* the same, of the rest of the picture */
} Survey;

static Survey survey(const Image *picture, const Reference *reference)
{
    static const uint8_t black[] = {0, 0, 0};
    const uint8_t *background = reference->plain.pixels;
    bool is_flat = reference->use == USE_PASS || reference->use == USE_SPRITE;
    Moments channels[3] = {0};
    Moments neighbours = {0};
    Survey found = {0};

    for (int y = 0; y < picture->height; y += 2) {
        for (int x = 1; x < picture->width; x++) {
            const uint8_t *pixel = pixel_at(picture, x, y);
            bool is_drawn = distance(pixel, background) > 0.02;

            if (is_flat ? reference->reads_testcard &&
                              !is_within_card((double)x / picture->width, (double)y / picture->height)
                        : distance(pixel_at(&reference->plain, x, y), background) == 0) {
                found.spilt += is_drawn;
                continue;
            }
            for (int channel = 0; channel < 3; channel++)
                add(&channels[channel], pixel[channel] / 255.0, 0);
            add(&neighbours, brightness(pixel), brightness(pixel_at(picture, x - 1, y)));
            found.light += distance(pixel, black);
            found.white += brightness(pixel) > 0.97;
            found.covered += is_drawn;
        }
    }

    double count = maths_max(neighbours.count, 1);
    for (int channel = 0; channel < 3; channel++)
        found.contrast =
            maths_max(found.contrast, deviation(count, channels[channel].first, channels[channel].first_squares));
    return (Survey){found.contrast,        found.light / count,
                    found.white / count,   found.contrast > 0 ? correlation(&neighbours) : 1,
                    found.covered / count, found.spilt / maths_max((double)image_pixel_count(picture) / 2 - count, 1)};
}

/* The share of the middle of the picture in which something changes from one cell to the next. */
static double activity(const Image *picture)
{
    const int margin = CELLS / 8;
    Grid grid;
    double active = 0;

    fill_grid(&grid, picture);
    for (int row = margin; row < CELLS - margin; row++)
        for (int column = margin; column < CELLS - margin; column++)
            active += grid.edges[row][column] > 0.002;
    return active / ((CELLS - 2 * margin) * (CELLS - 2 * margin));
}

static double score_filter(const Image *picture, const Survey *seen, const Reference *reference)
{
    double effect = score_difference(picture, &reference->plain);

    for (size_t i = 0; i < COUNT_OF(reference->opaque); i++)
        effect = maths_min(effect, score_difference(picture, &reference->opaque[i]));
    return ramp(seen->contrast, 0, 0.14, 0) * ramp(effect, 0, 0.018, 0.3) *
           ramp(score_likeness(picture, &reference->plain), 0.2, 0.65, 0.5) * ramp(seen->light, 0.1, 0.35, 0.6) *
           ramp(seen->white, 0.8, 0.45, 0.7) * ramp(seen->calm, 0, 0.4, 0.7) * ramp(activity(picture), 0, 0.12, 0.3);
}

/* From 0 to 1. It is low for a picture that is blank, burnt out or mere noise, for one that hides what the shader was
 * given, and for one that is just what it was given. */
static double score_picture(const Image *picture, const Reference *reference)
{
    Survey seen = survey(picture, reference);

    if (reference->use == USE_PASS || reference->use == USE_SPRITE)
        return reference->reads_testcard ? score_filter(picture, &seen, reference)
                                         : ramp(seen.contrast, 0, 0.08, 0) * ramp(seen.calm, 0, 0.6, 0.1) *
                                               ramp(activity(picture), 0, 0.3, 0.15);
    if (reference->use == USE_POINTS)
        return ramp(maths_max(seen.covered, 4 * seen.spilt), 0, 0.3, 0) * ramp(seen.spilt, 0.9, 0.4, 0.2);
    return ramp(seen.covered, 0, 0.8, 0) * ramp(seen.spilt, 0.8, 0.25, 0.2) * ramp(seen.contrast, 0, 0.1, 0.4) *
           ramp(seen.light, 0.05, 0.3, 0.4) * ramp(seen.white, 0.7, 0.2, 0.5) * ramp(seen.calm, 0.3, 0.85, 0.5) *
           ramp(score_difference(picture, &reference->plain), 0, 0.02, 0.5);
}

/* Takes over `plain`, which has 8 bits a channel, as every picture here does. */
static Reference reference_make(Use use, bool reads_testcard, Image plain)
{
    Reference reference = {
        use, reads_testcard, plain, {image_make(plain.width, plain.height), image_make(plain.width, plain.height)}};

    for (int y = 0; y < plain.height; y++) {
        for (int x = 0; x < plain.width; x++) {
            double color[4];

            testcard_color((x + 0.5) / plain.width, (y + 0.5) / plain.height, color);
            for (int i = 0; i < 2; i++)
                for (int channel = 0; channel < 3; channel++)
                    image_row(&reference.opaque[i], y)[x * IMAGE_CHANNELS + channel] =
                        (uint8_t)maths_round(255 * color[channel] * (i == 0 ? 1 : color[3]));
        }
    }
    return reference;
}

static void reference_free(Reference *reference)
{
    image_free(&reference->plain);
    image_free(&reference->opaque[0]);
    image_free(&reference->opaque[1]);
}

/* The search. */

/* A try draws two small frames. Most searches that find anything end within 40 tries. A shader with several loops may
 * be many times slower to draw, so it gets fewer. Choosing the alpha and the y axis may take a few more at the end. */
enum { MOST_TRIES = 250, MOST_TRIES_WITH_LOOPS = 60 };

/* Scores, as score_picture gives them. */
#define GOOD_ENOUGH 0.9
#define POOR 0.7
#define DOUBTFUL 0.4
#define NEARLY_BLANK 0.15
#define CLEARLY_BETTER 0.06

#define VISIBLE 0.002 /* a difference between two pictures */

/* An entry that has a choice of values. */
typedef struct {
    Entry *entry;
    size_t choice; /* the best so far */
} Guess;

typedef struct {
    Draft *draft;
    Device *device;
    Reference reference;
    bool follows_time; /* by a guess, so that the frames should differ */
    ARRAY(Guess) guesses;
    double score; /* with each guess at its choice */
    int tries_left;
} Tuner;

/* Spends one try, and frees the scene. There are no pictures if that is NULL, or cannot be drawn. */
static MemorySink draw_scene(Tuner *tuner, const Scene *scene)
{
    int length = scene != NULL ? scene->frames : 0;
    int frames[] = {length / 4, 3 * length / 4};
    Error ignored;
    MemorySink sink = memory_sink_make();
    const FrameJob job = {
        .scene = scene, .device = tuner->device, .frames = {.items = frames, .count = COUNT_OF(frames)}, .threads = 1};

    if (scene != NULL)
        frame_loop_run(&job, &sink.sink, &ignored);
    scene_destroy(scene);
    tuner->tries_left--;
    return sink;
}

/* The draft as it stands. */
static MemorySink draw(Tuner *tuner)
{
    Error ignored;

    return draw_scene(tuner, draft_load(tuner->draft, NULL, (SceneOptions){0}, &ignored));
}

static MemorySink draw_without_shader(Tuner *tuner)
{
    char *text = draft_write_without_shader(tuner->draft);
    Error ignored;
    const Scene *scene = scene_parse(text, tuner->draft->subject->options.scene_path, NULL, &ignored);

    free(text);
    return draw_scene(tuner, scene);
}

/* Scores the draft as it stands. */
static double try_draft(Tuner *tuner)
{
    MemorySink sink = draw(tuner);
    double score = 0;

    if (sink.images.count == 2) {
        const Image *pictures = sink.images.items;
        double early = score_picture(&pictures[0], &tuner->reference);
        double late = score_picture(&pictures[1], &tuner->reference);
        double motion = tuner->follows_time ? score_difference(&pictures[0], &pictures[1]) / 0.004 : 1;

        score =
            maths_mix(maths_max(early, late), maths_min(early, late), 0.25) * maths_mix(0.8, 1, maths_min(motion, 1));
    }
    sink_destroy(&sink.sink);
    return score;
}

static void choose(const Guess *guess, size_t choice)
{
    guess->entry->value = guess->entry->choices.items[choice];
}

static void restore_best(const Tuner *tuner)
{
    FOR_EACH (const Guess, guess, &tuner->guesses)
        choose(guess, guess->choice);
}

/* Takes the draft as it stands for the best so far. */
static void keep(Tuner *tuner, double score)
{
    tuner->score = score;
    FOR_EACH (Guess, guess, &tuner->guesses)
        for (size_t i = 0; i < guess->entry->choices.count; i++)
            if (guess->entry->value == guess->entry->choices.items[i])
                guess->choice = i;
}

/* A width and a height are in the same unit, and so are likely right or wrong together. */
static bool are_alike(const Guess *a, const Guess *b)
{
    const Words *first = &a->entry->choices;
    const Words *second = &b->entry->choices;

    return first->count == second->count && first->count > 2 && string_equal(first->items[2], second->items[2]);
}

/* Such a guess is seldom wrong. */
static bool is_size_of_picture(const Guess *guess)
{
    return string_equal(guess->entry->choices.items[0], "viewport");
}

/* A change of one guess; or of a guess and all that are like it. */
typedef struct {
    const Guess *guess; /* NULL for none */
    size_t choice;
    bool with_those_alike;
} Step;

/* Returns whether it changes anything that a simpler step would not. */
static bool apply_step(const Tuner *tuner, Step step)
{
    size_t changed = 0;

    FOR_EACH (const Guess, guess, &tuner->guesses) {
        if (guess != step.guess && !(step.with_those_alike && are_alike(guess, step.guess)))
            continue;
        if (guess < step.guess || (is_size_of_picture(guess) && tuner->score > DOUBTFUL))
            return false;
        choose(guess, step.choice);
        changed += guess->choice != step.choice;
    }
    return changed > step.with_those_alike;
}

/* Tries every guess's likelier values before any guess's less likely ones, and keeps the best step. */
static bool take_best_step(Tuner *tuner)
{
    double best = maths_min(tuner->score + CLEARLY_BETTER, GOOD_ENOUGH - 1e-6);
    Step best_step = {0};
    bool has_more = true;

    for (size_t choice = 0; has_more; choice++) {
        has_more = false;
        for (size_t i = 0; i < 2 * tuner->guesses.count && best < GOOD_ENOUGH && tuner->tries_left > 0; i++) {
            Step step = {&tuner->guesses.items[i / 2], choice, i % 2 == 0};
            bool exists = choice < step.guess->entry->choices.count;
            double score = exists && apply_step(tuner, step) ? try_draft(tuner) : 0;

            has_more |= exists;
            restore_best(tuner);
            if (score > best + (best_step.guess != NULL && score < GOOD_ENOUGH ? 0.02 : 0)) {
                best = score;
                best_step = step;
            }
        }
    }
    if (best_step.guess != NULL && apply_step(tuner, best_step))
        keep(tuner, best);
    return best_step.guess != NULL;
}

/* Hill climbing: changes one guess at a time, for as long as that helps. */
static void climb(Tuner *tuner)
{
    while (tuner->score < GOOD_ENOUGH && take_best_step(tuner))
        continue;
}

/* Where several guesses are wrong at once, no one step helps. So change many at random, the same way on each run. */
static void try_at_random(Tuner *tuner)
{
    uint64_t rounds = 8 * tuner->guesses.count * (tuner->guesses.count - 1);

    for (uint64_t round = 0; round < rounds && tuner->score < POOR && tuner->tries_left > 0; round++) {
        for (size_t i = 0; i < tuner->guesses.count; i++) {
            const Guess *guess = &tuner->guesses.items[i];
            double rank = random_unit(round, 2 * i);

            if (random_unit(round, 2 * i + 1) < 0.6 && (!is_size_of_picture(guess) || tuner->score <= DOUBTFUL))
                choose(guess, (size_t)(rank * sqrt(rank) * (double)guess->entry->choices.count));
        }

        double score = try_draft(tuner);
        if (score > tuner->score + CLEARLY_BETTER)
            keep(tuner, score);
        restore_best(tuner);
    }
}

static void undo_needless_changes(Tuner *tuner)
{
    double needed = maths_min(tuner->score - CLEARLY_BETTER / 2, GOOD_ENOUGH);

    FOR_EACH (const Guess, guess, &tuner->guesses) {
        choose(guess, 0);

        double score = guess->choice != 0 && tuner->tries_left > 0 ? try_draft(tuner) : -1;
        if (score >= needed)
            keep(tuner, score);
        restore_best(tuner);
    }
}

/* How far the draft as it stands is from some pictures that were drawn before. */
static double difference_from(Tuner *tuner, const MemorySink *others)
{
    MemorySink sink = draw(tuner);
    double most = 0;

    for (size_t i = 0; i < sink.images.count && i < others->images.count; i++)
        most = maths_max(most, score_difference(&sink.images.items[i], &others->images.items[i]));
    sink_destroy(&sink.sink);
    return most;
}

/* A number that is far too small leaves its part of the shader unseen, though the rest looks well. */
static void make_visible(Tuner *tuner, const Guess *guess)
{
    char *end = NULL;

    if (strtod(guess->entry->value, &end) == 0 || *end != '\0')
        return;
    guess->entry->value = "0";

    MemorySink without = draw(tuner);
    restore_best(tuner);
    bool is_seen = difference_from(tuner, &without) > VISIBLE / 4;
    for (size_t choice = 0; !is_seen && choice < guess->entry->choices.count && tuner->tries_left > 0; choice++) {
        choose(guess, choice);

        double score = difference_from(tuner, &without) > VISIBLE ? try_draft(tuner) : -1;
        is_seen = score >= tuner->score - CLEARLY_BETTER / 2;
        if (is_seen)
            keep(tuner, score);
    }
    restore_best(tuner);
    sink_destroy(&without.sink);
}

static double likeness_to_card(Tuner *tuner)
{
    MemorySink sink = draw(tuner);
    double best = 0;

    FOR_EACH (const Image, picture, &sink.images)
        best = maths_max(best, score_likeness(picture, &tuner->reference.plain));
    sink_destroy(&sink.sink);
    return best;
}

/* A picture is turned over only if that makes it plainly the card. */
static void find_way_up(Tuner *tuner, Entry *entry)
{
    const char *best = entry->value;
    double needed = maths_max(likeness_to_card(tuner) + 0.25, 0.7);

    for (size_t i = 0; needed < 1 && i < entry->choices.count; i++) {
        entry->value = entry->choices.items[i];
        best = likeness_to_card(tuner) > needed ? entry->value : best;
    }
    entry->value = best;
}

/* Dropping alpha changes any picture of the card, so it is only a cure for a blank one. */
static void find_alpha(Tuner *tuner, Entry *entry)
{
    const char *value = entry->value;

    entry->value = entry->choices.items[1];
    if (try_draft(tuner) < tuner->score + CLEARLY_BETTER)
        entry->value = value;
}

static void tune_settings(Tuner *tuner)
{
    const Reference *reference = &tuner->reference;

    tuner->score = try_draft(tuner);
    FOR_EACH (Entry, entry, &tuner->draft->settings) {
        if (string_equal(entry->name, ALPHA_KEY) && tuner->score < NEARLY_BLANK)
            find_alpha(tuner, entry);
        if (string_equal(entry->name, Y_AXIS_KEY) && reference->reads_testcard && reference->use <= USE_SPRITE)
            find_way_up(tuner, entry);
    }
    tuner->score = try_draft(tuner);
}

static void add_guesses(Tuner *tuner, Entries *entries)
{
    FOR_EACH (Entry, entry, entries) {
        tuner->follows_time |= glsl_mentions(entry->value, "time") && !entry->is_unused;
        if (entry->choices.count > 1 && !entry->is_unused)
            ARRAY_PUSH(&tuner->guesses, (Guess){entry, 0});
    }
}

void tune_draft(Draft *draft, Device *device, bool reads_testcard)
{
    const char *text = subject_text(draft->subject);
    size_t loops = glsl_count_mentions(text, "for") + glsl_count_mentions(text, "while");
    Tuner tuner = {draft, device, .tries_left = loops > 1 ? MOST_TRIES_WITH_LOOPS : MOST_TRIES};
    MemorySink plain = draw_without_shader(&tuner);

    add_guesses(&tuner, &draft->uniforms);
    add_guesses(&tuner, &draft->attributes);
    if (plain.images.count > 0) {
        tuner.reference = reference_make(draft->subject->use, reads_testcard, plain.images.items[0]);
        plain.images.items[0] = (Image){0};
        tune_settings(&tuner);
        climb(&tuner);

        double climbed = tuner.score;
        try_at_random(&tuner);
        if (tuner.score > climbed)
            climb(&tuner);
        undo_needless_changes(&tuner);
        for (size_t i = 0; i < tuner.guesses.count && tuner.tries_left > 0; i++)
            make_visible(&tuner, &tuner.guesses.items[i]);
        if (tuner.guesses.count > 0)
            tune_settings(&tuner);
    }
    reference_free(&tuner.reference);
    free(tuner.guesses.items);
    sink_destroy(&plain.sink);
}
