/* The Interactive Shader Format: a fragment shader whose first comment is JSON that declares its inputs and passes.
 * This follows version 2.0 of the specification, and the keys of version 1. Where that is silent, it follows the
 * reference library, VVISF-GL. */
#include "base/file.h"
#include "base/glsl.h"
#include "base/path.h"
#include "document/expect.h"
#include "image/testcard.h"
#include "import/containers/isf_size.h"
#include "scene/rules/rules.h"

#include <string.h>

/* An input, an imported file or a pass's target. */
typedef struct {
    const char *name;
    Place place;
    const char *texture; /* of one that is a file or a test card: a path in the scene, or a $control */
    bool is_cube;
    bool fills_frame;           /* it is a filter's input, which a host gives at the frame's size */
    const Node *width, *height; /* of a target; NULL for the frame's */
    bool is_target, is_kept, is_float;
} IsfImage;

typedef struct {
    Code code, vertex_code;
    const Node *passes; /* NULL if it has just one */
    LIST_OF(IsfImage) images;
    const char *declarations;
} Isf;

typedef struct {
    Container *container;
    ARRAY(IsfImage) images;
    Text declarations;
    bool has_main_input; /* by its usual name; otherwise the first picture is the main one */
    Error *error;
} IsfReader;

/* Its first block comment, if no code comes before that. */
static const char *find_json(const char *text)
{
    text += strspn(text, " \t\n");
    while (string_starts_with(text, "//")) {
        text = glsl_past_comment(text);
        text += strspn(text, " \t\n");
    }
    return string_starts_with(text, "/*") && text[2 + strspn(text + 2, "* \t\n")] == '{' ? text + 2 : NULL;
}

/* Other tools put JSON there too, but their shaders declare their own uniforms. */
static bool isf_recognizes(const char *path, const char *text)
{
    bool has_names = false;

    if (path_has_extension(path, ".isf") || find_json(text) == NULL)
        return path_has_extension(path, ".isf");
    for (const char *const *name = KEYS("RENDERSIZE", "TIME", "TIMEDELTA", "FRAMEINDEX", "PASSINDEX", "DATE",
                                        "isf_FragNormCoord", "vv_FragNormCoord");
         *name != NULL; name++)
        has_names = has_names || glsl_mentions(text, *name);
    return string_contains(text, "\"INPUTS\"") || string_contains(text, "\"ISFVSN\"") ||
           ((has_names || string_contains(text, "IMG_")) && !glsl_mentions(text, "uniform"));
}

static const Node *parse_json(Container *container, const char *text, Error *error)
{
    const char *path = container->options.path;
    const char *start = find_json(text);
    const char *end = start != NULL ? strstr(start, "*/") : NULL;

    if (end == NULL) {
        (void)FAIL_AT(error, place_in_text(path, text, start != NULL ? start - 2 : text),
                      "an ISF starts with its JSON, between /* and */; %s",
                      start != NULL ? "close this comment" : "add it");
        return NULL;
    }

    /* What comes before is blanked, so that each place is the file's. */
    char *json = container_string(container, "%.*s", (int)(end - text), text);
    for (char *at = json; *at != '{' || at < json + (start - text); at++)
        *at = *at == '\n' ? '\n' : ' ';
    return node_parse_foreign(&container->arena, json, path, error);
}

/* Reading values. */

static bool is_true(const Node *node)
{
    double number = 0;

    return node != NULL &&
           (string_equal_in_any_case(node->text, "true") || string_equal_in_any_case(node->text, "yes") ||
            (string_to_number(node->text, &number) && number > 0));
}

/* Leaves the numbers as they are if the key is absent. A colour may leave out its alpha. */
static bool read_numbers(const Node *input, const char *key, size_t count, double *numbers, Error *error)
{
    const Node *node = node_get(input, key);

    if (node == NULL || node->kind == NODE_NULL)
        return true;
    if (count > 1 && (node->kind != NODE_LIST || node->count < (count == 4 ? 3 : count)))
        return fail_expected(node, key, count == 4 ? "a list of 4 numbers" : "a list of 2 numbers", error);
    node = count > 1 ? node->first : node;
    for (size_t i = 0; i < count && node != NULL; i++, node = node->next) {
        numbers[i] = string_equal(node->text, "true");
        if (numbers[i] == 0 && !string_equal(node->text, "false") &&
            !(expect_number(node, key, "a number", &numbers[i], error) &&
              expect_magnitude(node, key, numbers[i], error)))
            return false;
    }
    return true;
}

