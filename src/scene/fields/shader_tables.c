/* The keys of a scene's own shader. First come the field types that bind its names. */
#include "base/encoding.h"
#include "base/file.h"
#include "base/hash.h"
#include "base/pasted.h"
#include "image/testcard.h"
#include "scene/fields/assets.h"
#include "scene/fields/color_types.h"
#include "scene/fields/dialect.h"
#include "scene/fields/tables.h"
#include "scene/rules/rules.h"

#include <string.h>

static bool extra_texture_finish(const FieldReader *reader, void *record)
{
    const ExtraTexture *extra = record;

    if ((extra->texture.image != NULL) == (extra->buffer != NULL))
        return FAIL_AT(reader->error, extra->source->place,
                       "this extra_texture needs 'texture' or 'buffer'; give one of the two");
    if (extra->buffer == NULL)
        return assets_check_texture(reader, extra->texture.image, node_place_of(extra->source, "texture"));
    return rules_refuse_keys(extra->source, KEYS("type", "flip", "premultiply"),
                             "is for a 'texture'; a buffer is read as it was written", reader->error);
}

const Table EXTRA_TEXTURE_TABLE = {
    .name = "extra_texture",
    .help = "A further texture or a buffer, as the value of a sampler in `uniforms`.",
    .size = sizeof(ExtraTexture),
    .finish = extra_texture_finish,
    .fields =
        (const Field[]){
            FIELD(ExtraTexture, texture, TYPE_IMAGE,
                  "The file, or a [test card](shaders.md#test-cards). (0, 0) is its top left."),
            FIELD(ExtraTexture, buffer, TYPE_STRING,
                  "The name of a [buffer](#buffer), or `picture`, in place of a file."),
            FIELD(ExtraTexture, type, TYPE_CHOICE,
                  "What the file holds; see [cube maps and 3D textures](shaders.md#cube-maps-and-3d-textures). `auto` "
                  "goes by the sampler, so it is needed only where a dialect declares that.",
                  .initial = "auto", .choices = TEXTURE_TYPES),
            FIELD(ExtraTexture, filter, TYPE_CHOICE,
                  "How it is read between texels. For this key and the next two, a buffer's own or else the dialect's "
                  "comes before the default.",
                  .initial = "linear", .choices = FILTERS),
            FIELD(ExtraTexture, wrap, TYPE_CHOICE, "How it is read past its edges. `border` is transparent black.",
                  .initial = "clamp", .choices = WRAPS),
            FIELD(ExtraTexture, mipmaps, TYPE_BOOLEAN,
                  "It has smaller copies of itself, down to one texel. A buffer's are made each time that it is read.",
                  .initial = "false"),
            FIELD(ExtraTexture, flip, TYPE_BOOLEAN, "Turns the file the other way up.", .initial = "false"),
            FIELD(ExtraTexture, premultiply, TYPE_BOOLEAN,
                  "Multiplies its colour by its alpha; otherwise it is data, as stored. It is on by default in a "
                  "dialect whose `alpha` is premultiplied.",
                  .initial = "false"),
            {0},
        },
};

static bool is_identifier(const char *name)
{
    size_t length = parameter_name_length(name);

    return length > 0 && name[length] == '\0';
}

typedef ARRAY(Term) Terms;
typedef ARRAY(Binding) BindingList;

static Node *copy_node(Arena *arena, const Node *node)
{
    Node *copy = memcpy(node_create(arena, node->kind, node->place), node, sizeof *node);

    copy->next = NULL;
    return copy;
}

/* The track with only one number of each key's vector. */
static bool pick_from_track(const FieldReader *reader, const Node *track, size_t index, size_t numbers, Node **picked)
{
    Node *keys = node_create(reader->arena, NODE_LIST, track->place);

    *picked = node_create(reader->arena, NODE_MAP, track->place);
    for (const Node *child = track->first; child != NULL; child = child->next)
        node_put(*picked, child->key, copy_node(reader->arena, child));
    for (const Node *pair = node_get(track, "keys")->first; pair != NULL; pair = pair->next) {
        if (pair->count != 2 || pair->last->kind != NODE_LIST || pair->last->count != numbers)
            return FAIL_AT(reader->error, pair->place,
                           "the track's first key has %zu numbers; give this one as many, as [time, [...]]", numbers);

        const Node *value = pair->last->first;
        Node *key = node_create(reader->arena, NODE_LIST, pair->place);
        for (size_t i = 0; i < index; i++)
            value = value->next;
        node_append(key, copy_node(reader->arena, pair->first));
        node_append(key, copy_node(reader->arena, value));
        node_append(keys, key);
    }
    node_put(*picked, "keys", keys);
    return true;
}

