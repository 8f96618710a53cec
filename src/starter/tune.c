#include "starter/tune.h"

#include "base/clock.h"
#include "export/frames.h"
#include "export/sink_memory.h"
#include "scene/document.h"
#include "scene/rules.h"
#include "starter/score.h"

enum { MOST_TRIES = 250, MOST_SECONDS = 20, MOST_ROUNDS = 4 };

#define GOOD_ENOUGH 0.9
#define NEARLY_BLANK 0.15
#define CLEARLY_BETTER 0.08

typedef struct {
    Draft *draft;
    Device *device;
    const char *scene_path;
    Image plain;  /* empty if the shader does not read the test card */
    double score; /* of the draft as it stands */
    int tries;
    double started;
} Tuner;

/* Takes over the text. The pictures are none if it cannot be drawn. */
static MemorySink draw(const Tuner *tuner, char *text)
{
    int frames[] = {1, 3};
    Error ignored;
    MemorySink sink = memory_sink_make();
    Scene *scene = scene_parse(text, tuner->scene_path, NULL, &ignored);
    const FrameJob job = {
        .scene = scene, .device = tuner->device, .frames = {.items = frames, .count = COUNT_OF(frames)}, .threads = 1};

    if (scene != NULL)
        export_frames(&job, &sink.sink, &ignored);
    scene_destroy(scene);
    free(text);
    return sink;
}

static double try_draft(Tuner *tuner)
{
    MemorySink sink = draw(tuner, draft_write(tuner->draft));
    double best = 0;

    FOR_EACH (const Image, picture, &sink.images)
        best = maths_max(best, score_picture(picture, tuner->plain.pixels != NULL ? &tuner->plain : NULL));
    sink_destroy(&sink.sink);
    tuner->tries++;
    return best;
}

/* The usual scales of a uniform: nothing, a share of the picture, a factor, and pixels. */
static const char *const *choices_for(const Entry *entry)
{
    static const char *const none[] = {NULL};
    static const char *const alphas[] = {"opaque", NULL};
    static const char *const directions[] = {"up", "down", NULL};
    static const char *const booleans[] = {"true", "false", NULL};
    static const char *const integers[] = {"0", "2", "12", NULL};
    static const char *const samplers[] = {"testcard", "testcard2", NULL};
    static const char *const floats[] = {"1", "0.1", "4", "0.02", "0.8", "12", "40", "0", "120", NULL};
    static const char *const pairs[] = {"viewport", "0.5 * viewport", "[1, 1]", "[0.03, 0.03]",
                                        "[12, 12]", "[0, 0]",         NULL};
    static const char *const triples[] = {"[1, 1, 1]", "[0, 0, 0]", "[2, 2, 4]", "[30, 30, 30]", NULL};
    static const char *const fours[] = {"[1, 1, 1, 1]",      "[0, 0, viewport]", "[0.1, 0.1, 0.1, 0.1]",
                                        "[30, 160, 1, 400]", "[0, 0, 0, 0]",     NULL};
    static const struct {
        const char *type;
        const char *const *choices;
    } table[] = {{ALPHA_KEY, alphas}, {Y_AXIS_KEY, directions}, {"bool", booleans},
                 {"int", integers},   {"sampler2D", samplers},  {"float", floats},
                 {"vec2", pairs},     {"vec3", triples},        {"vec4", fours}};

    for (size_t i = 0; entry->open_type != NULL && i < COUNT_OF(table); i++)
        if (string_equal(table[i].type, entry->open_type))
            return table[i].choices;
    return none;
}

typedef struct {
    Entry *entry; /* NULL if there is none yet */
    const char *value;
    double score;
} Change;

static bool may_go_on(const Tuner *tuner)
{
    return tuner->tries < MOST_TRIES && clock_seconds() - tuner->started < MOST_SECONDS;
}

static void try_choices(Tuner *tuner, Entries *entries, Change *best)
{
    FOR_EACH (Entry, entry, entries) {
        const char *value = entry->value;

        /* Dropping alpha changes any picture of the card, and so seems to better it. A size is seldom a wrong guess. */
        if (tuner->score > NEARLY_BLANK && (entry->open_type != NULL && (string_equal(entry->open_type, ALPHA_KEY) ||
                                                                         string_equal(value, "viewport"))))
            continue;

        for (const char *const *choice = choices_for(entry);
             *choice != NULL && may_go_on(tuner) && best->score < GOOD_ENOUGH; choice++) {
            entry->value = *choice;

            double score = try_draft(tuner);

            /* A picture is turned over only if that makes it plainly the card. */
            if (score > best->score && (score > 0.99 || !string_equal(entry->name, Y_AXIS_KEY)))
                *best = (Change){entry, *choice, score};
        }
        entry->value = value;
    }
}

void tune_draft(Draft *draft, Device *device, const char *scene_path, bool reads_testcard)
{
    Tuner tuner = {draft, device, scene_path, .started = clock_seconds()};
    MemorySink plain = reads_testcard ? draw(&tuner, draft_write_without_shader(draft)) : memory_sink_make();

    if (plain.images.count > 0)
        tuner.plain = plain.images.items[0];

    tuner.score = try_draft(&tuner);
    for (int round = 0; round < MOST_ROUNDS && tuner.score < GOOD_ENOUGH; round++) {
        Change best = {.score = maths_min(tuner.score + CLEARLY_BETTER, GOOD_ENOUGH - 1e-6)};

        try_choices(&tuner, &draft->settings, &best);
        try_choices(&tuner, &draft->uniforms, &best);
        if (best.entry == NULL)
            break;
        best.entry->value = best.value;
        tuner.score = best.score;
    }
    sink_destroy(&plain.sink);
}
