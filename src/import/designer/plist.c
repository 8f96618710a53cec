/* cocos2d's property lists, as XML or binary, and the flat JSON with the same keys. */
#include "base/base64.h"
#include "import/designer/designer.h"

#include <plist/plist.h>
#include <string.h>

/* An effect is one flat dictionary. libplist recurses into containers and expands shared ones, so a file with more
 * than a few is refused before it gets there. */
enum { MOST_XML_CONTAINERS = 32, MOST_BINARY_CONTAINERS = 2, TRAILER_BYTES = 32 };

static uint64_t big_endian(const uint8_t *bytes, size_t count)
{
    uint64_t value = 0;

    for (size_t i = 0; i < count; i++)
        value = value << 8 | bytes[i];
    return value;
}

/* libplist aborts on a UTF-16 key with a NUL in it. `object` is followed by `room` bytes. */
static bool is_text_with_nul(const uint8_t *object, size_t room)
{
    uint64_t units = object[0] & 0x0f;
    size_t start = 1;

    if (object[0] >> 4 != 6)
        return false;
    if (units == 0x0f) { /* the length is an integer object of its own */
        start = room > 0 ? 2 + ((size_t)1 << (object[1] & 0x0f)) : room + 2;
        units = start <= room + 1 ? big_endian(object + 2, start - 2) : 0;
    }
    for (size_t at = start; units > 0 && at < room; units--, at += 2)
        if (object[at] == 0 && object[at + 1] == 0)
            return true;
    return false;
}

/* Sets `*damaged` if libplist must not see it for another reason. */
static size_t count_binary_containers(const Text *file, bool *damaged)
{
    const uint8_t *bytes = (const uint8_t *)file->data;
    size_t containers = 0;

    if (file->length < TRAILER_BYTES)
        return 0;

    const uint8_t *trailer = bytes + file->length - TRAILER_BYTES;
    size_t width = trailer[6];
    uint64_t at = big_endian(trailer + 24, 8);
    for (uint64_t left = big_endian(trailer + 8, 8);
         left > 0 && width > 0 && at < file->length && width <= file->length - at; left--, at += width) {
        uint64_t offset = big_endian(bytes + at, width);
        containers += offset < file->length && bytes[offset] >= 0xa0;
        *damaged |= offset < file->length && is_text_with_nul(bytes + offset, file->length - offset - 1);
    }
    return containers;
}

/* libplist reads "1,5" or "__maxRadius__" as some number without a word, so numbers are handed to it as strings.
 * Returns the count of containers. */
static size_t keep_numbers_as_text(const char *xml, Text *out)
{
    static const char *const tags[][2] = {
        {"<real", "<string"}, {"</real", "</string"}, {"<integer", "<string"}, {"</integer", "</string"}};
    size_t containers = 0;

    while (*xml != '\0') {
        size_t length = 1 + strcspn(xml + 1, "<");
        size_t replaced = 0;

        containers += string_starts_with(xml, "<dict") || string_starts_with(xml, "<array");
        for (size_t i = 0; i < COUNT_OF(tags); i++) {
            if (string_starts_with(xml, tags[i][0])) {
                text_append(out, tags[i][1]);
                replaced = strlen(tags[i][0]);
            }
        }
        text_append_bytes(out, xml + replaced, length - replaced);
        xml += length;
    }
    return containers;
}

static char *value_text(plist_t node)
{
    Text text = {0};
    uint64_t whole = 0;
    double real = 0;
    uint8_t truth = 0;

    switch (plist_get_node_type(node)) {
    case PLIST_STRING:
        return string_copy(plist_get_string_ptr(node, NULL));
    case PLIST_DATA: {
        const char *data = plist_get_data_ptr(node, &whole);
        base64_encode(data, whole, &text);
        break;
    }
    case PLIST_BOOLEAN:
        plist_get_bool_val(node, &truth);
        return string_copy(truth ? "1" : "0");
    case PLIST_UINT:
        plist_get_uint_val(node, &whole);
        return string_printf("%lld", (long long)whole);
    case PLIST_REAL:
        plist_get_real_val(node, &real);
        text_append_number(&text, real);
        break;
    default:
        return string_copy("(a list, dictionary or date)");
    }
    return text_release(&text);
}

