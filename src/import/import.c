#include "import/import.h"

#include "base/encoding.h"
#include "base/file.h"
#include "base/path.h"
#include "document/node.h"
#include "import/reading.h"

#include <string.h>
#include <strings.h>

#define BLANK " \t\n"

/* Probes tell what kind of file some text is, by its structure. No word in a name, a path or a comment decides it. */

static const char *past_blank(const char *text)
{
    return text + strspn(text, BLANK);
}

static const char *past(const char *text, const char *end)
{
    const char *found = strstr(text, end);

    return found != NULL ? found + strlen(end) : "";
}

/* Skips the declaration, comments and the document type, with any definitions inside that. */
static bool has_xml_root(const Text *xml, const char *name)
{
    const char *at = past_blank(text_string(xml));
    size_t length = strlen(name);

    while (string_starts_with(at, "<?") || string_starts_with(at, "<!")) {
        const char *end = string_starts_with(at, "<!--") ? "-->" : at[strcspn(at, "[>")] == '[' ? "]>" : ">";

        at = past_blank(past(at, end));
    }
    return at[0] == '<' && strncasecmp(at + 1, name, length) == 0 && strchr(BLANK "/>", at[1 + length]) != NULL;
}

bool probe_binary_plist(const Text *bytes)
{
    return string_starts_with(text_string(bytes), "bplist");
}

static bool probe_plist(const Text *text)
{
    return probe_binary_plist(text) || has_xml_root(text, "plist");
}

static bool probe_pex(const Text *text)
{
    return has_xml_root(text, "particleEmitterConfig");
}

static bool is_line(const char *line, const char *words)
{
    size_t length = strlen(words);

    return strncasecmp(line, words, length) == 0 && strchr("\n", line[length + strspn(line + length, " \t")]) != NULL;
}

/* An emitter starts with its name, which may be empty, and then its delay. */
bool probe_libgdx(const Text *text)
{
    const char *first = past_blank(text_string(text));

    return is_line(first, "- Delay -") || is_line(past_blank(string_next_line(first)), "- Delay -");
}

/* This and the next tell whether any part of an effect is left in a file that may be damaged. */
static bool probe_libgdx_headers(const Text *text)
{
    static const char *const headers[] = {"- Delay -", "- Duration -", "- Emission -", "- Tint -", "- Options -"};

    for (const char *line = past_blank(text_string(text)); *line != '\0'; line = past_blank(string_next_line(line)))
        for (size_t i = 0; i < COUNT_OF(headers); i++)
            if (is_line(line, headers[i]))
                return true;
    return false;
}

static bool probe_designer_keys(const Text *text)
{
    static const char *const keys[] = {"maxParticles", "particleLifespan", "emitterType", "blendFuncSource"};

    for (size_t i = 0; i < COUNT_OF(keys); i++)
        if (memmem(text_string(text), text->length, keys[i], strlen(keys[i])) != NULL)
            return true;
    return false;
}

/* `if_damaged` is the answer for text that holds the key but does not parse. */
static bool has_top_key(const Text *text, const char *key, bool if_damaged)
{
    if (strstr(text_string(text), key) == NULL)
        return false;

    Arena arena = {0};
    Error damaged;
    const Node *root = node_parse(&arena, text->data, "", &damaged);
    bool found = root != NULL ? root->kind == NODE_MAP && node_get(root, key) != NULL : if_damaged;

    arena_free(&arena);
    return found;
}

static bool probe_scene(const Text *text)
{
    return has_top_key(text, "emitters", false) || has_top_key(text, "passes", false);
}

static bool probe_json_effect(const Text *text)
{
    return *past_blank(text_string(text)) == '{' && has_top_key(text, "maxParticles", true) && !probe_scene(text);
}

/* Choosing an importer. */

typedef struct {
    const char *extension;                /* by which a damaged file is still recognised; or NULL */
    bool (*is_format)(const Text *text);  /* by its structure */
    bool (*has_effect)(const Text *text); /* whether a file of this format or extension was meant as one; NULL: any */
    bool (*read)(const Reading *reading, const Text *text);
} Importer;

static const Importer IMPORTERS[] = {
    {".plist", probe_plist, probe_designer_keys, plist_read},
    {".pex", probe_pex, NULL, pex_read},
    {".p", probe_libgdx, probe_libgdx_headers, libgdx_read},
    {NULL, probe_json_effect, NULL, json_effect_read},
};

/* Sets `text` to what a reader takes. False if the bytes are neither text nor a binary plist. */
static bool prepare(const char *path, const Text *bytes, Text *text, Error *error)
{
    text_append_bytes(text, text_string(bytes), bytes->length);
    return probe_binary_plist(bytes) || encoding_normalize(text, path, error);
}

static const Importer *importer_by_structure(const Text *text)
{
    for (size_t i = 0; i < COUNT_OF(IMPORTERS); i++)
        if (IMPORTERS[i].is_format(text))
            return &IMPORTERS[i];
    return NULL;
}

static const Importer *importer_by_extension(const char *path)
{
    for (size_t i = 0; i < COUNT_OF(IMPORTERS); i++)
        if (IMPORTERS[i].extension != NULL && path_has_extension(path, IMPORTERS[i].extension))
            return &IMPORTERS[i];
    return NULL;
}

static const Importer *find_importer(const char *path, const Text *text)
{
    const Importer *importer = importer_by_structure(text);
    const Importer *named = importer_by_extension(path);

    return importer == NULL && named != NULL && !probe_scene(text) ? named : importer;
}

bool import_recognizes(const char *path, const Text *bytes)
{
    Text text = {0};
    Error not_text;
    bool found =
        (prepare(path, bytes, &text, &not_text) ? find_importer(path, &text) : importer_by_extension(path)) != NULL;

    text_free(&text);
    return found;
}

/* Spares a folder's images and videos from being read whole. */
static bool starts_as_effect(const char *path)
{
    enum { HEAD_BYTES = 4096 };
    MappedFile file = file_map(path);
    Text head = {0};
    Text text = {0};
    Error not_text;

    if (file.length > 0)
        text_append_bytes(&head, file.bytes, file.length < HEAD_BYTES ? file.length : HEAD_BYTES);

    bool found = file.length > 0 && prepare(path, &head, &text, &not_text) && importer_by_structure(&text) != NULL;
    text_free(&text);
    text_free(&head);
    file_unmap(&file);
    return found;
}

bool import_is_effect(const char *path)
{
    const Importer *named = importer_by_extension(path);
    if (named == NULL && !path_has_extension(path, ".json") && !starts_as_effect(path))
        return false;

    Text bytes = {0};
    Text text = {0};
    Error error;
    bool is_read = file_read(path, (size_t)LIMIT_DOCUMENT_MEGABYTES * MEGABYTE, &bytes, &error);
    const Importer *importer = is_read && prepare(path, &bytes, &text, &error) ? find_importer(path, &text) : named;
    bool found = importer != NULL && (!is_read || importer->has_effect == NULL || importer->has_effect(&text));

    text_free(&text);
    text_free(&bytes);
    return found;
}

bool import_effect(Import *import, const char *path, const Text *bytes, const ImportOptions *options, Error *error)
{
    Text text = {0};
    bool ok = prepare(path, bytes, &text, error);
    const Importer *importer = ok ? find_importer(path, &text) : NULL;

    if (ok && importer == NULL)
        error_set(error, ERROR_INPUT, "%s: not a Particle Designer .plist or .pex, nor a libGDX .p file", path);
    ok = importer != NULL && (probe_binary_plist(bytes) || text_check_merged(text.data, path, error)) &&
         importer->read(&(Reading){import, path, options, error}, &text);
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
