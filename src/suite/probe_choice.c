/* A probe that changes nothing is kept too, since a later edit may make it matter. It gets no picture of its own. */
#include "suite/probe_choice.h"

#include "bake/frame_loop.h"
#include "base/embedded.h"
#include "base/glsl.h"
#include "glsl/stated.h"
#include "image/compare.h"
#include "image/testcard.h"
#include "starter/names.h"
#include "suite/control_probes.h"

#include <string.h>

enum { MOST_PROBES = 300 };

/* A probe that shows another part of the shader, under which an input that did nothing is tried again. */
typedef struct {
    Probe probe;
    Image picture;
} Baseline;

typedef struct {
    Probes *probes;
    Starter *starter;
    SceneOptions options;
    Monitor monitor;
    const char *text; /* of every stage */
    Declarations declared;
    const Scene *scene;        /* under the first probe */
    ARRAY(Baseline) baselines; /* the first is that probe */
    bool is_full;
} Chooser;

/* It has no pixels if it cannot be drawn. */
static Image draw(const Chooser *chooser, const Probe *probe)
{
    Error ignored;
    MemorySink sink = memory_sink_make();
    const Scene *scene = monitor_check(chooser->monitor, &ignored)
                             ? probe_load(probe, &chooser->starter->draft, chooser->options, &ignored)
                             : NULL;
    int frame = scene != NULL ? probe_frame(probe, scene) : 0;
    const FrameJob job = {scene, chooser->starter->device, .frames = {.items = &frame, .count = 1}, .threads = 1};
    Image picture = {0};

    if (scene != NULL && frame_loop_run(&job, &sink.sink, &ignored)) {
        picture = sink.images.items[0];
        sink.images.count = 0;
    }
    sink_destroy(&sink.sink);
    scene_destroy(scene);
    return picture;
}

static bool differs(const Image *picture, const Image *other)
{
    return picture->pixels != NULL && other->pixels != NULL &&
           (!image_same_size(picture, other) ||
            image_compare(picture, other, (CompareRule){.tolerance = DEFAULT_TOLERANCE}).differing > 0);
}

/* Takes over both strings. */
static Probe make_probe(Chooser *chooser, char *name, char *changes)
{
    Error impossible;
    size_t length = 0;

    while (name[length] != '\0' && length + 4 < PROBE_NAME_SIZE)
        length += (size_t)maths_max((double)string_character_length(name + length), 1);
    name[length] = '\0';

    Probe probe = {arena_adopt(&chooser->probes->arena, name),
                   probes_parse(chooser->probes, chooser->starter, changes, &impossible)};
    free(changes);
    return probe;
}

static bool add(Chooser *chooser, Probe probe)
{
    FOR_EACH (const Probe, known, chooser->probes)
        if (string_equal(known->name, probe.name))
            return false;
    chooser->is_full |= chooser->probes->count == MOST_PROBES;
    if (!chooser->is_full)
        ARRAY_PUSH(chooser->probes, probe);
    return !chooser->is_full;
}

/* Adds it unless it cannot be drawn. One that shows something new becomes a baseline. */
static void add_baseline(Chooser *chooser, Probe probe)
{
    if (chooser->starter->draft.container != NULL) { /* it needs none, since its inputs are declared */
        add(chooser, probe);
        return;
    }

    Image picture = draw(chooser, &probe);
    bool is_new = picture.pixels != NULL && add(chooser, probe);

    FOR_EACH (const Baseline, baseline, &chooser->baselines)
        is_new = is_new && differs(&picture, &baseline->picture);
    if (is_new)
        ARRAY_PUSH(&chooser->baselines, (Baseline){probe, picture});
    else
        image_free(&picture);
}

static bool take_condition(Node *row, const char *key, const char *actual)
{
    const Node *wanted = node_get(row, key);

    node_replace(row, wanted, NULL);
    return wanted == NULL || string_equal(wanted->text, actual);
}

