#include "draw/plan/plan_passes.h"

#include "draw/plan/pass_rows.h"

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

static PlanPass *add_users_shader(FramePlan *plan, const Pass *pass, PlanInputs inputs, PlanBuffer *target)
{
    const PlanBuffer *earlier = NULL;
    const PlanBuffer *drawn = pass->shader.is_y_up ? stand_in_for(plan, target, false, true) : target;

    plan_convert_inputs(plan, &pass->shader, &inputs);
    FOR_EACH (PlanInput, input, &inputs) {
        if (input->buffer == target) {
            earlier = earlier != NULL ? earlier : plan_set_aside(plan, pass, target);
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

static void add_pass(PassChain *chain, const Pass *pass)
{
    FramePlan *plan = chain->plan;
    const Emitter *emitter = chain->emitter;
    PlanBuffer *picture = chain->picture;
    PlanBuffer *target = pass_draws_on_picture(pass) ? picture : declared_buffer(plan, emitter, pass->target);
    PlanInputs inputs = {0};

    if (pass->type == PASS_TYPE_SHADER)
        plan_inputs(plan, emitter, &pass->shader, pass_reads_picture(pass) ? picture : NULL, &inputs);

    size_t first_row = plan->passes.count;
    built_ins_prepare(chain, pass);

    size_t first_repeated = plan->passes.count;
    PlanPass *row = pass->type == PASS_TYPE_SHADER ? add_users_shader(plan, pass, inputs, target)
                                                   : built_ins_add(chain, pass, target);
    row->scene_pass = pass;
    row->emitter = emitter;
    row->clamps = target == picture && (emitter == NULL || pass->stage == STAGE_BEFORE);
    if (pass->blends)
        plan_blend(row, pass->blend);

    for (size_t i = first_row; i < plan->passes.count; i++)
        plan->passes.items[i]->is_effect = true;
    for (int run = 1; run < pass->repeat; run++)
        for (size_t i = first_repeated; i < plan->passes.count; i++)
            ARRAY_PUSH(&plan->sequence, plan->passes.items[i]);
    built_ins_follow(chain, pass);
}

void plan_passes(FramePlan *plan, const Emitter *emitter, PassStage stage, PlanBuffer *picture)
{
    PassChain chain = {.plan = plan,
                       .emitter = emitter,
                       .pipeline = emitter != NULL ? &emitter->pipeline : &plan->scene->pipeline,
                       .picture = picture};

    FOR_EACH (const Pass, pass, &chain.pipeline->passes)
        if (pass->stage == stage)
            add_pass(&chain, pass);
}
