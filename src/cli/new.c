#include "base/embedded.h"
#include "base/file.h"
#include "base/file_write.h"
#include "base/path.h"
#include "cli/console.h"
#include "cli/options.h"
#include "starter/starter.h"
#include "suite/host.h"
#include "suite/suite.h"

#include <string.h>

/* A preset's first line is a comment that describes it. */
static void list_presets(Text *text)
{
    for (const EmbeddedFile *preset = EMBEDDED_PRESETS; preset->name != NULL; preset++) {
        const char *summary = preset->text + strspn(preset->text, "# ");
        char *name = path_stem(preset->name);

        text_printf(text, "%-16s %.*s\n", name, (int)strcspn(summary, "\n"), summary);
        free(name);
    }
}

static bool find_preset(const char *name, Text *text, Error *error)
{
    Suggestion suggestion = {.typed = name};
    Arena arena = {0};

    for (const EmbeddedFile *preset = EMBEDDED_PRESETS; preset->name != NULL; preset++) {
        const char *stem = arena_adopt(&arena, path_stem(preset->name));

        suggestion_offer(&suggestion, stem);
        if (string_equal(stem, name))
            text_append(text, preset->text);
    }
    if (suggestion.best != NULL)
        error_set(error, ERROR_INPUT, "there is no preset '%s'; did you mean '%s'?", name, suggestion.best);
    else
        error_set(error, ERROR_INPUT, "there is no preset '%s'; `emberbake new` lists them", name);
    arena_free(&arena);
    return text->length > 0;
}

static bool write_suite(const Options *options, const char *path, Text *text, Error *error)
{
    const HostOptions host = {WORDS_OF(&options->shader_files), options->dialect, path, options->request.device,
                              bake_request_threads(&options->request)};
    StringList warnings = {0};
    bool ok = host_write_suite(&host, text, &warnings, error);

    for (size_t i = 0; i < warnings.count; i++)
        console_say(stderr, "%s", warnings.items[i]);
    string_list_free(&warnings);
    return ok;
}

/* A shader that does not compile still gets its scene, for the user to complete. */
static int start_from_shader(const Options *options)
{
    bool is_piped = console_is_standard_output(options->request.output);
    const SubjectOptions subject = {WORDS_OF(&options->shader_files), options->dialect,
                                    .scene_path = is_piped ? "scene.yaml" : options->request.output};
    Text text = {0};
    Error error = {0};
    bool has_folder = false;

    for (size_t i = 0; i < options->shader_files.count; i++) {
        has_folder = has_folder || file_is_folder(options->shader_files.items[i]);
        if (!is_piped && file_is_same(options->shader_files.items[i], options->request.output)) {
            error_set(&error, ERROR_INPUT, "%s: this is the shader itself; choose another name for the scene",
                      options->request.output);
            return console_fail(&error);
        }
    }

    if (!is_piped && has_folder && path_is_any_shader(options->request.output)) {
        error_set(&error, ERROR_INPUT, "%s: this is a shader's name; end the suite's in .yaml",
                  options->request.output);
        return console_fail(&error);
    }

    /* A path that climbs out of the scene's folder needs that folder to exist. */
    char *folder = path_folder(subject.scene_path);
    bool ok = (folder[0] == '\0' || folder_create(folder, &error)) &&
              (has_folder ? write_suite(options, subject.scene_path, &text, &error)
                          : starter_write(subject, STAGING_PRINTED, NULL, options->request.device, &text, &error));
    free(folder);

    int code = ok ? EXIT_SUCCESS : console_fail(&error);
    return text.length > 0 ? exit_code_worst(code, console_deliver(&text, options->request.output)) : code;
}

static int run(const Options *options)
{
    Text text = {0};
    Error error;

    if (!console_is_standard_output(options->request.output) && file_exists(options->request.output) &&
        !file_is_stream(options->request.output) && !options->request.overwrite) {
        error_set(&error, ERROR_INPUT, "%s: already exists; choose another name, or add --overwrite",
                  options->request.output);
        return console_fail(&error);
    }
    if (options->shader_files.count > 0 ? options->request.inputs.count > 0 : options->dialect != NULL) {
        error_set(&error, ERROR_INPUT, "give either a preset, or --shader with any --dialect");
        return console_fail(&error);
    }
    if (options->shader_files.count > 0)
        return start_from_shader(options);
    if (options->request.inputs.count == 0)
        list_presets(&text);
    else if (!find_preset(options->request.inputs.items[0], &text, &error))
        return console_fail(&error);
    return console_deliver(&text, options->request.output);
}

const Command NEW_COMMAND = {
    .name = "new",
    .operands = "[PRESET]",
    .most_operands = 1,
    .also_takes = OPTION_NAMES("output", "translate", "device", "overwrite"),
    .summary = "print a gallery scene to start from, or a scene or a suite that tests shaders",
    .details = "Without a name, lists the presets, one a line. None needs another file. With --shader, it recognises "
               "the dialect, binds every name, and marks its guesses; for a folder, it finds the shaders and what "
               "their host adds. Paths start from the current folder, or with -o "
               "from that file's.",
    .example = "emberbake new smoke > smoke.yaml",
    .run = run,
};