static void add_fixed_probes(Chooser *chooser)
{
    const Subject *subject = &chooser->starter->subject;
    Error impossible;
    Node *rows =
        probes_parse(chooser->probes, chooser->starter, embedded_find(EMBEDDED_DATA, "probes.yaml"), &impossible);

    for (Node *row = rows->first; row != NULL; row = row->next) {
        const Probe probe = {node_get(row, "name")->text, row};
        const Node *names = node_get(row, "mentions");
        bool is_mentioned = names == NULL;

        for (const char *name = names != NULL ? names->text : ""; *name != '\0';
             name += strcspn(name, " "), name += *name == ' ')
            is_mentioned = is_mentioned || glsl_find_name(chooser->text, name, strcspn(name, " ")) != NULL;
        node_replace(row, names, NULL);
        node_replace(row, node_get(row, "name"), NULL);
        if (!is_mentioned || probe_is_past_the_end(&probe, chooser->scene) ||
            !take_condition(row, "dialect", subject->dialect != NULL ? subject->dialect->name : "") ||
            !take_condition(row, "uses", subject->use == USE_PASS ? "pass" : "emitter"))
            continue;
        if (row->count == 0 || node_get(row, "frame") != NULL)
            add_baseline(chooser, probe);
        else
            add(chooser, probe);
    }
}

/* Macros. */

static bool chooses_a_pass(const Chooser *chooser, const char *macro)
{
    FOR_EACH (const Pass, pass, &chooser->scene->pipeline.passes)
        if (pass->stage == STAGE_BEFORE && string_equal(pass->name, macro))
            return true;
    return false;
}

/* Appends a probe for each option, the other way round from the scene's, unless the shader then does not compile. */
static void list_macro_probes(Chooser *chooser, Probes *found)
{
    const Shader *shader = draft_shader(chooser->scene);
    Probes *probes = chooser->probes;
    MacroOptions options = {0};

    text_find_options(chooser->text, &probes->arena, &options);
    FOR_EACH (const MacroOption, option, &options) {
        const Binding *defined = bindings_find(shader->defines, option->name);
        bool takes_away = defined != NULL && string_equal(defined->text, option->value);
        const Probe probe =
            takes_away ? make_probe(chooser, string_printf("no %s", option->name),
                                    string_printf("{undefine: \"%s\"}", option->name))
                       : make_probe(chooser, string_printf("%s=%s", option->name, option->value),
                                    string_printf("{shader: {defines: {\"%s\": %s}}}", option->name, option->value));
        Error error;

        if ((shader->engine != NULL && glsl_mentions(shader->engine->text, option->name)) ||
            chooses_a_pass(chooser, option->name))
            continue;
        if (starter_bind(chooser->starter, probe.changes, &error))
            ARRAY_PUSH(found, probe);
        else if (defined == NULL) /* a macro that the host defines may well be needed */
            entries_add(&probes->broken, (Entry){probe.name, .value = error.message}, &probes->arena);
    }
    free(options.items);
}

/* Some code needs two options at once. */
static void add_macro_probes(Chooser *chooser)
{
    Probes found = {0};
    Probe all = make_probe(chooser, string_copy("all options"), string_copy("{shader: {defines: {}}}"));
    Node *defines = node_get(node_get(all.changes, "shader"), "defines");
    Error exclusive;

    list_macro_probes(chooser, &found);
    FOR_EACH (const Probe, probe, &found) {
        const Node *own = node_get(node_get(probe->changes, "shader"), "defines");

        add_baseline(chooser, *probe);
        if (own != NULL)
            node_put(defines, own->first->key, node_copy(&chooser->probes->arena, own->first));
    }
    if (defines->count > 1 && starter_bind(chooser->starter, all.changes, &exclusive))
        add_baseline(chooser, all);
    probes_free(&found);
}

/* Pictures. */

static bool is_main_picture(const Binding *binding)
{
    return binding_has_source(binding, PICTURE_NAME) || binding_has_source(binding, "texture") ||
           (binding->extra.texture.path != NULL && string_equal(binding->extra.texture.path, TESTCARD_NAME));
}

