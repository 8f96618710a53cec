/* The keys of a user's shader, and the field types that only they use. */
#include "base/encoding.h"
#include "base/file.h"
#include "base/hash.h"
#include "scene/fields/assets.h"
#include "scene/fields/tables.h"
#include "scene/model/dialect.h"
#include "scene/rules/rules.h"

#include <string.h>

static bool read_inline_text(const FieldReader *reader, const Field *field, const Node *map, TextFile *file)
{
    const Node *node = node_get(map, "text");

    if (!field_check_keys(reader, map, field->key, (const char *const[]){"text", NULL}))
        return false;
    if (node == NULL || node->kind != NODE_SCALAR)
        return FAIL_AT(reader->error, node_place_of(map, "text"),
                       "'%s' needs 'text', which is the GLSL itself; write `text: |` and then its lines", field->key);
    if (strlen(node->text) > MEGABYTE)
        return FAIL_AT(reader->error, node->place, "this shader is past the limit of 1 MB; shorten it");

    Place place = node->place;
    bool is_block = node->block_place.file != NULL;
    file->text = node->text;
    file->inline_place = (InlinePlace){is_block ? node->block_place : place, is_block};
    file->found =
        arena_adopt(reader->arena, place.line > 0 ? string_printf("%s:%d:%d", place.file, place.line, place.column)
                                                  : string_printf("%s: %s", place.file, field->key));
    return true;
}

static bool read_text_file(const FieldReader *reader, const Field *field, const Node *node, void *value)
{
    TextFile *file = value;
    Text text = {0};

    if (node->kind == NODE_MAP)
        return read_inline_text(reader, field, node, file);
    if (node->kind != NODE_SCALAR || node->text[0] == '\0')
        return field_fail_expected(reader, field, node, "the path of a GLSL file, or {text: ...}");
    if (strchr(node->text, '\n') != NULL)
        return FAIL_AT(reader->error, node->place,
                       "'%s' is the path of a file; for the GLSL itself, put `text: |` under it", field->key);

    file->path = node->text;
    file->found = assets_find_file(reader, node);
    if (file->found == NULL)
        return false;

    bool ok = text_file_read(file->found, MEGABYTE, &text, reader->error);
    file->text = arena_adopt(reader->arena, text_release(&text));
    if (!ok)
        error_locate(reader->error, node->place);
    return ok;
}

static void write_text_file(const FieldWriter *writer, const Field *field, const void *value)
{
    const TextFile *file = value;

    (void)field;
    if (file->path != NULL || writer->files != FILES_BY_PATH) {
        field_write_file(writer, file->path, hash_string(file->includes_hash, file->text));
        return;
    }
    text_append(writer->text, "{text: ");
    text_append_quoted(writer->text, file->text);
    text_append(writer->text, "}");
}

static const FieldType TYPE_GLSL = {
    "glsl",
    "the path of a GLSL file, from the scene file's folder; or `{text: ...}`, the text itself",
    "{\"type\": [\"string\", \"object\"], \"required\": [\"text\"], \"additionalProperties\": false, "
    "\"properties\": {\"text\": {\"type\": \"string\"}}}",
    sizeof(TextFile),
    read_text_file,
    write_text_file};

static bool read_strings(const FieldReader *reader, const Field *field, const Node *node, void *value)
{
    const char **strings = arena_allocate(reader->arena, node->count, sizeof *strings);

    if (node->kind != NODE_LIST)
        return field_fail_expected(reader, field, node, "a list, as in [lib]");
    memcpy(value, &(AnyList){strings, node->count}, sizeof(AnyList));
    for (const Node *item = node->first; item != NULL; item = item->next)
        if (!TYPE_STRING.read(reader, field, item, strings++))
            return false;
    return true;
}

/* They are folders. For hashing, moving one must change nothing. */
static void write_strings(const FieldWriter *writer, const Field *field, const void *value)
{
    Words words;

    (void)field;
    memcpy(&words, value, sizeof words);
    text_append(writer->text, "[");
    for (size_t i = 0; writer->files == FILES_BY_PATH && i < words.count; i++) {
        text_append(writer->text, i > 0 ? ", " : "");
        text_append_quoted(writer->text, words.items[i]);
    }
    text_append(writer->text, "]");
}

