#include "starter/starter.h"

#include "base/directives.h"
#include "base/file.h"
#include "base/path.h"
#include "base/printable.h"
#include "import/find.h"
#include "render/renderer.h"
#include "starter/bind.h"
#include "starter/tune.h"

#include <string.h>

static const char *const USE_NAMES[] = {[USE_PASS] = "pass",   [USE_SPRITE] = "sprite", [USE_BALL] = "ball",
                                        [USE_SHEET] = "sheet", [USE_FLOOR] = "floor",   [USE_POINTS] = "points"};

bool subject_is_container(SubjectOptions options)
{
    bool is_own = false;
    const Node *given = given_keys_find(options.given.items, options.given.count, "dialect", &is_own);
    const char *dialect = is_own ? given->text : options.dialect;
    const ContainerFormat *format = container_format_of(options.files.items[0]);

    return format != NULL && !options.is_plain && (dialect == NULL || string_equal(dialect, format->dialect));
}

/* The subject has no stages of its own, and its text is all the container's code. */
static bool read_container(Starter *starter, SubjectOptions options, Error *error)
{
    Container *container = &starter->container;
    Subject *subject = &starter->subject;
    Text code = {0};

    subject->options = options;
    starter->draft.container = container;
    if (!container_read(container, (ContainerOptions){options.files.items[0], options.scene_path, options.texture},
                        error))
        return false;
    for (size_t i = 0; i < container->code_files.count; i++)
        text_printf(&code, "%s\n", container->code_files.items[i]->text);
    text_append(&code, text_string(&container->inline_code));
    subject->texts[FRAGMENT_STAGE] = arena_adopt(&subject->arena, text_release(&code));
    for (size_t i = 1; i < options.files.count; i++)
        if (!container_reads(container, options.files.items[i]))
            return FAIL_INPUT(error, "%s: this names its own files, and %s is not among them; give it alone",
                              options.files.items[0], options.files.items[i]);
    return subject_load_dialect(subject, container->format->dialect, &subject->dialect, error);
}

bool starter_read(Starter *starter, SubjectOptions options, Staging staging, Error *error)
{
    *starter = (Starter){.draft = {&starter->subject, .staging = staging}};
    return subject_is_container(options) ? read_container(starter, options, error)
                                         : subject_read(&starter->subject, options, error);
}

/* A container leaves nothing to guess, so a name that it does not feed is an error. */
static bool compile_container(const Starter *starter, const Node *changes, Error *error)
{
    const Scene *scene = draft_load(&starter->draft, changes, (SceneOptions){0}, error);
    Renderer *renderer = scene != NULL ? renderer_create(starter->device, scene, (RenderOptions){0}, error) : NULL;
    bool ok = renderer != NULL;

    renderer_destroy(renderer);
    scene_destroy(scene);
    return ok;
}

bool starter_bind(Starter *starter, const Node *changes, Error *error)
{
    if (starter->draft.container != NULL)
        return compile_container(starter, changes, error);

    ShaderInputs inputs = {0};
    bool ok = draft_compile(&starter->draft, changes, starter->device, &inputs, error);

    while (!ok && changes == NULL && bind_cube_channel(&starter->draft, error, starter->earlier))
        ok = draft_compile(&starter->draft, changes, starter->device, &inputs, error);

    size_t known = starter->draft.uniforms.count + starter->draft.attributes.count;
    if (!ok && !text_has_entry(subject_text(&starter->subject)))
        error_append(error,
                     MESSAGE_LINE_BREAK "it has no `main`, nor a function that an engine calls, such as `mainImage`");
    if (ok || changes == NULL)
        starter->reads_testcard |= bind_inputs(&starter->draft, &inputs, starter->earlier);

    /* A guess may not suit its input. */
    if (ok && starter->draft.uniforms.count + starter->draft.attributes.count > known)
        ok = draft_compile(&starter->draft, changes, starter->device, &inputs, error);
    shader_inputs_free(&inputs);
    return ok;
}