static void append_dark_pictures(const Chooser *chooser, Text *uniforms)
{
    const Shader *shader = draft_shader(chooser->scene);

    FOR_EACH (const Binding, binding, &shader->uniforms)
        if (is_main_picture(binding) && (!binding->is_dialects || dialect_may_read(shader, binding->name)))
            text_printf(uniforms, "\"%s\": {texture: testdark%s}, ", binding->name,
                        binding->extra.wrap == WRAP_REPEAT ? ", wrap: repeat" : "");
}

/* A size that was guessed to be the frame's, and is named as the input's. */
static void append_input_sizes(const Chooser *chooser, Text *uniforms)
{
    FOR_EACH (const Entry, entry, &chooser->starter->draft.uniforms) {
        if (!glsl_mentions(entry->value, "viewport") || !name_has(entry->name, "tex input source src$ image sprite"))
            continue;
        text_printf(uniforms, "\"%s\": ", entry->name);
        for (const char *at = entry->value; *at != '\0';) {
            size_t length = string_starts_with(at, "viewport") ? strspn(at, "viewport.xy") : 0;

            if (length > 0)
                text_printf(uniforms, "(0 * %.*s + %d)", (int)length, at, TESTCARD_SIDE);
            else
                text_append_bytes(uniforms, at++, 1);
            at += length;
        }
        text_append(uniforms, ", ");
    }
}

/* The test cards are larger than the frame. Only a pass's `picture` is of the frame's size. */
static void add_picture_probes(Chooser *chooser)
{
    Text uniforms = {0};

    append_dark_pictures(chooser, &uniforms);
    if (uniforms.length == 0)
        return;
    add_baseline(chooser, make_probe(chooser, string_copy("dark input"),
                                     string_printf("{shader: {uniforms: {%s}}}", uniforms.data)));

    text_clear(&uniforms);
    FOR_EACH (const Binding, binding, &draft_shader(chooser->scene)->uniforms)
        if (binding_has_source(binding, PICTURE_NAME) && glsl_mentions(chooser->text, binding->name))
            text_printf(&uniforms, "\"%s\": " TESTCARD_NAME ", ", binding->name);
    append_input_sizes(chooser, &uniforms);
    if (uniforms.length > 0)
        add(chooser, make_probe(chooser, string_copy("large input"),
                                string_printf("{aspect: 1.5, shader: {uniforms: {%s}}}", uniforms.data)));
    text_free(&uniforms);
}

/* Numbers. */

/* A uniform whose value is plain numbers. One that follows the clock or the frame's size varies with those. */
typedef struct {
    const Entry *entry;
    ARRAY(double) values;
    bool is_bool, is_whole;
} Input;

static Input input_of(const Chooser *chooser, const Entry *entry)
{
    const char *type = entry->type != NULL ? entry->type : "";
    const Binding *binding = bindings_find(draft_shader(chooser->scene)->uniforms, entry->name);
    const Declaration *declaration = declarations_named(&chooser->declared, entry->name);
    Input input = {entry, .is_bool = type[0] == 'b', .is_whole = type[0] == 'i' || type[0] == 'u'};
    StatedValue stated =
        binding == NULL && declaration != NULL ? stated_default(chooser->text, declaration) : (StatedValue){0};
    size_t side = string_equal(type, "mat4") ? 4 : string_equal(type, "mat3") ? 3 : 0;

    for (size_t i = 0; i < stated.count; i++)
        ARRAY_PUSH(&input.values, stated.numbers[i]);
    for (size_t i = 0; string_equal(entry->value, "identity") && i < side * side; i++)
        ARRAY_PUSH(&input.values, i % (side + 1) == 0);

    bool is_plain = binding != NULL && type[0] != 's';
    for (size_t i = 0; is_plain && i < binding->terms.count; i++)
        is_plain = binding->terms.items[i].source == NULL && binding->terms.items[i].formula == NULL;
    for (size_t i = 0; is_plain && i < binding->terms.count; i++)
        ARRAY_PUSH(&input.values, binding->terms.items[i].number);
    return input;
}

