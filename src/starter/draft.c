#include "starter/draft.h"

#include "base/file.h"
#include "base/glsl.h"
#include "glsl/declarations.h"
#include "glsl/program.h"
#include "starter/viewer_buffers.h"

#include <ctype.h>
#include <string.h>

Entry *entries_find(const Entries *entries, const char *name)
{
    FOR_EACH (Entry, entry, entries)
        if (string_equal(entry->name, name))
            return entry;
    return NULL;
}

bool entries_add(Entries *entries, Entry entry, Arena *arena)
{
    if (entries_find(entries, entry.name) != NULL)
        return false;

    const char **choices = arena_allocate(arena, entry.choices.count + 1, sizeof *choices);
    for (size_t i = 0; i < entry.choices.count; i++)
        choices[i] = arena_string(arena, entry.choices.items[i]);
    entry.name = arena_string(arena, entry.name);
    entry.value = arena_string(arena, entry.value);
    entry.choices.items = choices;
    ARRAY_PUSH(entries, entry);
    return true;
}

void text_append_scalar(Text *text, const char *string)
{
    const char *end = string;

    while (isalnum((unsigned char)*end) || (*end != '\0' && strchr("_./", *end) != NULL) ||
           (*end == '-' && end > string))
        end++;
    if (*end == '\0' && end > string && !string_equal_in_any_case(string, "null"))
        text_append(text, string);
    else
        text_append_quoted(text, string);
}

void draft_set(Draft *draft, const char *key, const char *value, const char *remark)
{
    entries_add(&draft->settings, (Entry){key, AS_IT_IS, .remark = remark}, &draft->arena);
    entries_find(&draft->settings, key)->value = value;
}

char *draft_path(const Draft *draft, const char *path)
{
    const char *folder = draft->subject->folder;

    return path[0] == '/' && folder[0] != '/' ? string_copy(path)
           : string_equal(folder, ".")        ? string_copy(path)
                                              : file_path_from(folder, path);
}

static void append_path(Text *text, const Draft *draft, const char *path)
{
    char *written = draft_path(draft, path);

    text_append_scalar(text, written);
    free(written);
}

static void append_entries(Text *text, const char *key, const Entries *entries)
{
    bool has_key = false;

    FOR_EACH (const Entry, entry, entries) {
        bool is_first_choice = entry->choices.count == 0 || string_equal(entry->value, entry->choices.items[0]);

        if (string_equal(entry->value, AS_IT_IS))
            continue;
        if (!has_key)
            text_printf(text, "      %s:\n", key);
        has_key = true;
        text_append(text, "        ");
        text_append_scalar(text, entry->name);
        text_printf(text, ": %s  # %s\n", entry->value, is_first_choice ? entry->remark : A_GUESS);
    }
    FOR_EACH (const Entry, entry, entries)
        if (string_equal(entry->value, AS_IT_IS) && entry->choices.count == 0 && entry->remark != NULL)
            text_printf(text, "      # %s: %s\n", entry->name, entry->remark);
}

/* For a vertex shader alone: a fragment shader in which each of its varyings shows. Goldens depend on this text. */
static void append_fragment_for(Text *text, const char *vertex)
{
    static const char *const colors[] = {"vec3(%s)", "vec3(%s, 0.5)", "%s", "%s.xyz + 0.5 * %s.w"};
    Declarations declared = declarations_find(vertex);
    Text declarations = {0};
    Text sum = {0};

    FOR_EACH (const Declaration, varying, &declared) {
        size_t numbers = declaration_numbers(varying);

        if ((varying->kind != DECLARED_VARYING && varying->kind != DECLARED_OUT) || varying->is_array ||
            varying->is_flat || !glsl_mentions("float vec2 vec3 vec4", varying->type) ||
            declarations_named(&declared, varying->name) != varying || glsl_count_mentions(vertex, varying->name) < 2)
            continue;
        text_printf(&declarations, "varying %s %s; ", varying->type, varying->name);
        text_append(&sum, "sum = sum.yzx + ");
        for (const char *letter = colors[numbers - 1]; *letter != '\0'; letter += *letter == '%' ? 2 : 1)
            text_printf(&sum, "%.*s", *letter == '%' ? (int)strlen(varying->name) : 1,
                        *letter == '%' ? varying->name : letter);
        text_append(&sum, "; ");
    }
    text_printf(text,
                "      fragment: {text: \"#ifdef GL_ES\\nprecision highp float;\\n#endif\\n%svoid main() { vec3 sum = "
                "vec3(0.5); %sgl_FragColor = vec4(0.5 + 0.5 * sin(3.0 * sum), 1.0); }\"}\n",
                text_string(&declarations), text_string(&sum));
    text_free(&sum);
    text_free(&declarations);
    declarations_free(&declared);
}

