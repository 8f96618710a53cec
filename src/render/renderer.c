#include "render/renderer.h"

#include "draw/map_look.h"
#include "draw/plan/frame_plan.h"
#include "render/fast/row_shortcuts.h"
#include "render/gl/programs.h"
#include "render/gl/read_back.h"
#include "render/passes/gas_pass.h"
#include "render/passes/image_pass.h"
#include "render/passes/particle_pass.h"
#include "render/passes/solid_pass.h"
#include "scene/model/timeline.h"

struct Renderer {
    RenderContext context;
    Monitor monitor;
    Renderer *color;     /* NULL unless this one draws a map */
    Arena arena;         /* holds a map's scene */
    Shortcuts shortcuts; /* unless the options have their own */
    ParticlePass particles;
    Solids solids;
    GasPass gas;
    BoundProgram *programs; /* one for each of the plan's passes */
    RowShortcuts *row_shortcuts;
    Lighting lighting;
    float decode[DECODE_STEPS + 1];
    Frame frame;
    int next_frame;   /* after the last that was begun */
    bool has_started; /* the rows that run once have run */
};

/* One run of the rows of a phase. */
typedef struct {
    Renderer *renderer;
    const Frame *frame;
    bool is_backdrop;
    Image *image; /* in PHASE_OUTPUT */
} PhaseRun;

/* The driver's failures do not say which scene met them, so this adds that. Returns false. */
static bool fail_in_scene(const Scene *scene, Error *error)
{
    if (error->kind == ERROR_ENVIRONMENT && error->file[0] == '\0')
        error_locate(error, (Place){.file = scene->path});
    return false;
}

/* For balls and solids. Neither counts as having hard edges: snapping a solid's would move the depth that cuts
 * particles. */
static bool connect_built_in(BoundProgram *bound, RenderContext *context, const char *vertex, const char *fragment,
                             Error *error)
{
    ProgramPlan program = {0};
    bool ok = program_plan_assemble(&program, context, (StageRecipe){.built_in = vertex},
                                    (StageRecipe){.built_in = fragment}, error) &&
              program_plan_connect(&program, context, (Wiring){.allows_unfed = true}, bound, error);

    glsl_program_free(&program.text);
    return ok;
}

static GasPass *gas_of(Renderer *renderer)
{
    return &(renderer->color != NULL ? renderer->color : renderer)->gas;
}

static bool connect_passes(Renderer *renderer, Error *error)
{
    const FramePlan *plan = &renderer->context.plan;
    bool ok = true;

    for (size_t i = 0; ok && i < plan->passes.count; i++) {
        const PlanPass *pass = plan->passes.items[i];

        if (pass->action == ACTION_SHADE || pass->action == ACTION_GAS)
            ok = image_pass_connect(&renderer->programs[i], &renderer->context, pass, error);
        else if (pass->action == ACTION_BALLS)
            ok = connect_built_in(&renderer->programs[i], &renderer->context, "ball.vert", "ball.frag", error);
        else if (pass->action == ACTION_SOLIDS || pass->action == ACTION_SOLID_DEPTHS)
            ok = connect_built_in(&renderer->programs[i], &renderer->context, "solid.vert", "solid.frag", error);
        if (ok && pass->action == ACTION_GAS)
            shared_march_offer(&gas_of(renderer)->shared, &renderer->context, pass, &renderer->programs[i]);
    }
    if (ok)
        renderer->row_shortcuts = row_shortcuts_create(&renderer->context, renderer->programs, error);
    return renderer->row_shortcuts != NULL;
}

/* Only for the colour's renderer: for a map's, trimming could delete programs that the colour's is using. */
static bool prepare_device(const RenderContext *context, Error *error)
{
    Device *device = context->device;
    Error refusal;

    programs_trim(device_programs(device));
    return ((cutouts_prefer_desktop_gl(context) && device_use_desktop_gl(device, true, &refusal)) ||
            device_use_desktop_gl(device, scene_needs_desktop_gl(context->scene), error)) &&
           device_resize(device, context->scene->size, error);
}

