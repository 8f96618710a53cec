#include "starter/starter.h"

#include "base/path.h"
#include "render/renderer.h"
#include "scene/rules/rules.h"
#include "scene/scene_file.h"
#include "starter/bind.h"
#include "starter/repair.h"
#include "starter/tune.h"

#include <string.h>

typedef struct {
    const StarterOptions *options;
    Device *device;
    Draft draft;
    UnboundInputs unbound; /* of the last draft that was tried */
} Starter;

static bool try_draft(Starter *starter, Error *error)
{
    char *text = draft_write(&starter->draft);
    const Scene *scene = scene_parse(text, starter->options->scene_path, NULL, error);

    unbound_inputs_free(&starter->unbound);
    Renderer *renderer =
        scene != NULL ? renderer_create(starter->device, scene, (RenderOptions){.unbound = &starter->unbound}, error)
                      : NULL;
    bool ok = renderer != NULL;

    renderer_destroy(renderer);
    scene_destroy(scene);
    free(text);
    return ok;
}

static bool try_with_repairs(Starter *starter, Error *error)
{
    enum { MOST_ROUNDS = 8 };

    for (int round = 0; round < MOST_ROUNDS; round++) {
        if (try_draft(starter, error))
            return true;
        if (!repair_from_fault(&starter->draft, &error->shader))
            break;
    }
    return false;
}

static GlslVersion stated_version(const Subject *subject)
{
    for (int stage = 0; stage < STAGE_COUNT; stage++)
        if (subject->texts[stage] != NULL && version_stated(subject->texts[stage]).number > 0)
            return version_stated(subject->texts[stage]);
    return (GlslVersion){0};
}

/* The error is that of the first version, or of a later one that compiles and has an input that cannot be fed. */
static bool find_version(Starter *starter, Error *error)
{
    static const char *const usual[] = {"100", "300 es", "130", "330", "420"};
    Draft *draft = &starter->draft;
    const Subject *subject = draft->subject;
    const Words versions = subject->dialect != NULL ? subject->dialect->versions : (Words){usual, COUNT_OF(usual)};
    const char *prelude = draft->preludes[FRAGMENT_STAGE];
    GlslVersion stated = stated_version(subject);

    for (size_t turn = 0; turn <= versions.count; turn++) {
        size_t index = stated.number > 0 ? 0 : turn % versions.count; /* the last turn goes back to the first */

        draft->version = index > 0 ? versions.items[index] : NULL;
        draft->defines.count = 0;
        draft->preludes[FRAGMENT_STAGE] = prelude;
        if (try_with_repairs(starter, error))
            return true;
        if (stated.number > 0 || strstr(error->message, "cannot feed") != NULL)
            break;
    }
    return false;
}

/* Starts the draft afresh. */
static bool try_dialect(Starter *starter, Subject *subject, const Dialect *dialect, Error *error)
{
    static const char *const ways_up[] = {"up", "down"};
    static const char *const alphas[] = {"straight", "opaque"};
    Draft *draft = &starter->draft;

    subject->dialect = dialect;
    subject->use = subject_choose_use(subject);
    draft_free(draft);
    *draft = (Draft){subject, .folder = arena_adopt(&subject->arena, path_folder(starter->options->scene_path))};
    draft_add(draft, &draft->settings,
              (Entry){Y_AXIS_KEY,
                      dialect == NULL && subject->use == USE_PASS ? "up" : AS_IT_IS,
                      "a guess: `up` has (0, 0) at the bottom left, and `down` at the top left",
                      {ways_up, dialect == NULL || subject->use != USE_PASS ? COUNT_OF(ways_up) : 0}});
    if (dialect == NULL || string_equal(dialect->name, "glslviewer"))
        draft_add(
            draft, &draft->settings,
            (Entry){ALPHA_KEY, alphas[0], "a guess: premultiplied, straight or opaque", {alphas, COUNT_OF(alphas)}});
    if (dialect == NULL || subject_mentions(subject, "mediump") || subject_mentions(subject, "lowp"))
        draft_add(draft, &draft->settings,
                  (Entry){"full_precision", "true", .remark = "as on a desktop; a phone may have only 16 bits"});
    repair_from_text(draft);
    return find_version(starter, error);
}

/* If none fits, the draft and the error are those of the likeliest. */
static bool find_dialect(Starter *starter, Subject *subject, Error *error)
{
    for (size_t i = 0; i < subject->dialects.count; i++) {
        if (try_dialect(starter, subject, subject->dialects.items[i], error))
            return true;
        if (i + 1 == subject->dialects.count && i > 0)
            try_dialect(starter, subject, subject->dialects.items[0], error);
    }
    return false;
}

bool starter_write(const StarterOptions *options, Text *scene, Error *error)
{
    Subject subject = {0};
    Starter starter = {.options = options, .draft.subject = &subject};
    bool ok = subject_read(&subject, options->files, options->dialect, error);

    starter.device = ok ? device_create(options->device, error) : NULL;
    ok = starter.device != NULL;
    if (ok) {
        ok = find_dialect(&starter, &subject, error);

        bool reads_testcard = bind_inputs(&starter.draft, &starter.unbound);
        ok = ok && try_draft(&starter, error);
        if (ok)
            tune_draft(&starter.draft, starter.device, options->scene_path, reads_testcard);
        text_append(scene, arena_adopt(&subject.arena, draft_write(&starter.draft)));
    }
    unbound_inputs_free(&starter.unbound);
    draft_free(&starter.draft);
    device_destroy(starter.device);
    arena_free(&subject.arena);
    return ok;
}