const FieldType TYPE_STRINGS = {"folders",
                                "a list of folders, from the scene file's own",
                                "{\"type\": \"array\", \"items\": {\"type\": \"string\"}}",
                                sizeof(AnyList),
                                read_strings,
                                write_strings};

static bool shader_finish(const FieldReader *reader, void *record)
{
    const Shader *shader = record;
    bool stray_vertex = shader->vertex_prelude.text != NULL && shader->vertex.text == NULL;

    if (stray_vertex || (shader->fragment_prelude.text != NULL && shader->fragment.text == NULL))
        return FAIL_AT(reader->error, shader->source->place, "a prelude goes before your own shader; add '%s'",
                       stray_vertex ? "vertex" : "fragment");
    if (shader->geometry.text != NULL && shader->vertex.text == NULL)
        return FAIL_AT(reader->error, node_place_of(shader->source, "geometry"),
                       "a geometry shader follows your own vertex shader; add 'vertex'");
    return shader_is_given(shader) ||
           FAIL_AT(reader->error, shader->source->place, "this shader needs 'vertex' or 'fragment'; add one or both");
}

const Table SHADER_TABLE = {
    .name = "shader",
    .help = "Your own shaders, unmodified, for an emitter or for a pass. See [Your own "
            "shaders](shaders.md).",
    .size = sizeof(Shader),
    .finish = shader_finish,
    .fields =
        (const Field[]){
            FIELD(Shader, dialect, TYPE_CHOICE,
                  "The engine that it was written for, which gives it declarations, a `main` and bindings.",
                  .initial = "none", .choices = DIALECT_NAMES),
            FIELD(Shader, vertex, TYPE_GLSL,
                  "The vertex shader. Default: the built-in one, which writes `v_uv` (not for points), a "
                  "premultiplied `v_color`, and any varying that is bound in `attributes`."),
            FIELD(Shader, geometry, TYPE_GLSL,
                  "The geometry shader. It takes points with `primitive: point`, and otherwise triangles."),
            FIELD(Shader, fragment, TYPE_GLSL,
                  "The fragment shader. Default: the dialect's; or the built-in one, which multiplies the sprite at "
                  "`v_uv` (or "
                  "`gl_PointCoord`) by `v_color`."),
            FIELD(Shader, vertex_prelude, TYPE_GLSL,
                  "What your engine puts before the vertex shader, such as its own declarations. It follows the "
                  "defines."),
            FIELD(Shader, fragment_prelude, TYPE_GLSL, "The same for the fragment shader."),
            FIELD(Shader, attributes, TYPE_ATTRIBUTES,
                  "What feeds each attribute; with no vertex shader, each varying."),
            FIELD(Shader, uniforms, TYPE_UNIFORMS, "What feeds each uniform."),
            FIELD(Shader, defines, TYPE_DEFINES, "Macros for your files, put after any `#version`."),
            FIELD(Shader, replace, TYPE_TEXTS, "Text that your build fills in, such as `${MAX_COLORS}`."),
            FIELD(Shader, include_paths, TYPE_STRINGS,
                  "Where `#include` looks, after the including file's own folder."),
            FIELD(Shader, version, TYPE_CHOICE,
                  "The GLSL of files with no `#version`. `auto` is another stage's, the dialect's, or ES 1.00.",
                  .initial = "auto", .choices = SHADER_VERSIONS),
            FIELD(Shader, full_precision, TYPE_BOOLEAN,
                  "Runs `mediump` and `lowp` at 32 bits, as a desktop does, and not at 16, as a phone does.",
                  .initial = "false"),
            FIELD(Shader, y_axis, TYPE_CHOICE,
                  "`up` puts (0, 0) at the bottom left of its textures, and of a pass's target. `auto` is the "
                  "dialect's, or `down`.",
                  .initial = "auto", .choices = Y_DIRECTIONS),
            FIELD(Shader, alpha, TYPE_CHOICE,
                  "What it reads and writes. `opaque` drops the alpha that it writes. `auto` is the dialect's, or "
                  "`premultiplied`.",
                  .initial = "auto", .choices = SHADER_ALPHAS),
            {0},
        },
};