static bool expect_list_of_maps(const Node *list, Error *error)
{
    if (list != NULL && list->kind != NODE_LIST && list->kind != NODE_NULL)
        return fail_expected(list, list->key, "a list, in square brackets", error);
    for (const Node *item = list != NULL ? list->first : NULL; item != NULL; item = item->next)
        if (item->kind != NODE_MAP)
            return fail_expected(item, list->key, "a list of objects, each in curly brackets", error);
    return true;
}

static bool read_name(const Node *map, const char *key, const char **name, Error *error)
{
    const Node *node = node_get(map, key);

    return (node != NULL || FAIL_AT(error, map->place, "this needs \"%s\"; add it", key)) &&
           expect_name(node, key, name, error);
}

/* Images. */

static IsfImage *find_image(const IsfReader *reader, const char *name)
{
    FOR_EACH (IsfImage, image, &reader->images)
        if (string_equal(image->name, name))
            return image;
    return NULL;
}

static bool check_new_name(const IsfReader *reader, const char *name, Place place)
{
    return check_identifier(name, place, reader->error) &&
           ((find_image(reader, name) == NULL && container_find_control(reader->container, name) == NULL) ||
            FAIL_AT(reader->error, place, "'%s' is declared twice; rename one", name));
}

static bool add_image(IsfReader *reader, IsfImage image)
{
    if (!check_new_name(reader, image.name, image.place))
        return false;
    if (reader->images.count == MOST_CONTAINER_PASSES)
        return FAIL_AT(reader->error, image.place, "with this there are more than %d images; use fewer",
                       MOST_CONTAINER_PASSES);
    ARRAY_PUSH(&reader->images, image);
    text_printf(
        &reader->declarations,
        "uniform sampler%s %s; uniform vec2 _%s_imgSize; uniform vec4 _%s_imgRect; const bool _%s_flip = false;\n",
        image.is_cube ? "Cube" : "2D", image.name, image.name, image.name, image.name);
    return true;
}

static bool add_picture_input(IsfReader *reader, const char *name, const char *type, Place place)
{
    Container *container = reader->container;
    bool is_first =
        word_is_among(name, KEYS("inputImage", "startImage")) || (!reader->has_main_input && !container->takes_texture);
    bool is_cube = string_equal(type, "cube");
    bool is_sound = string_starts_with(type, "audio");
    const char *card = is_cube    ? "testcube"
                       : is_sound ? "testnoise"
                       : is_first ? container_main_picture(container, TESTCARD_NAME)
                                  : "testcard2";

    if (is_sound)
        string_list_warn(&container->warnings, place, "emberbake has no sound for '%s', which reads noise in its place",
                         name);
    return add_image(reader, (IsfImage){name, place, container_string(container, "$%s", name), is_cube,
                                        .fills_frame = !is_cube && !is_sound}) &&
           container_add_control(container, (Control){name, place, CONTROL_PICTURE, .text = card}, reader->error);
}

static bool read_imported(IsfReader *reader, const Node *imported)
{
    Container *container = reader->container;

    if (imported != NULL && imported->kind == NODE_SCALAR)
        return fail_expected(imported, "IMPORTED", "an object, in curly brackets", reader->error);
    for (const Node *entry = imported != NULL ? imported->first : NULL; entry != NULL; entry = entry->next) {
        const Node *path = node_get(entry, "PATH");
        IsfImage image = {entry->key, entry->place, "testcube", .is_cube = path != NULL && path->kind == NODE_LIST};
        const char *file = NULL;

        if (imported->kind == NODE_LIST && !read_name(entry, "NAME", &image.name, reader->error))
            return false;
        if (image.is_cube) {
            string_list_warn(&container->warnings, node_place_of(entry, "PATH"),
                             "emberbake does not join six files into a cube map, so '%s' reads a test card",
                             image.name);
        } else {
            if (!read_name(entry, "PATH", &file, reader->error) ||
                (file = container_find_file(container, file, node_place_of(entry, "PATH"), reader->error)) == NULL)
                return false;
            image.texture = arena_adopt(&container->arena, container_scene_path(container, file));
        }
        if (!add_image(reader, image))
            return false;
    }
    return true;
}

