/* The keys of a user's shader, and the field types that only they use. */
#include "base/encoding.h"
#include "base/file.h"
#include "base/hash.h"
#include "scene/assets.h"
#include "scene/color_names.h"
#include "scene/rules.h"
#include "scene/tables.h"

#include <ctype.h>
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
        field_write_file(writer, file->path, hash_string(0, file->text));
        return;
    }
    text_append(writer->text, "{text: ");
    text_append_quoted(writer->text, file->text);
    text_append(writer->text, "}");
}

static const FieldType TYPE_GLSL = {
    "glsl",
    "the path of a GLSL ES 1.00 file, from the scene file's folder; or `{text: ...}`, the text itself",
    "{\"type\": [\"string\", \"object\"], \"required\": [\"text\"], \"additionalProperties\": false, "
    "\"properties\": {\"text\": {\"type\": \"string\"}}}",
    sizeof(TextFile),
    read_text_file,
    write_text_file};

static bool extra_texture_finish(const FieldReader *reader, void *record)
{
    const ExtraTexture *extra = record;

    if ((extra->texture.image != NULL) == (extra->buffer != NULL))
        return FAIL_AT(reader->error, extra->source->place,
                       "this extra_texture needs 'texture' or 'buffer'; give one of the two");
    if (extra->buffer == NULL)
        return assets_check_texture(reader, extra->texture.image, node_place_of(extra->source, "texture"));
    return rules_refuse_keys(extra->source, KEYS("filter", "wrap", "premultiply"),
                             "is for a 'texture'; a buffer has its 'filter' and 'wrap' under 'buffers'", reader->error);
}

const Table EXTRA_TEXTURE_TABLE = {
    .name = "extra_texture",
    .help = "A further texture or a buffer, as the value of a sampler in `uniforms`.",
    .size = sizeof(ExtraTexture),
    .finish = extra_texture_finish,
    .fields =
        (const Field[]){
            FIELD(ExtraTexture, texture, TYPE_IMAGE, "The file. (0, 0) is its top left."),
            FIELD(ExtraTexture, buffer, TYPE_STRING, "The name of a [buffer](#buffer), in place of a file."),
            FIELD(ExtraTexture, filter, TYPE_CHOICE, "How it is read between texels.", .initial = "linear",
                  CHOICES("linear", "nearest")),
            FIELD(ExtraTexture, wrap, TYPE_CHOICE, "How it is read past its edges.", .initial = "clamp",
                  CHOICES("clamp", "repeat", "mirror")),
            FIELD(ExtraTexture, premultiply, TYPE_BOOLEAN,
                  "Multiplies its colour by its alpha; otherwise it is data, as stored.", .initial = "false"),
            {0},
        },
};

static const FieldType TYPE_ATTRIBUTES, TYPE_UNIFORMS, TYPE_DEFINES;

static bool read_term(const FieldReader *reader, const Source *sources, const Binding *binding, const Node *node,
                      Term *term)
{
    term->source = source_find(sources, node->text);
    term->number = string_equal(node->text, "true");
    if (term->source != NULL || term->number != 0 || string_equal(node->text, "false") ||
        string_to_number(node->text, &term->number))
        return true;

    bool may_be_buffer = sources == UNIFORM_SOURCE_TABLE && node->key != NULL;
    ARRAY(const char *) names = {0};
    int unused = 0;
    for (; sources->name != NULL; sources++)
        ARRAY_PUSH(&names, sources->name);
    ARRAY_PUSH(&names, NULL);
    field_read_word(reader, &(Field){.key = binding->name}, node, names.items, &unused);
    free(names.items);
    if (may_be_buffer && strstr(reader->error->message, "did you mean") == NULL)
        error_append(reader->error, "; a buffer is read as {buffer: %s}", node->text);
    return false;
}

static bool read_terms(const FieldReader *reader, const Source *sources, const Node *node, Binding *binding)
{
    bool is_color =
        node->text[0] == '#' || (source_find(sources, node->text) == NULL && color_name_find(node->text) != NULL);
    size_t count = node->kind == NODE_LIST ? node->count : is_color ? 4 : 1;
    Term *terms = arena_allocate(reader->arena, count, sizeof *terms);
    const Node *item = node->kind == NODE_LIST ? node->first : node;
    Color color;

    binding->terms.items = terms;
    binding->terms.count = count;
    if (is_color && !TYPE_COLOR.read(reader, &(Field){.key = binding->name}, node, &color))
        return false;
    for (size_t i = 0; i < count; i++) {
        if (is_color)
            terms[i].number = color.channels[i];
        else if (read_term(reader, sources, binding, item, &terms[i]))
            item = item->next;
        else
            return false;
    }
    return count > 0 ||
           field_fail_expected(reader, &(Field){.key = binding->name}, node, "a source, a number or a list of them");
}

static bool is_identifier(const char *name)
{
    size_t length = 0;

    while (isalpha((unsigned char)name[length]) || name[length] == '_' ||
           (length > 0 && isdigit((unsigned char)name[length])))
        length++;
    return length > 0 && name[length] == '\0';
}