bool starter_guess(Starter *starter, Device *device, Repairs repairs, Error *error)
{
    Error again;

    if (starter->draft.container != NULL) {
        starter->device = device;
        return compile_container(starter, NULL, error);
    }
    if (!subject_rank_dialects(&starter->subject, error))
        return false;

    /* Binding may yet give a sampler the type that it lacks. */
    bool ok =
        repair_until_compiled(&starter->draft, &starter->subject, repairs, device, error) || error->shader.cannot_feed;

    starter->device = device;
    starter->earlier = NULL;
    return starter_bind(starter, NULL, ok ? error : &again) && ok;
}

void starter_tune(Starter *starter, Staging staging)
{
    Staging own = starter->draft.staging;

    starter->draft.staging = staging;
    if (starter->draft.container == NULL)
        tune_draft(&starter->draft, starter->device, starter->reads_testcard);
    starter->draft.staging = own;
}

static void list_entries(const char *group, const Entries *entries, Entries *guesses, Arena *arena)
{
    FOR_EACH (const Entry, entry, entries) {
        char *name = string_printf("%s%s", group, entry->name);
        char *value = entry->type != NULL ? string_printf("%s: %s", entry->type, entry->value) : NULL;

        if (value != NULL || !string_equal(entry->value, AS_IT_IS))
            entries_add(guesses, (Entry){name, .value = value != NULL ? value : entry->value}, arena);
        free(value);
        free(name);
    }
}

void starter_list_guesses(const Starter *starter, Entries *guesses, Arena *arena)
{
    const Subject *subject = &starter->subject;
    const Draft *draft = &starter->draft;

    entries_add(guesses, (Entry){"dialect", .value = subject->dialect != NULL ? subject->dialect->name : "none"},
                arena);
    entries_add(guesses, (Entry){"use", .value = USE_NAMES[subject->use]}, arena);
    list_entries("shader.", &draft->settings, guesses, arena);
    list_entries("replace.", &draft->replace, guesses, arena);
    list_entries("defines.", &draft->defines, guesses, arena);
    list_entries("attributes.", &draft->attributes, guesses, arena);
    list_entries("uniforms.", &draft->uniforms, guesses, arena);
}

static const char *earlier_value(const Entries *earlier, const char *name)
{
    const Entry *entry = entries_find(earlier, name);

    return entry != NULL ? entry->value : "";
}

bool starter_can_recall(const Starter *starter, const Entries *earlier)
{
    const Node *given = subject_given(&starter->subject, "dialect");

    return earlier->count > 0 && starter->draft.container == NULL &&
           (given == NULL || string_equal(given->text, earlier_value(earlier, "dialect")));
}

static void recall_entries(Draft *draft, const Entries *earlier, const char *group, Entries *entries)
{
    FOR_EACH (const Entry, entry, earlier)
        if (string_starts_with(entry->name, group))
            entries_add(entries, (Entry){entry->name + strlen(group), entry->value, .remark = A_GUESS}, &draft->arena);
}

/* The shader may have come to define one for itself. */
static void recall_macros(Draft *draft, const Entries *earlier)
{
    Entries macros = {0};

    recall_entries(draft, earlier, "defines.", &macros);
    FOR_EACH (const Entry, macro, &macros) {
        bool is_own = false;

        for (int stage = 0; stage < STAGE_COUNT; stage++)
            is_own = is_own || (draft->subject->texts[stage] != NULL &&
                                directive_defines(draft->subject->texts[stage], macro->name));
        if (!is_own)
            ARRAY_PUSH(&draft->defines, *macro);
    }
    free(macros.items);
}

