#include "render/image_pass.h"

/* NULL for a built-in pass. */
static const Shader *users_shader(const PlanPass *pass)
{
    return pass->scene_pass != NULL && shader_is_given(&pass->scene_pass->shader) ? &pass->scene_pass->shader : NULL;
}

bool image_pass_connect(Feed *feed, const RenderContext *context, const PlanPass *pass, Error *error)
{
    const Shader *user = users_shader(pass);
    const Wiring wiring = {.user = user,
                           .inputs = &pass->inputs,
                           .values = {pass->values.items, pass->values.count},
                           .allows_unfed = true};
    StagePair pair = {.owner = user != NULL ? pass->scene_pass->label : NULL, .is_pass = true};
    ColorOutput output = user == NULL   ? COLOR_AS_WRITTEN
                         : pass->clamps ? COLOR_FULL_PRECISION_CLAMPED
                                        : COLOR_FULL_PRECISION;
    Text defines[2] = {0};
    StageRecipe vertex = stage_recipe(user, true, pass->vertex, &defines[0]);
    StageRecipe fragment = stage_recipe(user, false, pass->fragment, &defines[1]);

    if (user == NULL)
        fragment.defines = pass->defines;
    bool ok = stage_pair_assemble(&pair, context, vertex, fragment, error) &&
              stage_pair_connect(&pair, context, wiring, output, feed, error);

    stage_pair_free(&pair);
    text_free(&defines[0]);
    text_free(&defines[1]);
    return ok;
}

/* The built-in vertex shaders take `corner` from 0 to 1 across the target, and get one triangle that covers it. */
static void add_triangle(VertexBatch *batch)
{
    for (uint16_t corner = 0; corner < 3; corner++) {
        batch->inputs.values.corner[0] = corner == 1 ? 2 : 0;
        batch->inputs.values.corner[1] = corner == 2 ? 2 : 0;
        batch->indices[batch->index_count++] = corner;
        vertex_batch_add_vertex(batch);
    }
}

/* The scene's own gets a white quad, with its position in clip space. */
static void add_quad(VertexBatch *batch)
{
    AttributeValues *values = &batch->inputs.values;

    for (int channel = 0; channel < 4; channel++)
        values->color[channel] = values->paint[channel] = 1;
    for (int corner = 0; corner < 4; corner++) {
        for (int axis = 0; axis < 2; axis++) {
            values->uv[axis] = (float)(corner >> axis & 1);
            values->corner[axis] = values->uv[axis] - 0.5F;
            values->position[axis] = values->corner_position[axis] = 2 * values->corner[axis];
        }
        vertex_batch_add_vertex(batch);
    }
    vertex_batch_join_quad(batch);
}

static void set_blend(const PlanPass *pass)
{
    gl_set_blend(pass->blends ? &pass->blend : NULL);
    if (pass->weighs_target) {
        glBlendColor(0, 0, 0, (float)pass->target_weight);
        glBlendFunc(GL_ONE, GL_CONSTANT_ALPHA);
    }
}

void image_pass_run(const Feed *feed, RenderContext *context, const PlanPass *pass, UniformValues *uniforms)
{
    const Shader *user = users_shader(pass);

    target_bind(buffers_target(&context->buffers, pass->target));
    glDisable(GL_DEPTH_TEST);
    set_blend(pass);
    buffers_bind(&context->buffers, &pass->inputs, uniforms);

    /* To a built-in pass, the image so far is its one input. */
    if (user == NULL)
        uniforms->picture[0] = uniforms->texture[0] = UNIT_FIRST_INPUT;

    vertex_batch_begin(&context->batch, NULL, NULL, &feed->layout, false);
    (user != NULL && user->vertex.text != NULL ? add_quad : add_triangle)(&context->batch);
    feed_use(feed, uniforms);
    feed_draw(feed, &context->batch);
}