/* Each component changes by its own factor, so that no two stay alike. A count stays whole, and a matrix affine. */
static double vary(const Input *input, size_t index, double factor)
{
    static const double shades[] = {1, 1.21, 0.86, 1.13, 0.93};
    double value = input->values.items[index];
    double shade = shades[index % COUNT_OF(shades)];
    size_t side = input->values.count == 16 ? 4 : 3;

    if (input->is_bool)
        return value == 0;
    if (string_starts_with(input->entry->type, "mat") && input->values.count > 4)
        return index % side == side - 1 ? value : value != 0 ? value * shade * sqrt(factor) : (shade - 1.04) * factor;
    if (value == 0 && input->is_whole)
        return factor < 1 ? 1 : 2;
    if (value == 0)
        return (factor < 1 ? 0.59 : factor < 2 ? -0.11 : 1.3) * factor * shade;

    double varied = value * factor * shade;
    if (!input->is_whole && (value != floor(value) || fabs(value) < 3))
        return varied;
    return factor < 1 ? trunc(varied) : ceil(varied);
}

static char *write_varied(const Input *input, double factor)
{
    Text text = {0};

    for (size_t i = 0; i < input->values.count; i++)
        text_printf(&text, "%s%.*g",
                    i > 0                     ? ", "
                    : input->values.count > 1 ? "["
                                              : "",
                    input->is_whole ? 9 : 3, vary(input, i, factor) + 0.0);
    text_append(&text, input->values.count > 1 ? "]" : "");
    return text_release(&text);
}

/* `baseline` may be NULL. */
static Probe probe_of_value(Chooser *chooser, const Input *input, const char *value, const Baseline *baseline,
                            bool is_watched)
{
    const char *name = input->entry->name;
    const char *shown = input->is_bool && input->values.count == 1 ? (value[0] == '0' ? "false" : "true")
                        : strlen(value) > 32                       ? "other"
                                                                   : value;
    Probe probe = make_probe(
        chooser,
        string_printf("%s=%s%s%s", name, shown, baseline != NULL ? ", " : "",
                      baseline != NULL ? baseline->probe.name : ""),
        string_printf("{shader: {uniforms: {\"%s\": %s}}%s}", name, value, is_watched ? "" : ", watched: false"));
    Node *more = baseline != NULL ? node_copy(&chooser->probes->arena, baseline->probe.changes) : NULL;

    for (Node *map = more, *into = probe.changes; map != NULL && into != NULL;) {
        const char *inner = map == more ? "shader" : "uniforms";

        for (const Node *child = map->first; child != NULL; child = child->next)
            if (node_get(into, child->key) == NULL)
                node_put(into, child->key, node_copy(&chooser->probes->arena, child));
        map = node_get(map, inner);
        into = node_get(into, inner);
    }
    return probe;
}

/* The value that takes the other branch of `name == 2` or `name > 0.5`, where `at` follows the name; or NaN if it is
 * not compared with a plain number. */
static double value_for_branch(const Input *input, const char *at)
{
    const char *sign = at + strspn(at, " \t)");
    const char *digits = sign + strspn(sign, "=!<>");
    char *end = NULL;
    double bound = strtod(digits, &end);
    double value = input->values.items[0];

    if (end == digits || digits == sign || (digits == sign + 1 && strchr("<>", *sign) == NULL))
        return NAN;
    if (strchr("=!", *sign) != NULL)
        return bound != value ? bound : bound + 1;

    bool is_below = value < bound || (value == bound && (sign[0] == '>') != (sign[1] == '='));
    double step = input->is_whole ? 1 : fmod(fabs(bound), 1) == 0.5 ? 0.5 : 0.1 + 0.2 * fabs(bound);
    return bound + (is_below ? step : -step);
}

static void add_switch(Chooser *chooser, const Input *input, char *value)
{
    add_baseline(chooser, probe_of_value(chooser, input, value, NULL, input->is_bool));
    free(value);
}

/* Whether the code tests it for equality, where `at` is its name. The modes of such a number often have names. */
static bool is_mode(const char *text, const char *at, size_t length)
{
    const char *after = at + length + strspn(at + length, " \t)");
    const char *before = at;

    while (before > text && strchr(" \t(", before[-1]) != NULL)
        before--;
    return string_starts_with(after, "==") || string_starts_with(after, "!=") ||
           (before - text >= 6 && (string_starts_with(before - 6, "switch") || string_starts_with(before - 2, "==")));
}