bool starter_recall(Starter *starter, Device *device, const Entries *earlier, Error *error)
{
    Subject *subject = &starter->subject;
    Draft *draft = &starter->draft;

    starter->device = device;
    starter->earlier = earlier;
    if (!subject_load_dialect(subject, earlier_value(earlier, "dialect"), &subject->dialect, error))
        return false;
    for (Use use = 0; use < COUNT_OF(USE_NAMES); use++)
        subject->use = string_equal(USE_NAMES[use], earlier_value(earlier, "use")) ? use : subject->use;

    recall_entries(draft, earlier, "shader.", &draft->settings);
    repair_from_text(draft);
    FOR_EACH (const Entry, entry, earlier) {
        Entry *placeholder = string_starts_with(entry->name, "replace.")
                                 ? entries_find(&draft->replace, strchr(entry->name, '.') + 1)
                                 : NULL;

        if (placeholder != NULL)
            placeholder->value = entry->value;
    }
    for (ShaderStage stage = 0; stage < STAGE_COUNT; stage++) {
        Entry *prelude = PRELUDE_KEYS[stage] != NULL ? entries_find(&draft->settings, PRELUDE_KEYS[stage]) : NULL;

        if (prelude != NULL && subject->paths[stage] == NULL)
            prelude->value = AS_IT_IS;
        else if (prelude != NULL)
            subject_set_prelude(subject, stage, prelude->value);
    }
    recall_macros(draft, earlier);

    /* The one step from ES to desktop GLSL that does not hide a fault: a browser takes this too. */
    ShaderInputs inputs = {0};
    if (!draft_compile(draft, NULL, device, &inputs, error) && error->shader.computes_globals)
        draft_set(draft, "version", "130", A_GUESS);
    shader_inputs_free(&inputs);
    return starter_bind(starter, NULL, error);
}

void starter_free(Starter *starter)
{
    draft_free(&starter->draft);
    container_free(&starter->container);
    subject_free(&starter->subject);
    *starter = (Starter){0};
}

void starter_list_neighbours(const char *path, StringList *paths)
{
    char *folder = path_folder(path);
    StringList names = {0};
    Error unreadable;

    folder_list(folder, &names, &unreadable);
    for (size_t i = 0; i < names.count; i++)
        if (path_is_shader(names.items[i]) && !string_equal(names.items[i], path_name(path)))
            ARRAY_PUSH(paths, path_join(folder, names.items[i]));
    string_list_free(&names);
    free(folder);
}

static bool write_scene(SubjectOptions options, Staging staging, Device **device, DeviceChoice choice, Text *scene,
                        Error *error)
{
    Starter starter;
    StringList neighbours = {0};
    bool ok = starter_read(&starter, options, staging, error) &&
              (*device != NULL || (*device = device_create(choice, error)) != NULL);

    if (ok) {
        starter_list_neighbours(options.files.items[0], &neighbours);
        ok = starter_guess(&starter, *device, (Repairs){WORDS_OF(&neighbours), .tries_options = true}, error);
        if (ok)
            starter_tune(&starter, staging == STAGING_PRINTED ? staging : STAGING_TUNED);
        if (starter.draft.container != NULL)
            ok = container_write(&starter.container, staging, scene, ok ? error : &(Error){0}) && ok;
        else if (starter.device != NULL)
            text_append(scene, arena_adopt(&starter.draft.arena, draft_write(&starter.draft)));
    }
    string_list_free(&neighbours);
    starter_free(&starter);
    return ok;
}

/* A file that fails as a container may yet run as a plain shader, with guesses. */
bool starter_write(SubjectOptions options, Staging staging, Device *device, DeviceChoice choice, Text *scene,
                   Error *error)
{
    Device *used = device;
    Text plain = {0};
    bool ok = write_scene(options, staging, &used, choice, scene, error);

    if (!ok && error->kind == ERROR_INPUT && subject_is_container(options)) {
        options.is_plain = true;
        ok = write_scene(options, staging, &used, choice, &plain, &(Error){0});
    }
    if (ok && options.is_plain) {
        char *reason = string_printf("%.*s", message_first_line(error->message), error->message);

        text_clear(scene);
        text_append(scene, "# It is taken as a plain shader, since with its own passes and inputs it fails: ");
        text_append_quoted(scene, reason);
        text_printf(scene, "\n%s", plain.data);
        free(reason);
    }
    text_free(&plain);
    if (device == NULL)
        device_destroy(used);
    return ok;
}