/* The buffers' samplers come first. */
static void append_uniforms(Text *text, const Draft *draft, ViewerBuffers buffers)
{
    Entries uniforms = {0};
    Arena arena = {0};

    FOR_EACH (const ViewerBuffer, buffer, &buffers)
        ARRAY_PUSH(&uniforms, (Entry){buffer->sampler, arena_printf(&arena, "{buffer: %s}", buffer->sampler),
                                      .remark = arena_printf(&arena, "what %s draws", buffer->macro)});
    FOR_EACH (const Entry, entry, &draft->uniforms)
        if (buffers.count == 0 || entries_find(&uniforms, entry->name) == NULL)
            ARRAY_PUSH(&uniforms, *entry);
    append_entries(text, "uniforms", &uniforms);
    free(uniforms.items);
    arena_free(&arena);
}

/* Each is the subject again, with one more macro. */
static void append_buffer_passes(Text *text, const Draft *draft, ViewerBuffers buffers)
{
    FOR_EACH (const ViewerBuffer, buffer, &buffers) {
        text_printf(text, "  - {name: %s, stage: before, target: %s, shader: {<<: *subject, defines: {%s: \"\"",
                    buffer->macro, buffer->sampler, buffer->macro);
        FOR_EACH (const Entry, macro, &draft->defines)
            if (!string_equal(macro->value, AS_IT_IS) && !string_equal(macro->name, buffer->macro))
                text_printf(text, ", %s: %s", macro->name, macro->value);
        text_append(text, "}}}\n");
    }
    FOR_EACH (const ViewerBuffer, buffer, &buffers)
        text_printf(text, "%s  %s: {%s, keep: true}\n", buffer == buffers.items ? "buffers:\n" : "", buffer->sampler,
                    buffer->size);
}

static void append_shader(Text *text, const Draft *draft)
{
    const Subject *subject = draft->subject;
    Arena arena = {0};
    ViewerBuffers buffers =
        viewer_buffers_find(subject->use == USE_PASS ? subject->texts[FRAGMENT_STAGE] : NULL, &arena);

    text_append(text, buffers.count > 0 ? "    shader: &subject\n" : "    shader:\n");
    if (subject->dialect != NULL)
        text_printf(text, "      dialect: %s\n", subject->dialect->name);
    for (int stage = 0; stage < STAGE_COUNT; stage++) {
        if (subject->paths[stage] != NULL) {
            text_printf(text, "      %s: ", STAGE_NAMES[stage]);
            append_path(text, draft, subject->paths[stage]);
            text_append(text, "\n");
        }
    }
    if (draft->staging != STAGING_PRINTED && subject->paths[FRAGMENT_STAGE] == NULL &&
        (subject->dialect == NULL || subject->dialect->ending == NULL))
        append_fragment_for(
            text, subject->file_texts[subject->paths[GEOMETRY_STAGE] != NULL ? GEOMETRY_STAGE : VERTEX_STAGE]);
    FOR_EACH (const Entry, entry, &draft->settings)
        if (!string_equal(entry->value, AS_IT_IS))
            text_printf(text, "      %s: %s  # %s\n", entry->name, entry->value, entry->remark);
    for (size_t i = 0; i < subject->include_paths.count; i++) {
        text_append(text, i == 0 ? "      include_paths: [" : ", ");
        append_path(text, draft, subject->include_paths.items[i]);
        text_append(text, i + 1 == subject->include_paths.count ? "]\n" : "");
    }
    append_entries(text, "replace", &draft->replace);
    append_entries(text, "defines", &draft->defines);
    append_entries(text, "attributes", &draft->attributes);
    append_uniforms(text, draft, buffers);
    append_buffer_passes(text, draft, buffers);
    arena_free(&arena);
}

#define CAMERA(position) "camera: {type: perspective, position: " position ", target: [0, 0, 0], fov: 36.87}\n"
#define ONE_PARTICLE "emitters:\n  - name: subject\n    bursts: [{count: 1}]\n    life: scene\n    size: 2\n"
#define SHEET ONE_PARTICLE "    sprite: testcard\n    primitive: mesh\n    mesh: {shape: plane, segments: 64}\n"

