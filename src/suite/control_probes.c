#include "suite/control_probes.h"

#include "image/testcard.h"

#include <string.h>

enum { MOST_MODES = 8, MOST_CHOICES = 24, LONG_CHAIN = 8 };

/* One control at another value. */
typedef struct {
    const Control *control;
    const char *value;
} Trial;

typedef ARRAY(Trial) Trials;

/* The value this far through the range, on one of the control's steps. No two components stay alike. */
static double value_at(const Control *control, size_t component, double share)
{
    static const double shifts[] = {0, 0.11, -0.09, 0.16};
    double way =
        maths_clamp(share + shifts[component], 0.01, 0.99) * (control->most[component] - control->least[component]);

    return control->least[component] + (control->step > 0 ? maths_round(way / control->step) * control->step : way);
}

static const char *write_value(Arena *arena, const Control *control, double share)
{
    Text text = {0};

    for (size_t i = 0; i < control->count; i++)
        text_printf(&text, "%s%.*g",
                    i > 0                ? ", "
                    : control->count > 1 ? "["
                                         : "",
                    control->step > 0 ? 7 : 3, value_at(control, i, share) + 0.0);
    text_append(&text, control->count > 1 ? "]" : "");
    return arena_adopt(arena, text_release(&text));
}

/* Well inside the range, on the side that is further from its own value. */
static double second_share(const Control *control)
{
    return control->value[0] > (control->least[0] + control->most[0]) / 2 ? 0.23 : 0.71;
}

static void add_number(Trials *trials, Arena *arena, const Control *control, double number)
{
    if (fabs(number - control->value[0]) > 1e-6 * fabs(number))
        ARRAY_PUSH(trials, (Trial){control, arena_printf(arena, "%.7g", number + 0.0)});
}

/* A control with few steps chooses among modes, and so gets each. */
static void list_trials(Trials *trials, Arena *arena, const Control *control)
{
    double steps =
        control->step > 0 && control->count == 1 ? (control->most[0] - control->least[0]) / control->step : HUGE_VAL;

    if (control->text != NULL)
        return;
    if (control->kind == CONTROL_SWITCH)
        add_number(trials, arena, control, control->value[0] == 0);
    else if (control->choices.count > 0)
        for (size_t i = 0; i < control->choices.count && i < MOST_CHOICES; i++)
            add_number(trials, arena, control, control->choices.items[i]);
    else if (steps < MOST_MODES)
        for (int i = 0; i <= steps + 1e-6; i++)
            add_number(trials, arena, control, control->least[0] + i * control->step);
    else
        ARRAY_PUSH(trials, (Trial){control, write_value(arena, control, second_share(control))});
}

/* Of two trials of one control, the first counts. With no `name`, the probe goes by its first trial. `keys` are
 * its other changes, each followed by a comma. */
static void add_probe(Probes *probes, const Starter *starter, const char *name, const char *keys, const Trials *trials)
{
    Error impossible;
    Node *changes = probes_parse(
        probes, starter, arena_printf(&probes->arena, "{%swatched: false, shader: {uniforms: {}}}", keys), &impossible);
    Node *uniforms = node_get(node_get(changes, "shader"), "uniforms");

    FOR_EACH (const Trial, trial, trials)
        if (node_get(uniforms, trial->control->name) == NULL)
            node_put(uniforms, trial->control->name, probes_parse(probes, starter, trial->value, &impossible));
    if (trials->count == 0)
        return;
    if (name == NULL)
        name = arena_printf(&probes->arena, uniforms->count > 1 ? "%.40s=%.32s and %zu more" : "%.40s=%.32s",
                            trials->items[0].control->name, trials->items[0].value, uniforms->count - 1);
    FOR_EACH (const Probe, known, probes)
        if (string_equal(known->name, name))
            return;
    ARRAY_PUSH(probes, (Probe){name, changes});
}

/* Many numbers matter only once a switch is on, or once another number has left 0. So do the time and the shape.
 * A long chain goes without the last two. */
static void add_joint_probes(Probes *probes, const Starter *starter)
{
    static const struct {
        const char *name, *keys;
        double share;
        bool switches;
    } joints[] = {
        {"all lower", "frame: 10, ", 0.3, false}, {"all higher", "frame: 33, aspect: 1.7, ", 0.62, false},
        {"all switched", "", 0.55, true},         {"all lowest", "", 0.03, false},
        {"all highest", "", 0.97, false},
    };
    const Container *container = starter->draft.container;

    for (size_t i = 0; i < COUNT_OF(joints) - (container->pass_count > LONG_CHAIN ? 2 : 0); i++) {
        Trials trials = {0};

        FOR_EACH (const Control, control, &container->controls) {
            if (control->kind == CONTROL_SWITCH && joints[i].switches)
                add_number(&trials, &probes->arena, control, control->value[0] == 0);
            else if (control->kind == CONTROL_NUMBER && control->text == NULL && control->choices.count == 0)
                ARRAY_PUSH(&trials, (Trial){control, write_value(&probes->arena, control, joints[i].share)});
        }
        add_probe(probes, starter, joints[i].name, joints[i].keys, &trials);
        free(trials.items);
    }
}

static void add_dark_input(Probes *probes, const Starter *starter)
{
    FOR_EACH (const Control, control, &starter->draft.container->controls)
        if (control->kind == CONTROL_PICTURE && string_equal(control->text, TESTCARD_NAME))
            add_probe(probes, starter, "dark input", "", &(Trials){&(Trial){control, "testdark"}, 1, 1});
}

/* Each probe draws every pass, so a long chain gets fewer, and the trials are dealt out among those. It is watched
 * under only the first. */
void probes_add_controls(Probes *probes, const Starter *starter)
{
    const Container *container = starter->draft.container;
    size_t most = (size_t)maths_max(200 / (2 + (double)container->pass_count), 4);
    Trials trials = {0};

    for (size_t i = 1; i < probes->count && container->pass_count > LONG_CHAIN; i++)
        node_put(probes->items[i].changes, "watched", probes_parse(probes, starter, "false", &(Error){0}));
    add_dark_input(probes, starter);
    FOR_EACH (const Control, control, &container->controls)
        list_trials(&trials, &probes->arena, control);
    for (size_t first = 0; first < most && first < trials.count; first++) {
        Trials dealt = {0};

        for (size_t i = first; i < trials.count; i += most)
            ARRAY_PUSH(&dealt, trials.items[i]);
        add_probe(probes, starter, NULL, "", &dealt);
        free(dealt.items);
    }
    add_joint_probes(probes, starter);
    free(trials.items);
}
