#include "draw/plan_passes.h"

#include "base/glsl.h"
#include "scene/tables.h"

#include <string.h>

/* A kept buffer starts once, before anything else; any other, each time that its first user runs. */
static void add_start(FramePlan *plan, const PlanBuffer *buffer)
{
    const Buffer *declared = buffer->declared;
    const ExtraTexture initial = {.texture = declared->initial, .filter = declared->filter};
    Phase phase = plan->phase;

    plan->phase = declared->keep ? PHASE_START : phase;
    PlanPass *start = declared->initial.image == NULL
                          ? plan_add(plan, (PlanPass){.action = ACTION_CLEAR, .target = buffer})
                          : plan_add_filter(plan, "copy.frag",
                                            plan_image(plan, &initial, true, node_get(declared->source, "initial")),
                                            declared->filter, buffer);
    start->runs_once = declared->keep;
    start->is_effect = true;
    plan->phase = phase;
}

static PlanBuffer *declared_buffer(FramePlan *plan, const Emitter *emitter, const char *name)
{
    const Buffer *declared = scene_find_buffer(plan->scene, emitter, name);

    for (size_t i = 0; i < plan->buffers.count; i++)
        if (plan->buffers.items[i]->declared == declared)
            return plan->buffers.items[i];

    PlanBuffer *buffer = plan_add_buffer(plan, (PlanBuffer){.name = declared->name,
                                                            .size = declared->size,
                                                            .format = declared->format,
                                                            .top_first = true,
                                                            .declared = declared,
                                                            .key = declared->source});
    add_start(plan, buffer);
    return buffer;
}

void plan_inputs(FramePlan *plan, const Emitter *emitter, const Shader *shader, const PlanBuffer *picture,
                 PlanInputs *inputs)
{
    FOR_EACH (const Binding, binding, &shader->uniforms) {
        const ExtraTexture *extra = &binding->extra;
        PlanInput input = {binding->name, picture, FILTER_LINEAR, WRAP_CLAMP};

        if (extra->texture.image != NULL) {
            ExtraTexture reading = *extra;

            reading.premultiply = binding->is_premultiplied;
            input.buffer = plan_image(plan, &reading, !shader->is_y_up, node_get(extra->source, "texture"));
            input.filter = extra->filter;
            input.wrap = extra->wrap;
        } else if (extra->buffer != NULL && !string_equal(extra->buffer, PICTURE_NAME)) {
            input.buffer = declared_buffer(plan, emitter, extra->buffer);
            input.filter = input.buffer->declared->filter;
            input.wrap = input.buffer->declared->wrap;
        }
        if (binding_is_texture(binding))
            ARRAY_PUSH(inputs, input);
    }
    if (picture != NULL)
        ARRAY_PUSH(inputs, (PlanInput){NULL, picture, FILTER_LINEAR, WRAP_CLAMP});
}

static const PlanBuffer *stand_in_for(FramePlan *plan, const PlanBuffer *buffer, bool top_first, bool is_drawn_into)
{
    for (size_t i = 0; i < plan->buffers.count; i++) {
        const PlanBuffer *known = plan->buffers.items[i];

        if (known->stands_for == buffer && known->top_first == top_first && known->is_drawn_into == is_drawn_into)
            return known;
    }
    return plan_add_buffer(plan, (PlanBuffer){.name = buffer->name,
                                              .size = buffer->size,
                                              .format = buffer->format,
                                              .top_first = top_first,
                                              .key = buffer->key,
                                              .stands_for = buffer,
                                              .is_drawn_into = is_drawn_into});
}

void plan_convert_inputs(FramePlan *plan, const Shader *shader, PlanInputs *inputs)
{
    FOR_EACH (PlanInput, input, inputs) {
        const PlanBuffer *buffer = input->buffer;
        bool straightens = shader->alpha_in_use == SHADER_ALPHA_STRAIGHT && buffer->declared == NULL;
        if (buffer->kind == BUFFER_IMAGE || !(straightens || shader->is_y_up))
            continue;

        input->buffer = stand_in_for(plan, buffer, !shader->is_y_up, false);
        plan_add_filter(plan, straightens ? "resolve.frag" : "copy.frag", buffer, FILTER_NEAREST, input->buffer)
            ->defines = straightens ? "#define STRAIGHT\n" : NULL;
    }
}

static const PlanBuffer *spare_of(FramePlan *plan, PlanBuffer *buffer)
{
    if (buffer->spare == NULL) {
        PlanBuffer twin = *buffer;

        twin.declared = NULL;
        buffer->spare = plan_add_buffer(plan, twin);
    }
    return buffer->spare;
}

/* GL cannot read the image that it draws into, so the content moves to the spare. It is copied back only if the pass
 * may leave some of it showing. */
static const PlanBuffer *set_aside(FramePlan *plan, const Pass *pass, PlanBuffer *target)
{
    const Shader *shader = &pass->shader;
    const PlanBuffer *spare = spare_of(plan, target);

    plan_add(plan, (PlanPass){.action = ACTION_SWAP, .target = target});
    if (pass->blends || plan->options.keeps_targets || shader_mentions(shader, "discard") ||
        shader->vertex.text != NULL)
        plan_add_filter(plan, "copy.frag", spare, FILTER_NEAREST, target);
    return spare;
}

