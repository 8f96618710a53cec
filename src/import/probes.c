#include "import/probes.h"

#include "document/node.h"

#include <string.h>
#include <strings.h>

#define BLANK " \t\n"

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

bool probe_plist(const Text *text)
{
    return probe_binary_plist(text) || has_xml_root(text, "plist");
}

bool probe_pex(const Text *text)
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

bool probe_libgdx_headers(const Text *text)
{
    static const char *const headers[] = {"- Delay -", "- Duration -", "- Emission -", "- Tint -", "- Options -"};

    for (const char *line = past_blank(text_string(text)); *line != '\0'; line = past_blank(string_next_line(line)))
        for (size_t i = 0; i < COUNT_OF(headers); i++)
            if (is_line(line, headers[i]))
                return true;
    return false;
}

bool probe_designer_keys(const Text *text)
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

bool probe_scene(const Text *text)
{
    return has_top_key(text, "emitters", false) || has_top_key(text, "passes", false);
}

bool probe_json_effect(const Text *text)
{
    return *past_blank(text_string(text)) == '{' && has_top_key(text, "maxParticles", true) && !probe_scene(text);
}