Renderer *renderer_create(Device *device, const Scene *scene, RenderOptions options, Error *error)
{
    Renderer *renderer = memory_allocate(1, sizeof *renderer);
    RenderContext *context = &renderer->context;

    scene = map_scene(scene, options.map, &renderer->arena);
    renderer->color = options.color;
    renderer->monitor = options.monitor;
    context->scene = scene;
    context->device = device;
    context->shaders = options.shaders;
    context->usage = options.usage;
    context->watch.may_draw_nothing = options.may_draw_nothing;
    context->shader_inputs = options.shader_inputs;
    context->outputs = options.map == MAP_NONE ? options.outputs : NULL;
    context->shown = options.shown;
    context->shortcuts = options.shortcuts != NULL ? options.shortcuts : &renderer->shortcuts;
    context->watches = options.watches && device_info(device)->target_storage == STORAGE_FLOAT;
    context->plan = plan_frame(scene, (PlanOptions){.alpha = options.alpha,
                                                    .with_coverage = options.with_coverage,
                                                    .shaders = options.shaders,
                                                    .keeps_targets = context->watches,
                                                    .pixels = options.pixels,
                                                    .map = options.map,
                                                    .flip_green = options.flip_green});
    renderer->gas.workers = workers_create(options.threads - 1);
    renderer->solids = solids_make(scene);
    renderer->programs = memory_allocate(context->plan.passes.count, sizeof *renderer->programs);
    frame_fill_decode(renderer->decode);

    if ((options.color != NULL || prepare_device(context, error)) &&
        buffers_create(&context->buffers, &context->plan, device_info(device), error) &&
        particle_pass_create(&renderer->particles, context, error) && connect_passes(renderer, error))
        return renderer;
    fail_in_scene(scene, error);
    renderer_destroy(renderer);
    return NULL;
}

void renderer_destroy(Renderer *renderer)
{
    if (renderer == NULL)
        return;

    RenderContext *context = &renderer->context;
    for (size_t i = 0; i < context->plan.passes.count; i++)
        bound_program_free(&renderer->programs[i]);
    free(renderer->programs);
    particle_pass_free(&renderer->particles);
    gas_pass_free(&renderer->gas);
    row_shortcuts_destroy(renderer->row_shortcuts);
    solids_free(&renderer->solids);
    lighting_free(&renderer->lighting);
    buffers_free(&context->buffers);
    plan_free(&context->plan);
    vertex_batch_free(&context->batch);
    fault_watch_free(&context->watch);
    string_list_free(&context->warnings);
    arena_free(&renderer->arena);
    free(renderer);
}

static void shade(const PhaseRun *run, const PlanPass *pass)
{
    Renderer *renderer = run->renderer;
    UniformValues uniforms;

    frame_uniforms(run->frame, pass->emitter, pass->target->size, &uniforms);
    if (pass->emitter != NULL)
        layer_bind_sprite(&renderer->particles.layers[pass->emitter - renderer->context.scene->emitters.items], 0,
                          &uniforms);
    image_pass_run(&renderer->programs[pass->index], &renderer->context, pass, &uniforms);
}

static bool run_pass(const PhaseRun *run, const PlanPass *pass, Error *error)
{
    Renderer *renderer = run->renderer;
    RenderContext *context = &renderer->context;
    const Target *target = buffers_target(&context->buffers, pass->target);

    switch (pass->action) {
    case ACTION_CLEAR:
        target_clear(target, pass->color);
        break;
    case ACTION_CLEAR_DEPTH:
        target_clear_depth(target);
        break;
    case ACTION_SHADE:
        shade(run, pass);
        break;
    case ACTION_SWAP:
        buffers_swap(&context->buffers, pass->target);
        break;
    case ACTION_SOLIDS:
    case ACTION_SOLID_DEPTHS:
        solid_pass_run(&renderer->programs[pass->index], context, pass, &renderer->solids, run->frame);
        break;
    case ACTION_PARTICLES:
        return particle_pass_run(&renderer->particles, pass, run->frame, error);
    case ACTION_BALLS:
        return ball_pass_run(&renderer->programs[pass->index], &renderer->particles, pass, run->frame, error);
    case ACTION_GAS:
        return gas_pass_run(gas_of(renderer), &renderer->programs[pass->index], context, pass, run->frame, error);
    case ACTION_LIGHT:
        lighting_from_side(&renderer->lighting, run->frame, pass->to_light, renderer->particles.mean_alphas);
        break;
    case ACTION_READ_COVERAGE:
        read_back_coverage(run->image);
        break;
    case ACTION_READ_PIXELS:
        read_back_pixels(run->image, pass->conversion);
        break;
    }
    return true;
}

static bool run_phase(PhaseRun run, Phase phase, Error *error)
{
    Renderer *renderer = run.renderer;
    const FramePlan *plan = &renderer->context.plan;
    bool ok = true;

    for (size_t i = 0; ok && i < plan->sequence.count; i++) {
        const PlanPass *pass = plan->sequence.items[i];

        if (pass->phase != phase || (pass->is_effect && run.is_backdrop) || (pass->runs_once && renderer->has_started))
            continue;
        ok = monitor_check(renderer->monitor, error);
        if (ok && !row_shortcuts_replace(renderer->row_shortcuts, pass, run.frame, run.image)) {
            ok = run_pass(&run, pass, error);
            row_shortcuts_after_row(renderer->row_shortcuts, pass);
        }
    }
    return (ok && gl_check("drawing", error)) || fail_in_scene(plan->scene, error);
}