/* A track of vectors is a track for each of their numbers. */
static bool read_track(const FieldReader *reader, const char *owner, const Node *node, Terms *terms)
{
    const Node *keys = node_get(node, "keys");
    const Node *first = keys != NULL && keys->first != NULL ? keys->first->last : NULL;
    size_t numbers = first != NULL && first->kind == NODE_LIST ? first->count : 0;

    for (size_t i = 0; i == 0 || i < numbers; i++) {
        Curve *track = arena_allocate(reader->arena, 1, sizeof *track);
        Node *picked = NULL;

        if ((numbers > 0 && !pick_from_track(reader, node, i, numbers, &picked)) ||
            !TYPE_NUMBER_TRACK.read(reader, &(Field){.key = owner, .type = &TYPE_NUMBER_TRACK},
                                    picked != NULL ? picked : node, track))
            return false;
        ARRAY_PUSH(terms, (Term){.formula = formula_of_track(reader->arena, track)});
    }
    return true;
}

/* `name` is in the formula that `node` holds. */
static bool fail_unknown_source(const FieldReader *reader, bool is_attribute, const char *owner, const Node *node,
                                const char *name)
{
    ARRAY(const char *) names = {0};
    int unused = 0;

    if (!is_attribute && source_find(ATTRIBUTE_SOURCE_TABLE, name) != NULL)
        return FAIL_AT(reader->error, node->place,
                       "'%s' belongs to a particle, so it cannot feed the uniform '%s'; declare a varying, and bind "
                       "that under 'attributes'",
                       name, owner);
    for (const Source *source = is_attribute ? ATTRIBUTE_SOURCE_TABLE : UNIFORM_SOURCE_TABLE; source->name != NULL;
         source++)
        ARRAY_PUSH(&names, source->name);
    ARRAY_PUSH(&names, NULL);
    field_read_word(reader, &(Field){.key = owner}, &(Node){.kind = NODE_SCALAR, .place = node->place, .text = name},
                    names.items, &unused);
    free(names.items);
    if (!is_attribute && node->key != NULL && is_identifier(node->text))
        error_append(reader->error, "; a buffer is read as {buffer: %s}", node->text);
    return false;
}

static bool read_size_of(const FieldReader *reader, bool is_attribute, const Node *node, Terms *terms)
{
    const Node *sampler = node_get(node, "size_of");

    if (is_attribute)
        return FAIL_AT(reader->error, node->place, "'size_of' feeds only a uniform; declare one for it");
    if (sampler->kind != NODE_SCALAR)
        return field_fail_expected(reader, &(Field){.key = "size_of"}, sampler, "the name of a sampler");
    ARRAY_PUSH(terms, (Term){.size_of = sampler->text});
    return expect_keys(node, "size_of", KEYS("size_of"), reader->error);
}

static bool read_term(const FieldReader *reader, bool is_attribute, const char *owner, const Node *node, Terms *terms)
{
    Term term = {source_find(is_attribute ? ATTRIBUTE_SOURCE_TABLE : UNIFORM_SOURCE_TABLE, node->text),
                 .number = string_equal(node->text, "true")};

    if (node->kind == NODE_MAP)
        return node_get(node, "size_of") != NULL ? read_size_of(reader, is_attribute, node, terms)
                                                 : read_track(reader, owner, node, terms);
    if (node->kind != NODE_SCALAR)
        return field_fail_expected(reader, &(Field){.key = owner}, node, "a source, a number or a list of them");
    if (term.source == NULL && term.number == 0 && !string_equal(node->text, "false") &&
        !string_to_number(node->text, &term.number)) {
        const char *text = node_arithmetic(node);
        ParsedFormula parsed = formula_parse(reader->arena, text, is_attribute ? attribute_variable : uniform_variable);

        if (parsed.unknown_name != NULL)
            return fail_unknown_source(reader, is_attribute, owner, node, parsed.unknown_name);
        if (parsed.mistake != NULL)
            return FAIL_AT(reader->error, node->place, "'%s' cannot be '%s': %s", owner, text, parsed.mistake);
        term.formula = parsed.formula;
    }
    ARRAY_PUSH(terms, term);
    return true;
}

static bool read_color(const FieldReader *reader, const char *owner, const Node *node, Terms *terms)
{
    Color color;

    if (!TYPE_COLOR.read(reader, &(Field){.key = owner}, node, &color))
        return false;
    for (size_t i = 0; i < COUNT_OF(color.channels); i++)
        ARRAY_PUSH(terms, (Term){.number = color.channels[i]});
    return true;
}