/* Several passes may share a target. `keys` may be NULL. */
static bool add_target(IsfReader *reader, const char *name, Place place, const Node *keys, bool is_kept)
{
    IsfImage *image = find_image(reader, name);

    if ((image == NULL || !image->is_target) && !add_image(reader, (IsfImage){name, place, .is_target = true}))
        return false;
    image = find_image(reader, name);
    image->is_kept |= is_kept;
    image->is_float |= is_true(node_get(keys, "FLOAT"));
    image->width = node_get(keys, "WIDTH") != NULL ? node_get(keys, "WIDTH") : image->width;
    image->height = node_get(keys, "HEIGHT") != NULL ? node_get(keys, "HEIGHT") : image->height;
    return true;
}

static const char *target_of(const Node *pass)
{
    const Node *target = node_get(pass, "TARGET");

    return target != NULL && target->text[0] != '\0' ? target->text : NULL;
}

static bool read_targets(IsfReader *reader, const Node *root)
{
    const Node *passes = node_get(root, "PASSES");
    const Node *kept = node_get(root, "PERSISTENT_BUFFERS");

    if (!expect_list_of_maps(passes, reader->error))
        return false;
    if (passes != NULL && passes->count > MOST_CONTAINER_PASSES)
        return FAIL_AT(reader->error, passes->place, "there are more than %d passes; use fewer", MOST_CONTAINER_PASSES);
    for (const Node *buffer = kept != NULL ? kept->first : NULL; buffer != NULL; buffer = buffer->next)
        if (!add_target(reader, kept->kind == NODE_MAP ? buffer->key : buffer->text, buffer->place, buffer, true))
            return false;
    for (const Node *pass = passes != NULL ? passes->first : NULL; pass != NULL; pass = pass->next)
        if (target_of(pass) != NULL && !add_target(reader, target_of(pass), node_place_of(pass, "TARGET"), pass,
                                                   is_true(node_get(pass, "PERSISTENT"))))
            return false;
    return true;
}

/* Inputs that are numbers. */

typedef struct {
    const char *name, *glsl;
    size_t count;
    ControlKind kind;
    double step, most; /* the latter, where it has no MAX */
} InputType;

static const InputType INPUT_TYPES[] = {
    {"float", "float", 1, CONTROL_NUMBER, 0, 1},   {"long", "int", 1, CONTROL_NUMBER, 1, 3},
    {"bool", "bool", 1, CONTROL_SWITCH, 1, 1},     {"event", "bool", 1, CONTROL_SWITCH, 1, 1},
    {"point2D", "vec2", 2, CONTROL_NUMBER, 0, 80}, {"color", "vec4", 4, CONTROL_NUMBER, 0, 1},
};

static bool read_choices(const IsfReader *reader, const Node *values, Control *control)
{
    double *choices = arena_allocate(&reader->container->arena, values->count + 1, sizeof *choices);

    control->choices.items = choices;
    for (const Node *value = values->first; value != NULL; value = value->next)
        if (!expect_number(value, "VALUES", "a whole number", &choices[control->choices.count++], reader->error))
            return false;
    control->value[0] = choices[0];
    return true;
}

static bool add_number_input(IsfReader *reader, const Node *input, const InputType *type, Control control)
{
    const Node *values = string_equal(type->name, "long") ? node_get(input, "VALUES") : NULL;
    Error *error = reader->error;

    control.kind = type->kind;
    control.count = type->count;
    control.step = type->step;
    control.has_range =
        node_get(input, "MIN") != NULL && node_get(input, "MAX") != NULL && type->kind != CONTROL_SWITCH;
    for (size_t i = 0; i < type->count; i++)
        control.most[i] = type->most;
    if (!read_numbers(input, "MIN", type->count, control.least, error) ||
        !read_numbers(input, "MAX", type->count, control.most, error))
        return false;

    control.value[0] = string_equal(type->name, "float") ? (control.least[0] + control.most[0]) / 2 : 0;
    control.value[3] = 1;
    if ((values != NULL && !read_choices(reader, values, &control)) ||
        !read_numbers(input, "DEFAULT", type->count, control.value, error))
        return false;
    if (!control.has_range && type->kind != CONTROL_SWITCH && type->count == 1)
        control.most[0] = maths_max(control.most[0], 2 * control.value[0]);
    if (string_equal(control.name, "progress") && find_image(reader, "startImage") != NULL && type->count == 1)
        control.text = "progress";
    text_printf(&reader->declarations, "uniform %s %s;\n", type->glsl, control.name);
    return check_new_name(reader, control.name, control.place) &&
           container_add_control(reader->container, control, error);
}