/* libplist keeps only the last of a repeated key, and no places; the text has both. */
static bool find_key(const Reading *reading, const char *xml, const char *key, Place *place)
{
    const char *tag = reading_format(reading, "<key>%s</key>", key);
    const char *found = xml != NULL ? strstr(xml, tag) : NULL;

    *place = found != NULL ? place_in_text(reading->path, xml, found) : (Place){.file = reading->path};
    return found == NULL || strstr(found + 1, tag) == NULL ||
           FAIL_AT(reading->error, *place, "'%.60s' is given twice; keep one", key);
}

static bool read_dictionary(const Reading *reading, plist_t root, const char *xml, Settings *settings)
{
    plist_dict_iter iterator = NULL;
    bool ok = true;

    plist_dict_new_iter(root, &iterator);
    for (uint32_t left = plist_dict_get_size(root); ok && left > 0; left--) {
        char *key = NULL;
        plist_t node = NULL;
        Place place;

        plist_dict_next_item(root, iterator, &key, &node);
        if (key == NULL)
            break;
        ok = find_key(reading, xml, key, &place) &&
             settings_add(reading, settings, key, arena_adopt(&reading->import->arena, value_text(node)), place);
        free(key);
    }
    free(iterator);
    return ok;
}

/* Only Cocos Creator names its textures by their ids. */
static Engine detect_engine(const Settings *settings)
{
    return settings_find(settings, "spriteFrameUuid") != NULL || settings_find(settings, "textureUuid") != NULL
               ? ENGINE_CREATOR
               : ENGINE_COCOS2D_X;
}

bool plist_read(const Reading *reading, const Text *bytes)
{
    bool is_binary = string_starts_with(bytes->data, "bplist");
    Text xml = {0};
    plist_t root = NULL;
    Settings settings = {0};
    bool damaged = false;
    bool is_flat = is_binary ? count_binary_containers(bytes, &damaged) <= MOST_BINARY_CONTAINERS
                             : keep_numbers_as_text(bytes->data, &xml) <= MOST_XML_CONTAINERS;

    if (is_flat && is_binary && !damaged)
        plist_from_bin(bytes->data, (uint32_t)bytes->length, &root);
    else if (is_flat && !is_binary && strstr(bytes->data, "</dict>") != NULL && strstr(bytes->data, "<!ENTITY") == NULL)
        plist_from_xml(xml.data, (uint32_t)xml.length, &root);

    bool ok = is_flat ||
              FAIL_INPUT(reading->error, "%s: a property list, but not a particle effect, which is one flat dictionary",
                         reading->path);
    ok = ok && (is_binary || strstr(bytes->data, "<!ENTITY") == NULL ||
                FAIL_AT(reading->error, place_in_text(reading->path, bytes->data, strstr(bytes->data, "<!ENTITY")),
                        "declares XML entities, which are not expanded; write their values in"));
    ok = ok && ((root != NULL && plist_get_node_type(root) == PLIST_DICT) ||
                FAIL_INPUT(reading->error,
                           "%s: not a whole property list: it is truncated or damaged; export the effect again",
                           reading->path));
    ok = ok && read_dictionary(reading, root, is_binary ? NULL : bytes->data, &settings) &&
         designer_convert(reading, &settings, detect_engine(&settings));

    if (root != NULL)
        plist_free(root);
    free(settings.items);
    text_free(&xml);
    return ok;
}

bool json_effect_read(const Reading *reading, const Text *text)
{
    const Node *root = node_parse(&reading->import->arena, text->data, reading->path, reading->error);
    Settings settings = {0};
    bool ok = root != NULL;

    for (const Node *child = ok && root->kind == NODE_MAP ? root->first : NULL; ok && child != NULL;
         child = child->next)
        ok = settings_add(reading, &settings, child->key, child->text, child->place);
    ok = ok && designer_convert(reading, &settings, detect_engine(&settings));
    free(settings.items);
    return ok;
}
