/* This follows RetroArch's config_file.c and video_shader_parse.c. */
#include "import/containers/libretro_preset.h"

#include "base/encoding.h"
#include "base/file.h"
#include "base/hash.h"

#include <string.h>

enum { DEEPEST_REFERENCE = 16, MOST_FILES = 256, MOST_SETTINGS = 100000 };

#define BLANK " \t"

/* Up to the closing quote, or else to a space or a comment. */
static const char *read_value(Container *container, const char *at)
{
    size_t length = *at == '"' ? strcspn(++at, "\"\n") : strcspn(at, BLANK "#\n");

    return container_string(container, "%.*s", (int)length, at);
}

typedef struct {
    Preset *preset;
    Container *container;
    int depth;
    bool leads_to_root; /* it is reached by first references alone */
    Error *error;
} PresetReader;

static bool read_lines(PresetReader reader, const char *path, const char *text);

static bool follow_reference(PresetReader reader, const char *written, Place place)
{
    Container *container = reader.container;
    const char *path = container_find_file(container, written, place, reader.error);
    Text text = {0};

    if (path == NULL)
        return false;
    if (++reader.depth > DEEPEST_REFERENCE || ++reader.preset->files > MOST_FILES)
        return FAIL_AT(reader.error, place,
                       "the references go more than %d deep, or to more than %d files; see that none leads back here",
                       DEEPEST_REFERENCE, MOST_FILES);

    bool ok = text_file_read(path, MEGABYTE, &text, reader.error);
    if (!ok)
        error_locate(reader.error, place);
    ok = ok && read_lines(reader, path, text_string(&text));
    text_free(&text);
    return ok;
}

/* RetroArch passes over a line that is no setting, and people use that for comments. */
static Setting *read_setting(Container *container, const char *line, Place place, bool *has_warned)
{
    size_t length = strcspn(line, BLANK "=#\n");
    const char *sign = line + length + strspn(line + length, BLANK);
    const char *value = *sign == '=' ? sign + 1 + strspn(sign + 1, BLANK) : NULL;

    if (length == 0 || value == NULL || string_starts_with(line, "//")) {
        if (strchr("#\n", *line) == NULL && !string_starts_with(line, "//") && !*has_warned) {
            string_list_warn(
                &container->warnings, place,
                "this line is passed over, as is any other like it; write `key = value`, or start it with #");
            *has_warned = true;
        }
        return NULL;
    }

    Setting *setting = arena_allocate(&container->arena, 1, sizeof *setting);
    place.column += (int)(value - line);
    *setting =
        (Setting){container_string(container, "%.*s", (int)length, line), read_value(container, value), place, false};
    return setting;
}

/* Within a file the first of two settings counts. A file's own come after those that it refers to. */
static bool read_lines(PresetReader reader, const char *path, const char *text)
{
    ARRAY(Setting *) own = {0};
    HashMap keys = {0};
    Place place = {.file = path};
    bool has_warned = false;
    bool ok = true;

    for (const char *start = text; ok && *start != '\0'; start = string_next_line(start)) {
        const char *line = start + strspn(start, BLANK);
        const char *name = line + strcspn(line, BLANK "\"\n");

        place = (Place){path, place.line + 1, (int)(line - start) + 1};
        if (string_starts_with(line, "#reference")) {
            ok = follow_reference(reader, read_value(reader.container, name + strspn(name, BLANK)), place);
            reader.leads_to_root = false;
        } else if (string_starts_with(line, "#include ")) {
            ok = FAIL_AT(reader.error, place, "emberbake does not follow a preset's #include; use #reference");
        }

        Setting *setting = read_setting(reader.container, line, place, &has_warned);
        if (setting != NULL && hash_map_add(&keys, hash_string(0, setting->key), setting) == NULL)
            ARRAY_PUSH(&own, setting);
        if (ok && own.count + reader.preset->settings.count > MOST_SETTINGS)
            ok = FAIL_AT(reader.error, place, "with this there are more than %d settings; use fewer", MOST_SETTINGS);
    }
    for (size_t i = 0; i < own.count; i++) {
        ARRAY_PUSH(&reader.preset->settings, own.items[i]);
        if (reader.leads_to_root)
            hash_map_add(&reader.preset->root, hash_string(0, own.items[i]->key), own.items[i]);
    }
    hash_map_free(&keys);
    free(own.items);
    return ok;
}

bool preset_read(Preset *preset, Container *container, const char *text, Error *error)
{
    bool ok = read_lines((PresetReader){preset, container, 0, true, error}, container->options.path, text);

    for (size_t i = preset->settings.count; i-- > 0;) {
        Setting *setting = preset->settings.items[i];

        setting->is_used = hash_map_add(&preset->latest, hash_string(0, setting->key), setting) != NULL;
    }
    return ok;
}

void preset_free(Preset *preset)
{
    free(preset->settings.items);
    hash_map_free(&preset->root);
    hash_map_free(&preset->latest);
}

const Setting *preset_find(const HashMap *settings, const char *format, ...)
{
    Text key = {0};
    va_list arguments;

    va_start(arguments, format);
    text_vprintf(&key, format, arguments);
    va_end(arguments);

    Setting *setting = (Setting *)hash_map_get(settings, hash_string(0, text_string(&key)));
    if (setting != NULL)
        setting->is_used = true;
    text_free(&key);
    return setting;
}

/* As in RetroArch, whatever follows the number is passed over. */
bool setting_read_number(const Setting *setting, double *value, Error *error)
{
    char *end = NULL;
    double number = setting != NULL ? strtod(setting->value, &end) : *value;

    if (setting != NULL && (end == setting->value || !(fabs(number) <= LIMIT_MAGNITUDE)))
        return FAIL_AT(error, setting->place, "'%s' cannot be '%.40s'; write a number within a billion", setting->key,
                       setting->value);
    *value = number;
    return true;
}

void setting_read_flag(Container *container, const Setting *setting, bool *value)
{
    if (setting == NULL)
        return;
    if (string_equal(setting->value, "true") || string_equal(setting->value, "1"))
        *value = true;
    else if (string_equal(setting->value, "false") || string_equal(setting->value, "0"))
        *value = false;
    else
        string_list_warn(&container->warnings, setting->place,
                         "'%s' has no effect, as it is '%.40s'; write true or false", setting->key, setting->value);
}

void preset_warn_of_unused(const Preset *preset, Container *container)
{
    const Setting *first = NULL;
    size_t count = 0;

    for (size_t i = 0; i < preset->settings.count; i++) {
        const Setting *setting = preset->settings.items[i];

        first = first == NULL && !setting->is_used ? setting : first;
        count += !setting->is_used;
    }
    if (first != NULL)
        string_list_warn(
            &container->warnings, first->place,
            "'%s' is no key of a pass, texture or parameter here, so it has no effect%s; correct or remove it",
            first->key, count > 1 ? container_string(container, " (nor have %zu more)", count - 1) : "");
}
