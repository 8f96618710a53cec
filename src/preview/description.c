#include "preview/description.h"

#include "preview/selection.h"
#include "scene/fields/color_types.h"

#include <string.h>

static void write_key(Text *json, const char *key)
{
    char last = json->data[json->length - 1];

    text_printf(json, "%s\"%s\": ", last == '{' ? "" : ", ", key);
}

/* NULL is written as null. */
static void write_string(Text *json, const char *key, const char *value)
{
    write_key(json, key);
    if (value != NULL)
        text_append_quoted(json, value);
    else
        text_append(json, "null");
}

/* So is an infinity. */
static void write_number(Text *json, const char *key, double value)
{
    write_key(json, key);
    if (isfinite(value))
        text_printf(json, "%.15g", value);
    else
        text_append(json, "null");
}

static void start_list(Text *json, const char *key)
{
    write_key(json, key);
    text_append(json, "[");
}

static void start_item(Text *json)
{
    text_append(json, json->data[json->length - 1] == '[' ? "" : ", ");
}

static const char *control_text(const Control *control)
{
    const char *named = control->kind == CONTROL_COLOR ? color_name_find(control->node->text) : NULL;

    return named != NULL ? named : control->node->text;
}

static void write_control(Text *json, const Control *control, const Control *declared, const Parameter *parameter)
{
    static const char *const kinds[] = {
        [CONTROL_NUMBER] = "number", [CONTROL_COLOR] = "color", [CONTROL_SWITCH] = "switch"};

    start_item(json);
    text_append(json, "{");
    write_string(json, "key", declared->key);
    write_string(json, "kind", kinds[declared->kind]);
    write_string(json, "label", declared->node != parameter->value ? declared->node->key : NULL);
    write_string(json, "declared", control_text(declared));
    write_string(json, "value", control_text(control));
    text_append(json, "}");
}

/* As YAML on one line, to be read and not parsed. */
static void append_value(Text *text, const Node *node)
{
    if (node->kind == NODE_SCALAR || node->kind == NODE_NULL) {
        text_append(text, node->kind == NODE_SCALAR ? node->text : "null");
        return;
    }
    text_append(text, node->kind == NODE_LIST ? "[" : "{");
    for (const Node *child = node->first; child != NULL; child = child->next) {
        if (node->kind == NODE_MAP)
            text_printf(text, "%s: ", child->key);
        append_value(text, child);
        text_append(text, child->next != NULL ? ", " : "");
    }
    text_append(text, node->kind == NODE_LIST ? "]" : "}");
}

/* A parameter that follows another has a new value without having been chosen, so both are given. */
static void write_parameter(Text *json, const Parameter *declared, const Parameter *shown)
{
    Arena arena = {0};
    Controls controls = controls_of(declared, &arena);
    Controls now = controls_of(shown, &arena);
    Text value = {0};

    append_value(&value, shown->value);
    start_item(json);
    text_append(json, "{");
    write_string(json, "name", declared->name);
    write_string(json, "help", declared->help);
    write_string(json, "text", text_string(&value));
    write_number(json, "min", shown->min);
    write_number(json, "max", shown->max);
    start_list(json, "controls");
    for (size_t i = 0; i < controls.count; i++)
        write_control(json, now.count == controls.count ? &now.items[i] : &controls.items[i], &controls.items[i],
                      declared);
    text_append(json, "]}");
    text_free(&value);
    free(now.items);
    free(controls.items);
    arena_free(&arena);
}

static void write_layer(Text *json, const char *prefix, const char *name, bool is_drawn)
{
    char *solo = string_printf("%s%s", prefix, name);

    start_item(json);
    text_append(json, "{");
    write_string(json, "name", name);
    write_string(json, "solo", is_drawn ? solo : NULL);
    text_append(json, "}");
    free(solo);
}

static void write_choices(Text *json, const Scene *scene)
{
    start_list(json, "variants");
    for (size_t i = 0; i < scene->variant_names.count; i++) {
        start_item(json);
        text_append_quoted(json, scene->variant_names.items[i]);
    }
    text_append(json, "]");

    start_list(json, "maps");
    for (MapKind map = 0; map < MAP_COUNT; map++) {
        if (map != MAP_MOTION) {
            start_item(json);
            text_append_quoted(json, MAPS[map].name);
        }
    }
    text_append(json, "]");

    start_list(json, "layers");
    if (scene->gas.enabled)
        write_layer(json, "", "gas", true);
    FOR_EACH (const Emitter, emitter, &scene->emitters)
        write_layer(json, "emitters.", emitter->name, emitter->visible);
    text_append(json, "]");
}

static void append_shell_word(Text *command, const char *word)
{
    static const char plain[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=.,/:@%";

    if (word[0] != '\0' && word[0] != '=' && word[strspn(word, plain)] == '\0') {
        text_printf(command, " %s", word);
        return;
    }
    text_append(command, " '");
    for (; *word != '\0'; word++) {
        if (*word == '\'')
            text_append(command, "'\\''");
        else
            text_append_bytes(command, word, 1);
    }
    text_append(command, "'");
}

static void write_commands(Text *json, const SelectedScene *selected, MapKind map)
{
    static const struct {
        const char *name, *ending;
        bool takes_maps;
    } commands[] = {{"render", "_{frame}.png", true}, {"sheet", ".png", true}, {"video", ".webm", false}};
    bool needs_maps = map != MAP_NONE || selected->request.flip_green;

    write_key(json, "commands");
    text_append(json, "{");
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        char *output = string_printf("baked/{scene}%s%s", text_string(&selected->suffix), commands[i].ending);
        Text command = {0};

        text_printf(&command, "emberbake %s", commands[i].name);
        append_shell_word(&command, selected->choice.path);
        FOR_EACH (const GivenOption, option, &selected->request.given) {
            text_printf(&command, " --%s", option->name);
            if (option->text != NULL)
                append_shell_word(&command, option->text);
        }
        if (map != MAP_NONE)
            text_printf(&command, " --maps %s", MAPS[map].asked_as);
        text_append(&command, " -o");
        append_shell_word(&command, output);
        write_string(json, commands[i].name, commands[i].takes_maps || !needs_maps ? command.data : NULL);
        text_free(&command);
        free(output);
    }
    text_append(json, "}");
}

void description_write(Text *json, const SelectedScene *selected, MapKind map)
{
    const Scene *scene = selected->scene;
    const Scene *declared = selected->declared;

    text_append(json, "{");
    write_number(json, "width", scene->size.width);
    write_number(json, "height", scene->size.height);
    write_number(json, "frames", scene->frames);
    write_number(json, "fps", (double)scene->fps.numerator / scene->fps.denominator);
    write_number(json, "seed", declared->seed);
    write_key(json, "loop");
    text_append(json, scene->loop ? "true" : "false");
    write_string(json, "variant", selected->choice.variant);
    write_choices(json, declared);

    /* The counts differ only if the file was saved between the two readings, and then it is about to be read again. */
    start_list(json, "params");
    for (size_t i = 0; i < declared->params.count && i < scene->params.count; i++)
        write_parameter(json, &declared->params.items[i], &scene->params.items[i]);
    text_append(json, "]");
    write_commands(json, selected, map);
    text_append(json, "}");
}
