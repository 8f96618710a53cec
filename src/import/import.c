#include "import/import.h"

#include "base/encoding.h"
#include "base/path.h"
#include "import/reading.h"

#include <string.h>

typedef bool Reader(const Reading *reading, const Text *text);

static bool is_binary_plist(const Text *bytes)
{
    return string_starts_with(text_string(bytes), "bplist");
}

static Reader *reader_for_content(const char *text)
{
    char first = text[strspn(text, " \t\n")];

    if (first == '<' && strcasestr(text, "<particleEmitterConfig") != NULL)
        return pex_read;
    if (first == '<' && strstr(text, "<plist") != NULL)
        return plist_read;
    if (first == '{' && strstr(text, "\"maxParticles\"") != NULL && strstr(text, "\"emitters\"") == NULL)
        return json_effect_read;
    return strstr(text, "- Delay -") != NULL && strstr(text, "- Duration -") != NULL && strstr(text, "emitters") == NULL
               ? libgdx_read
               : NULL;
}

static Reader *reader_for_extension(const char *path)
{
    return path_has_extension(path, ".plist") ? plist_read
           : path_has_extension(path, ".pex") ? pex_read
           : path_has_extension(path, ".p")   ? libgdx_read
                                              : NULL;
}

/* Sets `text` to what the reader takes. NULL if the content is no effect's, or with an error if it is not text. */
static Reader *find_reader(const char *path, const Text *bytes, Text *text, Error *error)
{
    error->kind = ERROR_NONE;
    text_append_bytes(text, bytes->data, bytes->length);
    if (is_binary_plist(bytes))
        return plist_read;
    return encoding_normalize(text, path, error) ? reader_for_content(text->data) : NULL;
}

bool import_recognizes(const char *path, const Text *bytes)
{
    Text text = {0};
    Error error;
    bool found = find_reader(path, bytes, &text, &error) != NULL ||
                 (reader_for_extension(path) != NULL && strstr(text.data, "emitters") == NULL);

    text_free(&text);
    return found;
}

bool import_is_effect(const Text *bytes)
{
    static const char key[] = "maxParticles";
    Text text = {0};
    Error error;
    Reader *reader = find_reader("", bytes, &text, &error);
    bool found = reader != NULL && (reader != plist_read || memmem(text.data, text.length, key, strlen(key)) != NULL);

    text_free(&text);
    return found;
}

bool import_effect(Import *import, const char *path, const Text *bytes, const ImportOptions *options, Error *error)
{
    Text text = {0};
    Reader *reader = find_reader(path, bytes, &text, error);

    if (reader == NULL && error->kind == ERROR_NONE)
        reader = reader_for_extension(path);
    if (reader == NULL && error->kind == ERROR_NONE)
        error_set(error, ERROR_INPUT, "%s: not a Particle Designer .plist or .pex, nor a libGDX .p file", path);

    bool ok = reader != NULL && (is_binary_plist(bytes) || text_check_merged(text.data, path, error)) &&
              reader(&(Reading){import, path, options, error}, &text);
    text_free(&text);
    return ok;
}

void import_free(Import *import)
{
    text_free(&import->yaml);
    free(import->images.items);
    string_list_free(&import->files);
    string_list_free(&import->warnings);
    arena_free(&import->arena);
    *import = (Import){0};
}