static void append_scene(Text *text, const Draft *draft)
{
    static const char *const settings[] = {
        [USE_PASS] = "background_image: testcard\n",
        [USE_SPRITE] = CAMERA("[0, 0, 3]") ONE_PARTICLE "    sprite: testcard\n",
        [USE_BALL] = CAMERA("[0, 0, 4]") ONE_PARTICLE "    sprite: {texture: testcard2}\n"
                                                      "    primitive: mesh\n"
                                                      "    mesh: {shape: sphere, segments: 64}\n",
        [USE_SHEET] = CAMERA("[1.4, -1.2, 3.8]") SHEET,
        [USE_FLOOR] = CAMERA("[1.4, 2, 3.2]") SHEET "    facing: plane\n",
        [USE_POINTS] = "warmup: 2\n"
                       "camera: {type: perspective, position: [0, 0, 4], target: [0, 0, 0]}\n"
                       "emitters:\n"
                       "  - name: subject\n"
                       "    rate: 100\n"
                       "    life: 2\n"
                       "    direction: all\n"
                       "    speed: {min: 0.3, max: 0.8}\n"
                       "    size: {min: 0.1, max: 0.25}\n"
                       "    color: {palette: [orange, deepskyblue, white]}\n"
                       "    sprite: testcard\n"
                       "    primitive: point\n",
    };

    const Dialect *dialect = draft->subject->dialect;

    staging_write(text, draft->staging, dialect != NULL && dialect->is_wide ? FRAME_WIDE : FRAME_SQUARE,
                  dialect != NULL ? dialect->title : "GLSL");
    text_append(text, settings[draft->subject->use]);
}

char *draft_write(const Draft *draft)
{
    Text text = {0};

    append_scene(&text, draft);
    text_append(&text, draft->subject->use == USE_PASS ? "passes:\n  - name: subject\n" : "");
    append_shader(&text, draft);
    return text_release(&text);
}

char *draft_write_without_shader(const Draft *draft)
{
    Text text = {0};

    append_scene(&text, draft);
    text_append(&text, draft->subject->use == USE_PASS ? "emitters: [{}]\n" : "");
    return text_release(&text);
}

/* Loading. The user's keys are added as nodes, so that a message about one gives its place in the user's file. */

typedef struct {
    const Draft *draft;
    const Node *changes;
    bool is_generated; /* the user never sees the draft, so messages name the shader */
} Amendment;

static bool has_name(const Subject *subject, const char *key, const char *name)
{
    bool found =
        string_equal(key, "defines") || (subject->dialect != NULL && glsl_mentions(subject->dialect->text, name));

    for (int stage = 0; stage < STAGE_COUNT && !found; stage++)
        found = subject->texts[stage] != NULL &&
                (string_equal(key, "replace") ? strstr(subject->texts[stage], name) != NULL
                                              : glsl_mentions(subject->texts[stage], name));
    return found;
}

static bool is_control(const Draft *draft, const char *key, const char *name)
{
    return draft->container != NULL && string_equal(key, "uniforms") &&
           container_find_control(draft->container, name) != NULL;
}

static void put_copies(Arena *arena, Node *map, const Node *from)
{
    for (const Node *child = from != NULL ? from->first : NULL; child != NULL; child = child->next)
        node_put(map, child->key, node_copy(arena, child));
}

/* The maps of names are merged name by name. The subject has taken in the files of the stages and the folders. */
static void merge_keys(const Draft *draft, Arena *arena, Node *shader, GivenKeys given)
{
    const Subject *subject = draft->subject;

    for (const Node *child = given.map != NULL ? given.map->first : NULL; child != NULL; child = child->next) {
        const char *key = child->key;
        bool is_merged = child->kind == NODE_MAP && glsl_mentions("uniforms attributes defines replace", key);
        bool is_stray = draft->container != NULL && given.is_shared && node_get(given.map, "dialect") == NULL &&
                        glsl_mentions("version language vertex geometry fragment", key);

        for (int stage = 0; stage < STAGE_COUNT; stage++)
            is_stray |= subject->paths[stage] != NULL
                            ? string_equal(key, STAGE_NAMES[stage])
                            : given.is_shared && PRELUDE_KEYS[stage] != NULL && string_equal(key, PRELUDE_KEYS[stage]);
        if (is_stray || (string_equal(key, "include_paths") && child->kind == NODE_LIST && draft->container == NULL))
            continue;
        if (!is_merged || node_get(shader, key) == NULL)
            node_put(shader, key, is_merged ? node_create(arena, NODE_MAP, child->place) : node_copy(arena, child));
        for (const Node *entry = is_merged ? child->first : NULL; entry != NULL; entry = entry->next)
            if (!is_control(draft, key, entry->key) && (!given.is_shared || has_name(subject, key, entry->key)))
                node_put(node_get(shader, key), entry->key, node_copy(arena, entry));
    }
}

