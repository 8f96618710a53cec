#include "draw/plan/plan_gas.h"

static const char *const FRAGMENTS[MAP_COUNT] = {
    [MAP_NONE] = "gas/color.frag",
    [MAP_EMISSIVE] = "gas/color.frag",
    [MAP_SIX_A] = "gas/color.frag",
    [MAP_SIX_B] = "gas/color.frag",
    [MAP_NORMAL] = "gas/normal.frag",
    [MAP_DEPTH] = "gas/depth.frag",
    [MAP_DISTORTION] = "gas/distortion.frag",
};

bool emitter_is_veiled(const Scene *scene, const Emitter *emitter)
{
    return scene->gas.enabled && emitter->visible && !shader_is_given(&emitter->shader) && !emitter_distorts(emitter);
}

/* A row that marches through the gas for each pixel of a new buffer. */
static PlanPass *add_march(FramePlan *plan, const char *fragment, Extent size, bool has_detail)
{
    const Gas *gas = &plan->scene->gas;
    const PlanBuffer *target = plan_add_buffer(plan, (PlanBuffer){.name = fragment, .size = size});
    PlanPass *pass = plan_add(
        plan,
        (PlanPass){
            .action = ACTION_GAS, .target = target, .is_effect = true, .vertex = "screen.vert", .fragment = fragment});

    pass->defines = arena_adopt(&plan->arena, string_printf("%s%s%s", gas_is_flat(gas) ? "#define FLAT\n" : "",
                                                            has_detail && gas->detail > 0 ? "#define DETAIL\n" : "",
                                                            plan->solid_depths != NULL ? "#define SOLIDS\n" : ""));
    plan_set(plan, pass, "u_window", (const double[]){0, 0, 1, 1}, 4);
    return pass;
}

void plan_gas(FramePlan *plan, const PlanBuffer *canvas)
{
    const Scene *scene = plan->scene;
    const PlanBuffer *picture = add_march(plan, FRAGMENTS[plan->options.map], canvas->size, true)->target;
    PlanPass *laying = plan_add_filter(plan, "copy.frag", picture, FILTER_NEAREST, canvas);
    PlanPass *layers = NULL;

    laying->is_effect = true;
    plan_blend_over(laying);
    for (size_t i = 0; i < scene->emitters.count; i++) {
        if (!emitter_is_veiled(scene, &scene->emitters.items[i]))
            continue;
        if (layers == NULL) {
            layers = add_march(plan, "gas/layers.frag", canvas->size, false);
            plan_set_number(plan, layers, "u_cell", gas_cell_size(&scene->gas));
            ARRAY_PUSH(&layers->inputs, (PlanInput){"u_gas_picture", picture, FILTER_NEAREST, WRAP_CLAMP});
        }
        ARRAY_PUSH(&plan->emitter_inputs[i], layers->inputs.items[0]);
        ARRAY_PUSH(&plan->emitter_inputs[i], (PlanInput){"u_gas_layers", layers->target, FILTER_NEAREST, WRAP_CLAMP});
    }
}
