#include "base/embedded.h"
#include "base/file.h"
#include "base/file_write.h"
#include "base/path.h"
#include "cli/console.h"
#include "cli/help.h"
#include "export/files/output_plan.h"
#include "glsl/released.h"
#include "scene/fields/tables.h"

#include <string.h>

static const struct {
    const char *name;
    void (*write)(Text *text);
} DOCUMENTS[] = {
    {"reference", tables_write_reference}, {"schema", tables_write_schema}, {"commands", help_write_markdown},
    {"man", help_write_man_page},          {"bash", help_write_bash},       {"fish", help_write_fish},
};

/* How each of the documents starts, word for word, in every release. */
#define DOCUMENT_SIGNATURE                                                                                             \
    "# Scene reference Every key of a scene file.*This page is printed by `emberbake manual reference`|"               \
    "{\"$schema\": \"https://json-schema.org/draft/2020-12/schema\", \"title\": \"emberbake scene\"|"                  \
    "# Commands This page is printed by `emberbake manual commands`|"                                                  \
    ".TH EMBERBAKE 1 \"\" \"emberbake*\" \"User Commands\" .nh .ad l|"                                                 \
    "# shellcheck shell=bash _emberbake() { local word=${COMP_WORDS[COMP_CWORD]} words= case|"                         \
    "complete -c emberbake -f -n __fish_use_subcommand -a render -d 'write PNG"

static bool holds_released_shader(const char *path)
{
    Text text = {0};
    Error unreadable;
    bool found =
        file_size(path) > 0 && file_read(path, MEGABYTE, &text, &unreadable) && released_shader_is(text_string(&text));

    text_free(&text);
    return found;
}

/* The folder is there to be edited, so only a shader that is still a built-in one, of any release, counts as ours. */
static int write_shaders(const Options *options)
{
    OutputPlan plan = {.overwrite = options->request.overwrite, .advice = "choose another -o"};
    StagedFiles staged = {0};
    Error error;
    bool ok = true;

    for (const EmbeddedFile *shader = EMBEDDED_SHADERS; ok && shader->name != NULL; shader++) {
        char *path = path_join(options->request.output, shader->name);
        size_t length = strlen(shader->text);

        ok =
            file_holds(path, shader->text, length) ||
            ((holds_released_shader(path) || output_plan_add(&plan, &(Output){.path = path, .origin = "-o"}, &error)) &&
             staged_add(&staged, path, shader->text, length, &error));
        free(path);
    }
    ok = ok && staged_commit(&staged, &error);
    staged_free(&staged);
    output_plan_free(&plan);
    return ok ? EXIT_SUCCESS : console_fail(&error);
}

static int write_document(const Options *options, void (*write)(Text *text))
{
    OutputPlan plan = {.overwrite = options->request.overwrite};
    const Output output = {options->request.output, "-o", OUTPUT_TEXT, DOCUMENT_SIGNATURE,
                           "{\"$schema\": \"https://json-schema.org/"};
    Text text = {0};
    Error error;
    bool ok = console_is_standard_output(options->request.output) || output_plan_add(&plan, &output, &error);

    output_plan_free(&plan);
    if (!ok)
        return console_fail(&error);
    write(&text);
    return console_deliver(&text, options->request.output);
}

static int run(const Options *options)
{
    const char *name = options->request.inputs.items[0];
    Error error;

    if (string_equal(name, "shaders") && options->request.output != NULL)
        return write_shaders(options);
    for (size_t i = 0; i < COUNT_OF(DOCUMENTS); i++)
        if (string_equal(name, DOCUMENTS[i].name))
            return write_document(options, DOCUMENTS[i].write);
    error_set(&error, ERROR_INPUT,
              "cannot print '%s'; ask for reference, schema, commands, man, bash, fish, or shaders -o DIR", name);
    return console_fail(&error);
}

const Command MANUAL_COMMAND = {
    .name = "manual",
    .operands = "DOCUMENT",
    .least_operands = 1,
    .most_operands = 1,
    .also_takes = OPTION_NAMES("output", "overwrite"),
    .summary = "print a document that is built into the program",
    .details =
        "DOCUMENT is reference (every scene key), schema (JSON Schema, for editors), commands, man, bash or "
        "fish (completion); "
        "or shaders, which writes the built-in ones into the folder given by -o, unless you have edited one there.",
    .example = "emberbake manual schema -o scene.schema.json",
    .run = run,
};
