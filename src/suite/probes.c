#include "suite/probes.h"

#include <string.h>

enum { DEFAULT_FRAME = 22 };

static double number_of(const Probe *probe, const char *key, double otherwise)
{
    const Node *node = node_get(probe->changes, key);
    double number = 0;

    return node != NULL && string_to_number(node->text, &number) ? number : otherwise;
}

int probe_frame(const Probe *probe, const Scene *scene)
{
    return (int)maths_clamp(number_of(probe, "frame", DEFAULT_FRAME), 0, scene->frames - 1);
}

bool probe_is_past_the_end(const Probe *probe, const Scene *scene)
{
    return number_of(probe, "frame", 0) >= scene->frames;
}

bool probe_is_watched(const Probe *probe)
{
    const Node *watched = node_get(probe->changes, "watched");

    return watched == NULL || !string_equal(watched->text, "false");
}

/* The height may be the user's, from --size. */
const Scene *probe_load(const Probe *probe, const Draft *draft, SceneOptions options, Error *error)
{
    const Scene *scene = draft_load(draft, probe->changes, options, error);
    double aspect = number_of(probe, "aspect", 0);

    if (scene == NULL || aspect <= 0)
        return scene;

    Override *overrides = memory_allocate(options.override_count + 1, sizeof *overrides);
    char *size = string_printf("size=[%.0f, %d]", ceil(aspect * scene->size.height), scene->size.height);
    for (size_t i = 0; i < options.override_count; i++)
        overrides[i] = options.overrides[i];
    overrides[options.override_count++] = (Override){size, "a probe's size"};
    options.overrides = overrides;
    scene_destroy(scene);
    scene = draft_load(draft, probe->changes, options, error);
    free(size);
    free(overrides);
    return scene;
}

static void write_node(Text *text, const Node *node)
{
    double number = 0;

    if (node->kind <= NODE_SCALAR) {
        (string_to_number(node->text, &number) ? text_append : text_append_scalar)(text, node->text);
        return;
    }
    text_append(text, node->kind == NODE_MAP ? "{" : "[");
    for (const Node *child = node->first; child != NULL; child = child->next) {
        if (node->kind == NODE_MAP) {
            text_append_scalar(text, child->key);
            text_append(text, ": ");
        }
        write_node(text, child);
        text_append(text, child->next != NULL ? ", " : "");
    }
    text_append(text, node->kind == NODE_MAP ? "}" : "]");
}

char *probe_write(const Probe *probe)
{
    Text text = {0};

    write_node(&text, probe->changes);
    return text_release(&text);
}

Node *probes_parse(Probes *probes, const Starter *starter, const char *text, Error *error)
{
    const char *file = starter->subject.options.files.items[0];
    Node *changes = node_parse(&probes->arena, text, file, error);

    if (changes != NULL)
        node_set_place(changes, (Place){.file = file});
    return changes;
}

static Node *uniforms_of(const Probe *probe)
{
    return node_get(node_get(probe->changes, "shader"), "uniforms");
}

bool probe_changes_macros(const Probe *probe)
{
    return node_get(node_get(probe->changes, "shader"), "defines") != NULL ||
           node_get(probe->changes, "undefine") != NULL;
}

void probes_free(Probes *probes)
{
    free(probes->broken.items);
    free(probes->items);
    arena_free(&probes->arena);
    *probes = (Probes){0};
}

/* Those that were chosen before. */

/* A colour may have gained an alpha. */
static void follow_uniforms(Probes *probes, const Probe *probe, const Entries *entries)
{
    const Node one = {NODE_SCALAR, .place = probe->changes->place, .text = "1"};
    Node *uniforms = uniforms_of(probe);

    FOR_EACH (const Entry, entry, entries) {
        Node *value = node_get(uniforms, entry->old_name != NULL ? entry->old_name : entry->name);

        if (value != NULL && entry->is_new) /* its type has changed */
            node_replace(uniforms, value, NULL);
        else if (value != NULL)
            value->key = entry->name;
        if (value != NULL && value->count == 3 && entry->type != NULL && string_equal(entry->type, "vec4"))
            node_append(value, memcpy(node_create(&probes->arena, NODE_SCALAR, value->place), &one, sizeof one));
    }
}

/* A macro that breaks the shader is reported when its probe is drawn. */
bool probes_recall(Probes *probes, Starter *starter, const Entries *earlier, Error *error)
{
    FOR_EACH (const Entry, entry, earlier) {
        const Probe probe = {arena_string(&probes->arena, entry->name),
                             probes_parse(probes, starter, entry->value, error)};
        Error later;

        if (probe.changes == NULL)
            return false;
        if (probe_changes_macros(&probe) && uniforms_of(&probe) == NULL)
            starter_bind(starter, probe.changes, &later);
        ARRAY_PUSH(probes, probe);
    }
    FOR_EACH (const Probe, probe, probes)
        follow_uniforms(probes, probe, &starter->draft.uniforms);
    return true;
}
