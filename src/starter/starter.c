#include "starter/starter.h"

#include "base/glsl.h"
#include "base/path.h"
#include "render/renderer.h"
#include "scene/document.h"
#include "starter/guess.h"
#include "starter/repair.h"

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
    Scene *scene = scene_parse(text, starter->options->scene_path, NULL, error);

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
        if (!repair_from_error(&starter->draft, error))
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

/* Mesa really works in 16 bits where a shader lets it, and most shaders have only been seen on a desktop. */
static void ask_for_desktop_precision(Draft *draft, GlslVersion version)
{
    static const char *const words[] = {"mediump", "lowp"};

    for (size_t i = 0; version.is_es && i < COUNT_OF(words); i++)
        if (subject_mentions(draft->subject, words[i]))
            draft_add(draft, &draft->defines,
                      (Entry){words[i], "highp", "as on a desktop; without this it has 16 bits, as on a phone"});
}

/* The error is that of the first version, or of a later one that compiles and then fails. */
static bool find_version(Starter *starter, Error *error)
{
    static const char *usual[] = {"100", "300 es", "130", "330"};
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
        ask_for_desktop_precision(draft, stated.number > 0 ? stated : version_from_name(versions.items[index]));
        if (try_with_repairs(starter, error))
            return true;
        if (stated.number > 0 || strstr(error->message, "cannot feed") != NULL)
            break;
    }
    return false;
}

static bool dialect_binds_main_texture(const Subject *subject)
{
    const Dialect *dialect = subject->dialect;

    for (size_t i = 0; dialect != NULL && i < dialect->pass.uniforms.count; i++) {
        const Binding *binding = &dialect->pass.uniforms.items[i];

        if ((binding_buffer(binding) != NULL || binding_is_texture(binding)) &&
            (dialect->ending != NULL || subject_mentions(subject, binding->name)))
            return true;
    }
    return false;
}

static void bind_the_rest(Starter *starter)
{
    Draft *draft = &starter->draft;
    Guesses guesses = {.has_main_texture = dialect_binds_main_texture(draft->subject)};

    FOR_EACH (const UnboundInput, input, &starter->unbound)
        guesses.has_view_matrix |= guess_is_view_matrix(input);
    FOR_EACH (const UnboundInput, input, &starter->unbound) {
        char *stated = guess_stated_default(draft->subject, input);
        char *value = stated != NULL ? stated : guess_value(draft->subject, input, &guesses);

        draft_add(draft, input->is_attribute ? &draft->attributes : &draft->uniforms,
                  (Entry){input->name, value, stated != NULL ? "the shader's own default" : "a guess"});
        free(value);
    }
}

bool starter_write(const StarterOptions *options, Text *scene, Error *error)
{
    Subject subject = {0};
    Starter starter = {options, .draft = {&subject, arena_adopt(&subject.arena, path_folder(options->scene_path))}};
    bool ok = subject_read(&subject, options->files, options->dialect, error);

    starter.device = ok ? device_create(options->device, error) : NULL;
    ok = starter.device != NULL;
    if (ok) {
        repair_from_text(&starter.draft);
        ok = find_version(&starter, error);
        bind_the_rest(&starter);
        ok = ok && try_draft(&starter, error);
        text_append(scene, arena_adopt(&subject.arena, draft_write(&starter.draft)));
    }
    unbound_inputs_free(&starter.unbound);
    draft_free(&starter.draft);
    device_destroy(starter.device);
    arena_free(&subject.arena);
    return ok;
}