/* Pictures come first, since they tell whether it is a transition. */
static bool read_inputs(IsfReader *reader, const Node *inputs, bool takes_pictures)
{
    for (const Node *input = inputs != NULL ? inputs->first : NULL; input != NULL; input = input->next) {
        const char *name = NULL;
        const char *type = NULL;
        const InputType *known = INPUT_TYPES;

        if (!read_name(input, "NAME", &name, reader->error) || !read_name(input, "TYPE", &type, reader->error))
            return false;

        Place place = node_place_of(input, "NAME");
        if (word_is_among(type, KEYS("image", "cube", "audio", "audioFFT"))) {
            if (takes_pictures && !add_picture_input(reader, name, type, place))
                return false;
            continue;
        }
        while (known < INPUT_TYPES + COUNT_OF(INPUT_TYPES) && !string_equal(known->name, type))
            known++;
        if (known == INPUT_TYPES + COUNT_OF(INPUT_TYPES))
            return fail_expected(node_get(input, "TYPE"), "TYPE",
                                 "event, bool, long, float, point2D, color, image, cube, audio or audioFFT",
                                 reader->error);
        if (!takes_pictures && !add_number_input(reader, input, known, (Control){name, .place = place}))
            return false;
    }
    return true;
}

/* The vertex shader is looked for among the folder's names, since for a git revision only those leave out a new file.
 */
static bool read_code(Container *container, Isf *isf, Error *error)
{
    const char *path = container->options.path;
    const Place whole = {.file = path};
    StringList names = {0};
    bool ok = true;

    folder_list(container->folder, &names, &(Error){0});
    for (const char *const *extension = KEYS(".vs", ".vert"); *extension != NULL; extension++) {
        const char *vertex =
            container_string(container, "%.*s%s", (int)(strlen(path) - strlen(path_extension(path))), path, *extension);

        if (isf->vertex_code.count == 0 && !string_equal(vertex, path) &&
            string_list_contains(&names, path_name(vertex)))
            ok = container_read_code(container, vertex, whole, &isf->vertex_code, error);
    }
    string_list_free(&names);
    return ok && container_read_code(container, path, whole, &isf->code, error);
}

static bool isf_read(Container *container, const char *text, Error *error)
{
    Isf *isf = arena_allocate(&container->arena, 1, sizeof *isf);
    IsfReader reader = {
        container, .has_main_input = string_contains(text, "\"inputImage\"") || string_contains(text, "\"startImage\""),
        .error = error};
    const Node *root = read_code(container, isf, error) ? parse_json(container, text, error) : NULL;
    const Node *inputs = node_get(root, "INPUTS");
    bool ok = root != NULL && expect_list_of_maps(inputs, error) && read_inputs(&reader, inputs, true) &&
              read_inputs(&reader, inputs, false) && read_imported(&reader, node_get(root, "IMPORTED")) &&
              read_targets(&reader, root);

    isf->passes = node_get(root, "PASSES");
    isf->images.items = arena_adopt(&container->arena, reader.images.items);
    isf->images.count = reader.images.count;
    isf->declarations = arena_string(&container->arena, text_string(&reader.declarations));
    container->pass_count = isf->passes != NULL && isf->passes->count > 0 ? isf->passes->count : 1;
    container->content = isf;
    text_free(&reader.declarations);
    return ok;
}

/* Writing the scene. */

/* The scene keeps some names for itself. */
static const char *buffer_of(SceneText *scene, const char *image)
{
    return scene_text_string(scene, "isf_%s", image);
}

static bool add_buffer(SceneText *scene, const IsfImage *image, Error *error)
{
    Extent size = scene->outline->size;

    scene->place = image->place;
    if ((image->width != NULL && !isf_size_of(scene, image->width, &size.width, error)) ||
        (image->height != NULL && !isf_size_of(scene, image->height, &size.height, error)))
        return false;
    scene_text_add_buffer(scene, buffer_of(scene, image->name),
                          image->width != NULL || image->height != NULL ? size : (Extent){0},
                          scene_text_string(scene, "format: %s, keep: %s", image->is_float ? "float" : "8bit",
                                            image->is_kept ? "true" : "false"));
    return true;
}

