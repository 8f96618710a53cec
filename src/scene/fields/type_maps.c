#include "scene/fields/type_maps.h"

#include "scene/model/map.h"

static const MapSet DRAWN_MAPS = ~(1U << MAP_MOTION);

static bool read_map(const FieldReader *reader, const Field *field, const Node *node, MapSet *maps)
{
    MapSet named = node->kind == NODE_SCALAR ? maps_asked_as(node->text) : 0;
    Text known = {0};

    if (map_set_has(named, MAP_MOTION))
        return FAIL_AT(reader->error, node->place,
                       "'%s' cannot have 'motion', whose scale belongs to a whole sheet; remove it", field->key);
    *maps |= named;
    text_append(&known, "one of ");
    maps_write_words(&known, DRAWN_MAPS);

    bool ok = named != 0 || field_fail_expected(reader, field, node, known.data);
    text_free(&known);
    return ok;
}

static bool read_maps(const FieldReader *reader, const Field *field, const Node *node, void *value)
{
    if (node->kind != NODE_LIST)
        return field_fail_expected(reader, field, node, "a list of maps, such as [normal, depth]");
    for (const Node *item = node->first; item != NULL; item = item->next)
        if (!read_map(reader, field, item, value))
            return false;
    return true;
}

static void write_maps(const FieldWriter *writer, const Field *field, const void *value)
{
    (void)field;
    text_append(writer->text, "[");
    maps_write_words(writer->text, *(const MapSet *)value);
    text_append(writer->text, "]");
}

const FieldType TYPE_MAPS = {
    .name = "maps",
    .help = "a list of any of `normal`, `emissive`, `depth`, `distortion` and `six-way`",
    .schema = "{\"type\": \"array\", \"items\": {\"enum\": [\"normal\", \"emissive\", \"depth\", \"distortion\", "
              "\"six-way\"]}}",
    .size = sizeof(MapSet),
    .read = read_maps,
    .write = write_maps,
};