static bool read_binding(const FieldReader *reader, const Field *field, const Node *node, Binding *binding)
{
    *binding = (Binding){.name = node->key, .place = node->place};
    if (field->type == &TYPE_UNIFORMS && node->kind == NODE_MAP)
        return record_read(reader, &EXTRA_TEXTURE_TABLE, node, &binding->extra);
    if (field->type != &TYPE_DEFINES)
        return read_terms(reader, field->type == &TYPE_UNIFORMS ? UNIFORM_SOURCE_TABLE : ATTRIBUTE_SOURCE_TABLE, node,
                          binding);

    binding->text = node->text;
    if (!is_identifier(node->key))
        return FAIL_AT(reader->error, node->key_place, "'%s' cannot name a define; use letters, digits and underscores",
                       node->key);
    return (node->kind <= NODE_SCALAR && strpbrk(node->text, "\n\r") == NULL) ||
           field_fail_expected(reader, &(Field){.key = node->key}, node, "one line of GLSL, or nothing");
}

static int compare_bindings(const void *a, const void *b)
{
    return strcmp(((const Binding *)a)->name, ((const Binding *)b)->name);
}

static bool read_bindings(const FieldReader *reader, const Field *field, const Node *node, void *value)
{
    if (node->kind != NODE_MAP)
        return field_fail_expected(reader, field, node, "a map from the shader's names to their values");

    Binding *bindings = arena_allocate(reader->arena, node->count, sizeof *bindings);
    Binding *next = bindings;
    *(Bindings *)value = (Bindings){bindings, node->count};
    for (const Node *child = node->first; child != NULL; child = child->next)
        if (!read_binding(reader, field, child, next++))
            return false;
    qsort(bindings, node->count, sizeof *bindings, compare_bindings);
    return true;
}

static void write_binding(const FieldWriter *writer, const Binding *binding)
{
    if (binding->text != NULL) {
        text_append_quoted(writer->text, binding->text);
        return;
    }
    if (binding_is_texture(binding)) {
        record_write_inline(writer, &EXTRA_TEXTURE_TABLE, &binding->extra);
        return;
    }
    for (size_t i = 0; i < binding->terms.count; i++) {
        const Term *term = &binding->terms.items[i];

        text_append(writer->text, i > 0 ? ", " : "[");
        if (term->source != NULL)
            text_append(writer->text, term->source->name);
        else
            text_append_number(writer->text, term->number);
    }
    text_append(writer->text, "]");
}

static void write_bindings(const FieldWriter *writer, const Field *field, const void *value)
{
    const Bindings *bindings = value;

    (void)field;
    text_append(writer->text, "{");
    for (size_t i = 0; i < bindings->count; i++) {
        text_append(writer->text, i > 0 ? ", " : "");
        text_append_quoted(writer->text, bindings->items[i].name);
        text_append(writer->text, ": ");
        write_binding(writer, &bindings->items[i]);
    }
    text_append(writer->text, "}");
}

static const FieldType TYPE_ATTRIBUTES = {"attributes",
                                          "a map from each attribute's name to a [source](#attribute-sources), a "
                                          "number, or a list of them in a row: `{a_times: [age, life, 0]}`",
                                          "{\"type\": \"object\"}",
                                          sizeof(Bindings),
                                          read_bindings,
                                          write_bindings};
static const FieldType TYPE_UNIFORMS = {"uniforms",
                                        "a map from each uniform's name to a [source](#uniform-sources), a number, a "
                                        "colour as `\"#ff9933\"` or by name, a list of "
                                        "numbers and sources, or an [extra_texture](#extra_texture)",
                                        "{\"type\": \"object\"}",
                                        sizeof(Bindings),
                                        read_bindings,
                                        write_bindings};
static const FieldType TYPE_DEFINES = {"defines",
                                       "a map from each macro's name to its text, or to nothing",
                                       "{\"type\": \"object\"}",
                                       sizeof(Bindings),
                                       read_bindings,
                                       write_bindings};

static bool shader_finish(const FieldReader *reader, void *record)
{
    const Shader *shader = record;
    bool stray_vertex = shader->vertex_prelude.text != NULL && shader->vertex.text == NULL;

    if (stray_vertex || (shader->fragment_prelude.text != NULL && shader->fragment.text == NULL))
        return FAIL_AT(reader->error, shader->source->place, "a prelude goes before your own shader; add '%s'",
                       stray_vertex ? "vertex" : "fragment");
    return shader_is_given(shader) ||
           FAIL_AT(reader->error, shader->source->place, "this shader needs 'vertex' or 'fragment'; add one or both");
}

const Table SHADER_TABLE = {
    .name = "shader",
    .help = "Your own shaders, unmodified, for quads, points and streaks, or for a pass. See [Your own "
            "shaders](shaders.md).",
    .size = sizeof(Shader),
    .finish = shader_finish,
    .fields =
        (const Field[]){
            FIELD(Shader, vertex, TYPE_GLSL,
                  "The vertex shader. Default: the built-in one, which writes `v_uv` (not for points) and a "
                  "premultiplied `v_color`."),
            FIELD(Shader, fragment, TYPE_GLSL,
                  "The fragment shader. Default: the built-in one, which multiplies the sprite at `v_uv` (or "
                  "`gl_PointCoord`) by `v_color`."),
            FIELD(Shader, vertex_prelude, TYPE_GLSL,
                  "What your engine puts before the vertex shader, such as its own declarations. It follows the "
                  "defines."),
            FIELD(Shader, fragment_prelude, TYPE_GLSL, "The same for the fragment shader."),
            FIELD(Shader, attributes, TYPE_ATTRIBUTES, "What feeds each attribute."),
            FIELD(Shader, uniforms, TYPE_UNIFORMS, "What feeds each uniform."),
            FIELD(Shader, defines, TYPE_DEFINES, "Macros for your files, put after any `#version`."),
            {0},
        },
};