/* A bool is a switch. So is a number that the code compares, or a clock that the shader has stopped with a default. */
static void add_switch_probes(Chooser *chooser, const Input *input)
{
    enum { MODES = 8, MOST_BRANCHES = 12 };
    const char *name = input->entry->name;
    size_t length = strlen(name);
    size_t most = chooser->probes->count + MOST_BRANCHES;
    bool has_modes = false;

    if (input->is_bool)
        add_switch(chooser, input, write_varied(input, 1));
    if (input->is_bool || input->values.count > 1)
        return;
    if (name_has(name, "=time =progress"))
        add_switch(chooser, input, string_copy(name_has(name, "time") ? "time" : "progress"));
    for (const char *at = glsl_find_name(chooser->text, name, length); at != NULL;
         at = glsl_find_name(at + length, name, length)) {
        double value = value_for_branch(input, at + length);

        has_modes = has_modes ||
                    (input->is_whole && isnan(value) && is_mode(chooser->text, at, length) && !input->entry->is_unused);
        if (isfinite(value) && (value >= 0 || input->entry->type[0] != 'u') && chooser->probes->count < most)
            add_switch(chooser, input, string_printf("%.6g", value));
    }
    for (int mode = 0; has_modes && mode < MODES; mode++)
        if (mode != input->values.items[0])
            add_switch(chooser, input, string_printf("%d", mode));
}

static bool add_if_seen(Chooser *chooser, Probe probe, const Baseline *baseline)
{
    Image picture = draw(chooser, &probe);
    bool is_seen = differs(&picture, &baseline->picture);

    if (is_seen)
        add(chooser, probe);
    image_free(&picture);
    return is_seen;
}

/* Tries other values until one shows, and then the first of them under each baseline. */
static void add_second_value(Chooser *chooser, const Input *input)
{
    enum { MOST_BASELINES = 24 };
    static const double factors[] = {0.63, 1.7, 9, 0.08, 60};
    Arena *arena = &chooser->probes->arena;
    const char *first = arena_adopt(arena, write_varied(input, factors[0]));
    bool is_seen = false;

    for (size_t i = 0; !is_seen && !input->entry->is_unused && i < (input->is_bool ? 1 : COUNT_OF(factors)); i++)
        is_seen = add_if_seen(
            chooser, probe_of_value(chooser, input, arena_adopt(arena, write_varied(input, factors[i])), NULL, false),
            &chooser->baselines.items[0]);
    if (!is_seen)
        add(chooser, probe_of_value(chooser, input, first, NULL, false));
    for (size_t i = 1; !is_seen && i < chooser->baselines.count && i < MOST_BASELINES; i++) {
        const Baseline *baseline = &chooser->baselines.items[i];

        if (!input->entry->is_unused || probe_changes_macros(&baseline->probe))
            is_seen = add_if_seen(chooser, probe_of_value(chooser, input, first, baseline, false), baseline);
    }
}

typedef ARRAY(Input) Inputs;

/* Some numbers matter only together, or only when they push a coordinate out of its range. */
static void add_all_larger(Chooser *chooser, const Inputs *inputs, const char *name, double factor, int frame)
{
    Text all = {0};

    FOR_EACH (const Input, input, inputs) {
        char *value = write_varied(input, factor);

        if (!input->is_bool && !input->is_whole && !string_starts_with(input->entry->type, "mat"))
            text_printf(&all, "\"%s\": %s, ", input->entry->name, value);
        free(value);
    }
    if (all.length > 0)
        add_baseline(chooser, make_probe(chooser, string_copy(name),
                                         string_printf("{frame: %d, watched: false, shader: {uniforms: {%s}}}", frame,
                                                       all.data)));
    text_free(&all);
}

static void add_all_switched(Chooser *chooser, const Inputs *inputs)
{
    Text all = {0};
    size_t count = 0;

    FOR_EACH (const Input, input, inputs) {
        if (!input->is_bool)
            continue;
        text_printf(&all, "\"%s\": %s, ", input->entry->name,
                    (const char *)arena_adopt(&chooser->probes->arena, write_varied(input, 1)));
        count++;
    }
    if (count > 1)
        add_baseline(chooser, make_probe(chooser, string_copy("all switched"),
                                         string_printf("{shader: {uniforms: {%s}}}", all.data)));
    text_free(&all);
}