static bool read_terms(const FieldReader *reader, bool is_attribute, const Node *node, Binding *binding)
{
    Terms terms = {0};
    bool ok = true;

    if (node->text[0] == '#' || color_name_find(node->text) != NULL)
        ok = read_color(reader, binding->name, node, &terms);
    else if (node->kind != NODE_LIST || node->count == 0)
        ok = read_term(reader, is_attribute, binding->name, node, &terms);
    for (const Node *item = node->kind == NODE_LIST ? node->first : NULL; ok && item != NULL; item = item->next)
        ok = read_term(reader, is_attribute, binding->name, item, &terms);
    binding->terms.items = arena_adopt(reader->arena, terms.items);
    binding->terms.count = terms.count;
    return ok;
}

static bool is_texture(const Node *node)
{
    return node->kind == NODE_MAP ? node_get(node, "keys") == NULL && node_get(node, "size_of") == NULL
                                  : testcard_is_named(node->text);
}

static bool read_uniform(const FieldReader *reader, const char *name, const Node *node, BindingList *bindings)
{
    Binding binding = {.name = name, .place = node->place};

    if (node->kind == NODE_SCALAR && is_texture(node)) {
        Node *map = node_create(reader->arena, NODE_MAP, node->place);

        node_put(map, "texture", copy_node(reader->arena, node));
        node = map;
    }

    bool ok = is_texture(node) ? record_read(reader, &EXTRA_TEXTURE_TABLE, node, &binding.extra)
                               : read_terms(reader, false, node, &binding);
    binding.is_premultiplied = binding.extra.premultiply;
    ARRAY_PUSH(bindings, binding);
    return ok;
}

/* A list of textures is a binding for each element of a sampler array. */
static bool read_uniform_or_array(const FieldReader *reader, const Node *node, BindingList *bindings)
{
    const Node *item = node->kind == NODE_LIST ? node->first : NULL;

    while (item != NULL && !is_texture(item))
        item = item->next;
    if (item == NULL)
        return read_uniform(reader, node->key, node, bindings);

    size_t index = 0;
    for (item = node->first; item != NULL; item = item->next)
        if (!read_uniform(reader, arena_adopt(reader->arena, string_printf("%s[%zu]", node->key, index++)), item,
                          bindings))
            return false;
    return true;
}

static bool check_define(const FieldReader *reader, const Node *node)
{
    if (!is_identifier(node->key))
        return FAIL_AT(reader->error, node->key_place, "'%s' cannot name a define; use letters, digits and underscores",
                       node->key);
    return (node->kind <= NODE_SCALAR && strpbrk(node->text, "\n\r") == NULL) ||
           field_fail_expected(reader, &(Field){.key = node->key}, node, "one line of GLSL, or nothing");
}

static bool check_text(const FieldReader *reader, const Node *node)
{
    if (node->key[0] == '\0' || strpbrk(node->key, "\n\r") != NULL)
        return FAIL_AT(reader->error, node->key_place, "the text to replace must be some part of one line; shorten it");
    return node->kind <= NODE_SCALAR ||
           field_fail_expected(reader, &(Field){.key = node->key}, node, "GLSL, or nothing");
}

static bool read_binding(const FieldReader *reader, const FieldType *type, const Node *node, BindingList *bindings)
{
    Binding binding = {.name = node->key, .place = node->place};
    bool ok = true;

    if (type == &TYPE_UNIFORMS)
        return read_uniform_or_array(reader, node, bindings);
    if (type == &TYPE_ATTRIBUTES) {
        ok = read_terms(reader, true, node, &binding);
    } else {
        const char *pasted = NULL; /* the shader's text is mended in the same way, with a warning */

        binding.name = arena_adopt(reader->arena, pasted_mend(node->key, &pasted));
        binding.name = binding.name[0] != '\0' ? binding.name : node->key;
        binding.text = node_arithmetic(node);
        ok = (type == &TYPE_DEFINES ? check_define : check_text)(reader, node);
    }
    ARRAY_PUSH(bindings, binding);
    return ok;
}

static bool read_bindings(const FieldReader *reader, const Field *field, const Node *node, void *value)
{
    BindingList bindings = {0};
    bool ok = node->kind == NODE_MAP ||
              field_fail_expected(reader, field, node, "a map from the shader's names to their values");

    ARRAY_RESERVE(&bindings, 1);
    for (const Node *child = node->first; ok && child != NULL; child = child->next)
        ok = read_binding(reader, field->type, child, &bindings);
    bindings_sort(bindings.items, bindings.count);
    *(Bindings *)value = (Bindings){arena_adopt(reader->arena, bindings.items), bindings.count};
    return ok;
}

