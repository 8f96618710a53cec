#include "import/containers/scene_text.h"

#include "base/hash.h"

#define COPY_CODE                                                                                                      \
    "precision highp float; uniform sampler2D u_source; uniform vec2 u_reach, u_part; uniform float u_shift; "         \
    "varying vec2 v_uv; void main() { vec2 at = v_uv * u_reach; gl_FragColor = at.x < 1.0 && at.y < 1.0 ? "            \
    "texture2D(u_source, at * u_part + vec2(u_shift, 0.0)) : vec4(0.0); }"

void scene_text_free(SceneText *scene)
{
    free(scene->buffers.items);
    free(scene->passes.items);
    hash_map_free(&scene->declared);
    hash_map_free(&scene->bound);
    string_list_free(&scene->warnings);
    arena_free(&scene->arena);
}

const char *scene_text_quoted(SceneText *scene, const char *string)
{
    Text text = {0};

    text_append_quoted(&text, string);
    return arena_adopt(&scene->arena, text_release(&text));
}

const char *scene_text_path(SceneText *scene, const char *path)
{
    return scene_text_quoted(scene, arena_adopt(&scene->arena, container_scene_path(scene->container, path)));
}

const Node *scene_text_value(const SceneText *scene, const char *control)
{
    FOR_EACH (const Parameter, parameter, &scene->outline->params)
        if (string_equal(parameter->name, control))
            return parameter->value;
    return NULL;
}

static void add_line(SceneText *scene, const char *text)
{
    ARRAY_PUSH(&scene->passes, (SceneLine){text, scene->place, NULL});
}

bool scene_text_add_buffer(SceneText *scene, const char *name, Extent size, const char *keys)
{
    if (hash_map_add(&scene->declared, hash_string(0, name), scene) != NULL)
        return false;

    const char *sized =
        size.width > 0 ? scene_text_string(scene, "size: [%d, %d]", size.width, size.height) : "scale: 1";
    ARRAY_PUSH(&scene->buffers,
               (SceneLine){scene_text_string(scene, "  %s: {%s%s%s}", name, sized, keys[0] != '\0' ? ", " : "", keys),
                           scene->place, NULL});
    return true;
}

static void start_pass(SceneText *scene, const char *name, const char *target)
{
    hash_map_free(&scene->bound);
    add_line(scene, scene_text_string(scene, "  - name: %s", name));
    add_line(scene, scene_text_string(scene, "    target: %s", target));
    add_line(scene, "    shader:");
}

void scene_text_add_pass(SceneText *scene, const char *name, const char *target)
{
    start_pass(scene, name, target);
    scene_text_add_key(scene, "dialect", scene->container->format->dialect);
}

void scene_text_add_key(SceneText *scene, const char *key, const char *value)
{
    add_line(scene, scene_text_string(scene, "      %s: %s", key, value));
}

void scene_text_add_code(SceneText *scene, const char *key, const char *code, const char *code_name)
{
    scene_text_add_key(scene, key, scene_text_string(scene, "{text: %s}", scene_text_quoted(scene, code)));
    scene->passes.items[scene->passes.count - 1].code_name = code_name != NULL ? code_name : "";
}

bool scene_text_is_bound(const SceneText *scene, const char *name)
{
    return hash_map_get(&scene->bound, hash_string(0, name)) != NULL;
}

void scene_text_bind(SceneText *scene, const char *name, const char *format, ...)
{
    Text line = {0};
    va_list arguments;

    if (scene->bound.count == 0)
        add_line(scene, "      uniforms:");
    if (hash_map_add(&scene->bound, hash_string(0, name), scene) != NULL)
        return;
    text_printf(&line, "        %s: ", name);
    va_start(arguments, format);
    text_vprintf(&line, format, arguments);
    va_end(arguments);
    add_line(scene, arena_adopt(&scene->arena, text_release(&line)));
}

static void bind_ratio(SceneText *scene, const char *name, Extent over, Extent under)
{
    if (under.width > 0)
        scene_text_bind(scene, name, "[%.9g, %.9g]", (double)over.width / under.width,
                        (double)over.height / under.height);
    else
        scene_text_bind(scene, name, "[1, 1]");
}

void scene_text_add_copy(SceneText *scene, Copy copy)
{
    start_pass(scene, scene_text_string(scene, "to_%s", copy.target), copy.target);
    scene_text_add_code(scene, "fragment", COPY_CODE, NULL);
    scene_text_add_key(scene, "full_precision", "true");
    if (copy.alpha != NULL)
        scene_text_add_key(scene, "alpha", copy.alpha);
    scene_text_bind(scene, "u_source", "%s", copy.source);
    scene_text_bind(scene, "u_shift", "%s", copy.shift != NULL ? copy.shift : "0");
    bind_ratio(scene, "u_part", copy.source_part, copy.source_whole);
    bind_ratio(scene, "u_reach", copy.target_whole, copy.target_part);
}

const char *scene_text_blank(SceneText *scene, int alpha)
{
    const char *name = alpha > 0 ? "black" : "clear";

    if (scene_text_add_buffer(scene, name, (Extent){0}, "format: 8bit")) {
        start_pass(scene, scene_text_string(scene, "to_%s", name), name);
        scene_text_add_code(scene, "fragment",
                            scene_text_string(scene, "void main() { gl_FragColor = vec4(0, 0, 0, %d); }", alpha), NULL);
    }
    return scene_text_string(scene, "{buffer: %s}", name);
}