static void add_number_probes(Chooser *chooser)
{
    Inputs inputs = {0};

    FOR_EACH (const Entry, entry, &chooser->starter->draft.uniforms) {
        Input input = input_of(chooser, entry);

        if (input.values.count > 0)
            ARRAY_PUSH(&inputs, input);
    }
    FOR_EACH (const Binding, binding, &draft_shader(chooser->scene)->uniforms) {
        const Declaration *matrix = declarations_named(&chooser->declared, binding->name);

        if (binding->is_dialects && binding_has_source(binding, "identity") && matrix != NULL &&
            glsl_mentions("mat3 mat4", matrix->type)) {
            Entry *entry = arena_allocate(&chooser->probes->arena, 1, sizeof *entry);

            *entry = (Entry){binding->name, "identity", .type = matrix->type};
            ARRAY_PUSH(&inputs, input_of(chooser, entry));
        }
    }
    FOR_EACH (const Input, input, &inputs)
        add_switch_probes(chooser, input);
    add_all_switched(chooser, &inputs);
    add_all_larger(chooser, &inputs, "larger numbers", 1.4, 28);
    add_all_larger(chooser, &inputs, "far larger numbers", 5, 16);
    FOR_EACH (Input, input, &inputs) {
        if (!chooser->is_full)
            add_second_value(chooser, input);
        free(input->values.items);
    }
    free(inputs.items);
}

/* RetroArch defines no macro for its user, and some of its shaders test hundreds. */
static bool has_macro_probes(const Starter *starter)
{
    return starter->draft.container == NULL || starter->container.format->shape != FRAME_SCREEN;
}

static Chooser chooser_make(Probes *probes, Starter *starter, SceneOptions options, Error *error)
{
    const char *text = arena_adopt(&probes->arena, subject_whole_text(&starter->subject));

    return (Chooser){probes,
                     starter,
                     options,
                     .text = text,
                     declarations_find(text),
                     draft_load(&starter->draft, NULL, options, error)};
}

static void chooser_free(Chooser *chooser)
{
    FOR_EACH (Baseline, baseline, &chooser->baselines)
        image_free(&baseline->picture);
    free(chooser->baselines.items);
    scene_destroy(chooser->scene);
    declarations_free(&chooser->declared);
}

void probes_find_broken(Probes *probes, Starter *starter, SceneOptions options)
{
    if (!has_macro_probes(starter))
        return;

    Error for_later;
    Chooser chooser = chooser_make(probes, starter, options, &for_later);
    Probes sound = {0};

    if (chooser.scene != NULL)
        list_macro_probes(&chooser, &sound);
    probes_free(&sound);
    chooser_free(&chooser);
}

bool probes_choose(Probes *probes, Starter *starter, SceneOptions options, Monitor monitor, StringList *warnings,
                   Error *error)
{
    Chooser chooser = chooser_make(probes, starter, options, error);

    chooser.monitor = monitor;
    if (chooser.scene != NULL)
        add_fixed_probes(&chooser);
    if (chooser.scene != NULL && starter->draft.container != NULL) {
        if (has_macro_probes(starter))
            add_macro_probes(&chooser);
        probes_add_controls(probes, starter);
    }
    if (chooser.baselines.count > 0) {
        add_macro_probes(&chooser);
        scene_destroy(chooser.scene);
        chooser.scene = draft_load(&starter->draft, NULL, options, error); /* with the names that those have bound */
    }
    if (chooser.baselines.count > 0 && chooser.scene != NULL) {
        add_picture_probes(&chooser);
        add_number_probes(&chooser);
    }
    if (chooser.is_full)
        string_list_warn(warnings, (Place){.file = starter->subject.options.files.items[0]},
                         "it has inputs for more than %d probes, and the rest are not tried", MOST_PROBES);

    bool ok = chooser.scene != NULL && monitor_check(monitor, error);
    chooser_free(&chooser);
    return ok;
}