static PlanPass *add_users_shader(FramePlan *plan, const Pass *pass, PlanInputs inputs, PlanBuffer *target)
{
    const PlanBuffer *earlier = NULL;
    const PlanBuffer *drawn = pass->shader.is_y_up ? stand_in_for(plan, target, false, true) : target;

    plan_convert_inputs(plan, &pass->shader, &inputs);
    FOR_EACH (PlanInput, input, &inputs) {
        if (input->buffer == target) {
            earlier = earlier != NULL ? earlier : set_aside(plan, pass, target);
            input->buffer = earlier;
        }
    }
    if (drawn != target)
        plan_add_filter(plan, "copy.frag", target, FILTER_NEAREST, drawn);

    PlanPass *row =
        plan_add(plan, (PlanPass){.action = ACTION_SHADE, .target = drawn, .vertex = "pass.vert", .inputs = inputs});
    if (drawn != target)
        plan_add_filter(plan, "copy.frag", drawn, FILTER_NEAREST, target);
    return row;
}

typedef struct {
    FramePlan *plan;
    PlanPass *row;
    double pixel_scale;
} KeySetter;

static void set_key(void *context, const char *key, double value, bool in_pixels)
{
    const KeySetter *setter = context;

    plan_set_number(setter->plan, setter->row, arena_adopt(&setter->plan->arena, string_printf("u_%s", key)),
                    in_pixels ? value * setter->pixel_scale : value);
}

static PlanPass *add_one_way(FramePlan *plan, const Pass *pass, const char *file, const PlanBuffer *source,
                             const PlanBuffer *target, const double direction[2])
{
    PlanPass *row = plan_add_filter(plan, file, source, FILTER_LINEAR, target);
    double samples = (double)source->size.height / plan->scene->size.height;

    row->scene_pass = pass;
    plan_set(plan, row, "u_direction", direction, 2);
    pass_each_number(pass, set_key, &(KeySetter){plan, row, scene_pixel_scale(plan->scene) * samples});
    return row;
}

/* A shader with `#pragma separable` runs twice, across and then down. */
static PlanPass *add_built_in(FramePlan *plan, const Pass *pass, PlanBuffer *picture, PlanBuffer *target)
{
    const char *file = arena_adopt(&plan->arena, string_printf("passes/%s.frag", pass_type_name(pass)));
    const PlanBuffer *source = picture;

    if (glsl_mentions(shader_set_built_in(plan->options.shaders, file).text, "separable")) {
        source = spare_of(plan, picture);
        add_one_way(plan, pass, file, picture, source, (const double[]){1, 0});
    } else if (target == picture) {
        source = set_aside(plan, pass, picture);
    }
    return add_one_way(plan, pass, file, source, target, (const double[]){0, 1});
}

static bool pass_reads_picture(const Pass *pass)
{
    return pass->type != PASS_TYPE_SHADER || shader_reads_buffer(&pass->shader, PICTURE_NAME);
}

bool passes_use_picture(const Pipeline *pipeline, PassStage stage)
{
    FOR_EACH (const Pass, pass, &pipeline->passes)
        if (pass->stage == stage && (pass_draws_on_picture(pass) || pass_reads_picture(pass)))
            return true;
    return false;
}

static void add_pass(FramePlan *plan, const Emitter *emitter, const Pass *pass, PlanBuffer *picture)
{
    PlanBuffer *target = pass_draws_on_picture(pass) ? picture : declared_buffer(plan, emitter, pass->target);
    PlanInputs inputs = {0};

    if (pass->type == PASS_TYPE_SHADER)
        plan_inputs(plan, emitter, &pass->shader, pass_reads_picture(pass) ? picture : NULL, &inputs);

    size_t first_row = plan->passes.count;
    PlanPass *row = pass->type == PASS_TYPE_SHADER ? add_users_shader(plan, pass, inputs, target)
                                                   : add_built_in(plan, pass, picture, target);
    row->scene_pass = pass;
    row->emitter = emitter;
    row->clamps = target == picture && (emitter == NULL || pass->stage == STAGE_BEFORE);
    if (pass->blends)
        plan_blend(row, pass->blend);

    for (size_t i = first_row; i < plan->passes.count; i++)
        plan->passes.items[i]->is_effect = true;
    for (int run = 1; run < pass->repeat; run++)
        for (size_t i = first_row; i < plan->passes.count; i++)
            ARRAY_PUSH(&plan->sequence, plan->passes.items[i]);
}

void plan_passes(FramePlan *plan, const Emitter *emitter, PassStage stage, PlanBuffer *picture)
{
    FOR_EACH (const Pass, pass, emitter != NULL ? &emitter->pipeline.passes : &plan->scene->pipeline.passes)
        if (pass->stage == stage)
            add_pass(plan, emitter, pass, picture);
}