static bool finish_frame(PhaseRun run, Error *error)
{
    const RenderContext *context = &run.renderer->context;

    if (run.image != NULL)
        run.image->opaque = scene_is_opaque(context->scene) || MAPS[context->plan.options.map].is_opaque;
    return run_phase(run, PHASE_END, error) && (run.image == NULL || run_phase(run, PHASE_OUTPUT, error));
}

bool renderer_begin_frame(Renderer *renderer, int frame, Error *error)
{
    const Scene *scene = renderer->context.scene;
    bool ok = true;

    for (int number = scene->feedback == FEEDBACK_BEFORE_STAGE ? renderer->next_frame : frame; ok && number <= frame;
         number++) {
        renderer->frame = frame_make(scene, number, renderer->decode);
        ok = run_phase((PhaseRun){.renderer = renderer, .frame = &renderer->frame}, PHASE_START, error);
        renderer->has_started = true;
    }
    renderer->next_frame = frame + 1;
    return ok;
}

bool renderer_draw_moment(Renderer *renderer, const Snapshot *snapshot, Error *error)
{
    /* A six-way map has rows that light it. Any other shares the colour's light. */
    bool shares_light = renderer->color != NULL && !map_is_six_way(renderer->context.plan.options.map);
    Frame moment = frame_at_moment(&renderer->frame, snapshot, &(shares_light ? renderer->color : renderer)->lighting);

    if (renderer->color == NULL) {
        lighting_update(&renderer->lighting, &moment, renderer->particles.mean_alphas);
        if (moment.scene->gas.enabled)
            gas_pass_update(&renderer->gas, &moment, &renderer->lighting);
    }
    if (!row_shortcuts_begin_moment(renderer->row_shortcuts, &moment) && renderer->color == NULL)
        solids_light(&renderer->solids, &moment);
    return run_phase((PhaseRun){.renderer = renderer, .frame = &moment}, PHASE_MOMENT, error);
}

bool renderer_end_frame(Renderer *renderer, Image *image, Error *error)
{
    return finish_frame((PhaseRun){.renderer = renderer, .frame = &renderer->frame, .image = image}, error);
}

bool renderer_draw_backdrop(Renderer *renderer, Image *image, Error *error)
{
    const Frame frame = frame_make(renderer->context.scene, 0, renderer->decode);
    const PhaseRun run = {renderer, &frame, true, image};
    bool ok = run_phase(run, PHASE_START, error);

    row_shortcuts_forget_solids(renderer->row_shortcuts);
    for (int moment = 0; ok && moment < scene_moments(frame.scene); moment++)
        ok = run_phase(run, PHASE_MOMENT, error);
    return ok && finish_frame(run, error);
}

bool renderer_needs_launches(const ShaderSet *shaders)
{
    return shader_set_mentions(shaders, "a_spawn_position") || shader_set_mentions(shaders, "a_spawn_velocity") ||
           shader_set_mentions(shaders, "a_drag");
}

static void warn_of_half_floats(const RenderContext *context, StringList *warnings)
{
    for (size_t i = 0; i < context->plan.buffers.count; i++) {
        const Buffer *declared = context->plan.buffers.items[i]->declared;

        if (declared != NULL && declared->keep && declared->format == BUFFER_FLOAT)
            string_list_warn(warnings, declared->source->place,
                             "the driver keeps '%s' in 16-bit floats, so small changes to it are lost; use llvmpipe",
                             declared->name);
    }
}

void renderer_warnings(const Renderer *renderer, StringList *warnings)
{
    const RenderContext *context = &renderer->context;
    const DriverInfo *driver = device_info(context->device);

    for (size_t i = 0; i < context->warnings.count; i++)
        ARRAY_PUSH(warnings, string_copy(context->warnings.items[i]));
    gas_pass_warn(&renderer->gas, context->scene, warnings);
    fault_watch_warn(&context->watch, warnings);
    if (driver->target_storage == STORAGE_HALF_FLOAT)
        warn_of_half_floats(context, warnings);
    for (size_t i = 0; i < context->scene->emitters.count; i++) {
        const Emitter *emitter = &context->scene->emitters.items[i];

        if (renderer->particles.layers[i].outgrew_points)
            string_list_warn(warnings, node_place_of(emitter->source, "primitive"),
                             "points of '%s' pass the driver's size cap of %d pixels, %s; use `primitive: quad`",
                             emitter->name, driver->largest_point,
                             shader_is_given(&emitter->shader)
                                 ? "which holds them to it"
                                 : "so quads that look the same were drawn in their place");
    }
}

bool renderer_has_drawn(const Renderer *renderer, size_t emitter)
{
    return renderer->particles.layers[emitter].has_drawn;
}