/* What a suite says of another dialect's shaders is not for a container. */
static bool is_for_others(const Draft *draft, GivenKeys given)
{
    const Node *dialect = node_get(given.map, "dialect");

    return draft->container != NULL && dialect != NULL && !string_equal(dialect->text, draft->subject->dialect->name);
}

static void amend_shader(const Amendment *amendment, Arena *arena, Node *shader)
{
    const Draft *draft = amendment->draft;
    const Subject *subject = draft->subject;
    const Node *undefined = node_get(amendment->changes, "undefine");

    for (int stage = 0; stage < STAGE_COUNT; stage++) /* YAML cannot hold a name that is not UTF-8 */
        if (subject->paths[stage] != NULL && node_get(shader, STAGE_NAMES[stage]) != NULL)
            node_get(shader, STAGE_NAMES[stage])->text = arena_adopt(arena, draft_path(draft, subject->paths[stage]));
    FOR_EACH (const GivenKeys, given, &subject->options.given)
        if (!is_for_others(draft, *given))
            merge_keys(draft, arena, shader, *given);
    merge_keys(draft, arena, shader, (GivenKeys){node_get(amendment->changes, "shader"), true});

    Node *defines = node_get(shader, "defines");
    if (defines != NULL && undefined != NULL)
        node_replace(defines, node_get(defines, undefined->text), NULL);
}

/* A container's controls are its scene's parameters, and a picture's holds just the path. */
static void set_controls(const Draft *draft, Arena *arena, Node *root, const Node *keys)
{
    const Node *uniforms = node_get(keys, "uniforms");

    for (const Node *value = uniforms != NULL ? uniforms->first : NULL; value != NULL; value = value->next)
        if (is_control(draft, "uniforms", value->key))
            node_put(node_get(root, "params"), value->key,
                     node_copy(arena, node_get(value, "texture") != NULL ? node_get(value, "texture") : value));
}

static void amend(const void *context, Arena *arena, Node *root)
{
    const Amendment *amendment = context;
    const Draft *draft = amendment->draft;
    const Subject *subject = draft->subject;
    const Node *holders = node_get(root, subject->use == USE_PASS ? "passes" : "emitters");

    if (amendment->is_generated && draft->container == NULL)
        node_set_place(root, (Place){.file = subject->options.files.items[0]});
    FOR_EACH (const GivenKeys, given, &subject->options.given)
        set_controls(draft, arena, root, given->map);
    set_controls(draft, arena, root, node_get(amendment->changes, "shader"));

    /* A manifest's guesses may have been edited into anything. A container's own passes are those with its dialect. */
    for (Node *holder = holders != NULL ? holders->first : NULL; holder != NULL; holder = holder->next) {
        Node *shader = node_get(holder, "shader");

        if (shader == NULL || (draft->container != NULL && node_get(shader, "dialect") == NULL))
            continue;
        amend_shader(amendment, arena, shader);
        put_copies(arena, holder, node_get(amendment->changes, "emitter"));
    }
    if (root->kind == NODE_MAP)
        put_copies(arena, root, node_get(amendment->changes, "scene"));
}

const Scene *draft_load(const Draft *draft, const Node *changes, SceneOptions options, Error *error)
{
    const Subject *subject = draft->subject;
    const Amendment amendment = {draft, changes, draft->staging != STAGING_PRINTED};

    options.amend = amend;
    options.amend_context = &amendment;
    if (draft->container != NULL)
        return container_load(draft->container, draft->staging, options, error);

    char *text = draft_write(draft);
    StringList warnings = {0};
    viewer_buffers_warn(subject->texts[FRAGMENT_STAGE], subject->options.files.items[0], &warnings);
    options.generated = amendment.is_generated;
    options.warnings = &warnings;

    const Scene *scene = scene_parse(text, subject->options.scene_path, &options, error);
    string_list_free(&warnings);
    free(text);
    return scene;
}

const Shader *draft_shader(const Scene *scene)
{
    return scene->pipeline.passes.count > 0 ? &scene->pipeline.passes.items[0].shader
                                            : &scene->emitters.items[0].shader;
}

void draft_free(Draft *draft)
{
    free(draft->settings.items);
    free(draft->attributes.items);
    free(draft->uniforms.items);
    free(draft->defines.items);
    free(draft->replace.items);
    arena_free(&draft->arena);
}