static void write_term(const FieldWriter *writer, const Term *term)
{
    const Formula *formula = term->formula;
    const Curve *track = formula_track(formula);

    if (track != NULL) {
        bool is_bare = track->count > 1 && !curve_has_options(track);

        text_append(writer->text, is_bare ? "{keys: " : "");
        TYPE_NUMBER_TRACK.write(writer, &(Field){.type = &TYPE_NUMBER_TRACK}, track);
        text_append(writer->text, is_bare ? "}" : "");
    } else if (term->size_of != NULL) {
        text_append(writer->text, "{size_of: ");
        text_append_quoted(writer->text, term->size_of);
        text_append(writer->text, "}");
    } else if (formula != NULL) {
        text_append_quoted(writer->text, formula->text);
    } else if (term->source != NULL) {
        text_append(writer->text, term->source->name);
    } else {
        text_append_number(writer->text, term->number);
    }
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
    FOR_EACH (const Term, term, &binding->terms) {
        text_append(writer->text, term > binding->terms.items ? ", " : "[");
        write_term(writer, term);
    }
    text_append(writer->text, "]");
}

static void write_bindings(const FieldWriter *writer, const Field *field, const void *value)
{
    const char *before = "";

    (void)field;
    text_append(writer->text, "{");
    FOR_EACH (const Binding, binding, (const Bindings *)value) {
        if (binding->is_dialects)
            continue;
        text_append(writer->text, before);
        text_append_quoted(writer->text, binding->name);
        text_append(writer->text, ": ");
        write_binding(writer, binding);
        before = ", ";
    }
    text_append(writer->text, "}");
}

#define BINDINGS_TYPE(name, help)                                                                                      \
    {                                                                                                                  \
        name, help, "{\"type\": \"object\"}", sizeof(Bindings), read_bindings, write_bindings                          \
    }

const FieldType TYPE_ATTRIBUTES = BINDINGS_TYPE(
    "attributes",
    "a map from each attribute's or varying's name to a [source](#attribute-sources), a number, a [formula or "
    "track](shaders.md#binding-names), or a list of them in a row: `{a_times: [age, 1 - life_fraction, 0]}`");
const FieldType TYPE_UNIFORMS = BINDINGS_TYPE(
    "uniforms",
    "a map from each uniform's name to a [source](#uniform-sources), a number, a [formula or "
    "track](shaders.md#binding-names), `{size_of: SAMPLER}`, a list of those, a colour as `\"#ff9933\"` or by "
    "name, a test card, an [extra_texture](#extra_texture), or a list of textures");
const FieldType TYPE_DEFINES = BINDINGS_TYPE("defines", "a map from each macro's name to its text, or to nothing");
const FieldType TYPE_TEXTS = BINDINGS_TYPE("replacements", "a map from each piece of text to what takes its place");

/* The keys of a user's shader, and the field types that only they use. */

static bool read_inline_text(const FieldReader *reader, const Field *field, const Node *map, TextFile *file)
{
    const Node *node = node_get(map, "text");

    if (!expect_keys(map, field->key, (const char *const[]){"text", NULL}, reader->error))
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
        field_write_file(writer, words.items[i], 0);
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
            FIELD(Shader, language, TYPE_CHOICE,
                  "What its files are written in: `vulkan` is Vulkan's GLSL. `auto` goes by the dialect, the extension "
                  "and the text. See [Other languages](languages.md).",
                  .initial = "auto", .choices = LANGUAGES),
            FIELD(Shader, vertex_entry, TYPE_STRING,
                  "The function that is the vertex stage, in a language that lets it have any name. Default: it is "
                  "found from the text."),
            FIELD(Shader, fragment_entry, TYPE_STRING, "The same for the fragment stage."),
            FIELD(Shader, full_precision, TYPE_BOOLEAN,
                  "Runs `mediump` and `lowp` at 32 bits, as a desktop does, and not at 16, as a phone does.",
                  .initial = "false"),
            FIELD(Shader, instances, TYPE_INTEGER,
                  "How many times it is all drawn, with `gl_InstanceID` counting from 0.", .initial = "1",
                  BETWEEN(1, LIMIT_INSTANCES)),
            FIELD(Shader, output, TYPE_INTEGER,
                  "The location of the colour output that is drawn, if it has several. `test` compares them all.",
                  .initial = "0", BETWEEN(0, LIMIT_OUTPUTS - 1)),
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
