#include "base/embedded.h"
#include "base/path.h"
#include "cli/completion.h"
#include "cli/console.h"
#include "cli/help.h"
#include "scene/tables.h"

static const struct {
    const char *name;
    void (*write)(Text *text);
} DOCUMENTS[] = {
    {"reference", tables_write_reference}, {"schema", tables_write_schema}, {"commands", help_write_markdown},
    {"man", help_write_man_page},          {"bash", completion_write_bash}, {"fish", completion_write_fish},
};

static int write_shaders(const char *folder)
{
    int code = EXIT_SUCCESS;

    for (const EmbeddedFile *shader = EMBEDDED_SHADERS; code == EXIT_SUCCESS && shader->name != NULL; shader++) {
        char *path = path_join(folder, shader->name);
        Text text = {0};

        text_append(&text, shader->text);
        code = console_deliver(&text, path);
        free(path);
    }
    return code;
}

static int run(const Options *options)
{
    const char *name = options->operands.items[0];
    Text text = {0};
    Error error;

    if (string_equal(name, "shaders") && options->output != NULL)
        return write_shaders(options->output);
    for (size_t i = 0; i < COUNT_OF(DOCUMENTS); i++) {
        if (string_equal(name, DOCUMENTS[i].name)) {
            DOCUMENTS[i].write(&text);
            return console_deliver(&text, options->output);
        }
    }
    error_set(&error, ERROR_INPUT,
              "cannot print '%s'; ask for reference, schema, commands, man, bash, fish, or shaders -o DIR", name);
    return console_fail(&error);
}

const Command MANUAL_COMMAND = {
    .name = "manual",
    .operands = "DOCUMENT",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "print a document that is built into the program",
    .details = "DOCUMENT is reference (every scene key), schema (JSON Schema, for editors), commands, man, bash or "
               "fish (completion); "
               "or shaders, which writes the built-in ones into the folder given by -o.",
    .example = "emberbake manual schema -o scene.schema.json",
    .run = run,
};
