#include "render/passes/image_pass.h"

#include "scene/model/timeline.h"

#include <string.h>

/* NULL for a built-in pass. */
static const Shader *users_shader(const PlanPass *pass)
{
    return pass->scene_pass != NULL && shader_is_given(&pass->scene_pass->shader) ? &pass->scene_pass->shader : NULL;
}

static unsigned output_steps(const PlanPass *pass, const Shader *user)
{
    const Pass *scene_pass = pass->scene_pass;

    return OUTPUT_FULL_PRECISION | (pass->clamps ? OUTPUT_CLAMPED : 0U) |
           (pass_draws_on_picture(scene_pass)
                ? output_steps_for_alpha(user, scene_pass->blends ? &scene_pass->blend : NULL)
                : 0);
}

/* In a short run, llvmpipe takes longer to compile a pass than to run it. Two things make that cheaper. A program that
 * is not made flat has the same vertex stage as the others, which is compiled once for all. And a pass that blends is
 * compiled once, where one that replaces its target gets a second copy for whole tiles. */
static bool is_brief(const RenderContext *context, const PlanPass *pass)
{
    const double most_pixels = 2e7;
    const Scene *scene = context->scene;
    Extent canvas = scene_canvas_size(scene);

    return users_shader(pass) == NULL && context_takes_shortcuts(context) &&
           (double)canvas.width * canvas.height * scene->frames * scene_moments(scene) < most_pixels &&
           shortcut_take(context->shortcuts, SHORTCUT_BRIEF);
}

bool image_pass_connect(BoundProgram *bound, RenderContext *context, const PlanPass *pass, Error *error)
{
    const Shader *user = users_shader(pass);
    const Wiring wiring = {.user = user,
                           .inputs = &pass->inputs,
                           .values = {pass->values.items, pass->values.count},
                           .allows_unfed = true};
    ProgramPlan program = {.owner = user != NULL ? pass->scene_pass->label : NULL,
                           .is_pass = true,
                           .is_brief = pass->action != ACTION_GAS && is_brief(context, pass),
                           .output_steps = user != NULL ? output_steps(pass, user) : 0};
    bool ok = program_plan_assemble(&program, context, (StageRecipe){.shader = user, .built_in = pass->vertex},
                                    (StageRecipe){.shader = user, .built_in = pass->fragment, .defines = pass->defines},
                                    error) &&
              program_plan_connect(&program, context, wiring, bound, error);

    glsl_program_free(&program.text);
    return ok;
}

/* Built-in passes take `corner` from 0 to 1 across the target. */
static void add_built_in_corner(VertexBatch *batch, const float uv[2])
{
    memcpy(batch->inputs.values.corner, uv, sizeof batch->inputs.values.corner);
    vertex_batch_add_vertex(batch);
}

/* The scene's own get a white rectangle, with its position in clip space. */
static void add_users_corner(VertexBatch *batch, const float uv[2])
{
    AttributeValues *values = &batch->inputs.values;

    for (int channel = 0; channel < 4; channel++)
        values->color[channel] = values->paint[channel] = 1;
    for (int axis = 0; axis < 2; axis++) {
        values->uv[axis] = uv[axis];
        values->corner[axis] = uv[axis] - 0.5F;
        values->position[axis] = values->corner_position[axis] = 2 * values->corner[axis];
        values->pixel_position[axis] = uv[axis] * batch->uniforms.viewport[axis];
    }
    values->normal[2] = values->tangent[0] = 1;
    vertex_batch_add_vertex(batch);
}

/* One triangle, which has no diagonal to shade twice. A scene's own vertex shader gets the quad that it expects. */
static void cover_target(VertexBatch *batch, const Shader *user)
{
    static const float triangle[][2] = {{0, 0}, {2, 0}, {0, 2}};
    static const float quad[][2] = {{0, 0}, {1, 0}, {0, 1}, {1, 1}};

    if (user != NULL && user->vertex.text != NULL) {
        for (size_t corner = 0; corner < COUNT_OF(quad); corner++)
            add_users_corner(batch, quad[corner]);
        vertex_batch_join_quad(batch);
        return;
    }
    for (size_t corner = 0; corner < COUNT_OF(triangle); corner++) {
        (user != NULL ? add_users_corner : add_built_in_corner)(batch, triangle[corner]);
        batch->indices[batch->index_count++] = (uint16_t)corner;
    }
}

static void set_blend(const RenderContext *context, const PlanPass *pass)
{
    static const Blend replace = {.source_color = FACTOR_ONE,
                                  .destination_color = FACTOR_ZERO,
                                  .source_alpha = FACTOR_ONE,
                                  .destination_alpha = FACTOR_ZERO};

    gl_set_blend(pass->blends ? &pass->blend : is_brief(context, pass) ? &replace : NULL);
    if (pass->weighs_target) {
        glBlendColor(0, 0, 0, (float)pass->target_weight);
        glBlendFunc(GL_ONE, GL_CONSTANT_ALPHA);
    }
}

void image_pass_run(const BoundProgram *bound, RenderContext *context, const PlanPass *pass, UniformValues *uniforms)
{
    const Shader *user = users_shader(pass);

    target_bind(buffers_target(&context->buffers, pass->target));
    glDisable(GL_DEPTH_TEST);
    set_blend(context, pass);
    samplers_bind(&bound->samplers, &context->buffers, pass->target, uniforms);

    /* To a built-in pass, the image so far is its one input. */
    if (user == NULL)
        uniforms->picture[0] = uniforms->texture[0] = UNIT_FIRST_INPUT;

    /* A pass's pixels count from the first row of its target, whichever way up that is. */
    uniforms->pixel_projection[5] *= -1;
    uniforms->pixel_projection[13] *= -1;

    vertex_batch_begin(&context->batch, NULL, NULL, &bound->layout, false);
    context->batch.uniforms = *uniforms;
    cover_target(&context->batch, user);
    bound_program_use(bound, uniforms);
    fault_watch_draw(&context->watch, user, bound, &context->batch, pass->target->size);
}