/* A filter that remembers earlier frames shows its work only on a picture that moves. */
static void add_input_copy(SceneText *scene, const Isf *isf, const IsfImage *input)
{
    bool remembers = false;

    FOR_EACH (const IsfImage, image, &isf->images)
        remembers = remembers || image->is_kept;

    bool moves = remembers && testcard_is_named(scene_text_value(scene, input->name)->text);
    scene_text_add_copy(scene, (Copy){scene_text_string(scene, "{texture: $%s, wrap: mirror}", input->name),
                                      buffer_of(scene, input->name), .shift = moves ? "0.006 * frame" : NULL});
}

/* Whether a pass before `pass` draws into the image; with NULL, any pass. */
static bool is_written(const Isf *isf, const IsfImage *image, const Node *pass)
{
    for (const Node *earlier = isf->passes != NULL ? isf->passes->first : NULL; earlier != pass;
         earlier = earlier->next)
        if (target_of(earlier) != NULL && string_equal(target_of(earlier), image->name))
            return true;
    return false;
}

static const char *sampler_of(SceneText *scene, const Isf *isf, const IsfImage *image, const Node *pass)
{
    if (image->is_target && !is_written(isf, image, image->is_kept ? NULL : pass))
        return scene_text_blank(scene, 0);
    return image->is_target || image->fills_frame
               ? scene_text_string(scene, "{buffer: %s}", buffer_of(scene, image->name))
               : scene_text_string(scene, "{texture: %s}", scene_text_quoted(scene, image->texture));
}

/* `pass` is NULL if the file lists none. */
static void add_pass(SceneText *scene, const Isf *isf, const Node *pass, size_t index)
{
    const char **samplers = arena_allocate(&scene->arena, isf->images.count + 1, sizeof *samplers);
    const char *target = target_of(pass);

    scene->place = pass != NULL ? pass->place : (Place){.file = scene->container->options.path};
    for (size_t i = 0; i < isf->images.count; i++)
        samplers[i] = sampler_of(scene, isf, &isf->images.items[i], pass);
    scene_text_add_pass(scene, scene_text_string(scene, "pass%zu", index),
                        target != NULL ? buffer_of(scene, target) : PICTURE_NAME);
    scene_text_add_key(scene, "fragment", scene_text_path(scene, isf->code.items[0]->path));
    if (isf->declarations[0] != '\0')
        scene_text_add_code(scene, "fragment_prelude", isf->declarations, NULL);
    if (isf->vertex_code.count > 0)
        scene_text_add_key(scene, "vertex", scene_text_path(scene, isf->vertex_code.items[0]->path));
    if (isf->vertex_code.count > 0 && isf->declarations[0] != '\0')
        scene_text_add_code(scene, "vertex_prelude", isf->declarations, NULL);

    scene_text_bind(scene, "PASSINDEX", "%zu", index);
    FOR_EACH (const IsfImage, image, &isf->images) {
        scene->place = image->place;
        scene_text_bind(scene, image->name, "%s", samplers[image - isf->images.items]);
        scene_text_bind(scene, scene_text_string(scene, "_%s_imgSize", image->name), "[{size_of: %s}]", image->name);
        scene_text_bind(scene, scene_text_string(scene, "_%s_imgRect", image->name), "[0, 0, {size_of: %s}]",
                        image->name);
    }
    FOR_EACH (const Control, control, &scene->container->controls)
        scene_text_bind(scene, control->name, "$%s", control->name);
}

/* The last pass makes the picture. An earlier one with no target leaves nothing behind. */
static bool isf_write(SceneText *scene, const void *content, Error *error)
{
    const Isf *isf = content;
    const Node *pass = isf->passes != NULL ? isf->passes->first : NULL;

    FOR_EACH (const IsfImage, image, &isf->images) {
        if ((image->fills_frame || is_written(isf, image, NULL)) && !add_buffer(scene, image, error))
            return false;
        if (image->fills_frame)
            add_input_copy(scene, isf, image);
    }

    size_t index = 0;
    for (; pass != NULL && pass->next != NULL; pass = pass->next, index++)
        if (target_of(pass) != NULL)
            add_pass(scene, isf, pass, index);
    add_pass(scene, isf, pass, index);
    if (target_of(pass) != NULL)
        scene_text_add_copy(scene, (Copy){scene_text_string(scene, "{buffer: %s}", buffer_of(scene, target_of(pass))),
                                          PICTURE_NAME, .alpha = "straight"});
    return true;
}

const ContainerFormat ISF_FORMAT = {"ISF", "isf", FRAME_WIDE, isf_recognizes, isf_read, isf_write};
