#include "render/passes/ball_pass.h"

#include "draw/particles.h"
#include "draw/primitives/balls.h"

typedef struct {
    Ball ball;
    float corner[2];
} BallVertex;

/* It is given only sprites, so it has no functions for triangles. */
typedef struct {
    BatchSink sink;
    GLuint program;
    const Frame *frame;
    BallRule rule;
} BallSink;

bool ball_pass_connect(Feed *feed, RenderContext *context, Error *error)
{
    ProgramPlan program = {0};
    bool ok = program_plan_assemble(&program, context, (StageRecipe){.built_in = "ball.vert"},
                                    (StageRecipe){.built_in = "ball.frag"}, error) &&
              program_plan_connect(&program, context, (Wiring){.allows_unfed = true}, feed, error);

    glsl_program_free(&program.text);
    return ok;
}

static bool draw_balls(BatchSink *sink, const DrawStyle *style, const Placement *placements, size_t count, Error *error)
{
    static const size_t corners[] = {0, 1, 2, 2, 1, 3};
    const BallSink *balls = (const BallSink *)sink;
    BallVertex *vertices = memory_allocate(4 * count, sizeof *vertices);
    uint16_t *indices = memory_allocate(COUNT_OF(corners) * count, sizeof *indices);
    const VertexArray arrays[] = {{"a_center", 2, vertices->ball.center},
                                  {"a_radii", 2, vertices->ball.radii},
                                  {"a_heading", 2, vertices->ball.heading},
                                  {"a_weight", 1, &vertices->ball.weight},
                                  {"a_corner", 2, vertices->corner}};
    size_t found = 0;

    (void)error;
    for (size_t i = 0; i < count; i++) {
        Ball ball;
        if (!ball_find(balls->rule, style, balls->frame, &placements[i], &ball))
            continue;

        for (size_t corner = 0; corner < 4; corner++)
            vertices[4 * found + corner] = (BallVertex){ball, {corner % 2 == 0 ? -1 : 1, corner < 2 ? -1 : 1}};
        for (size_t k = 0; k < COUNT_OF(corners); k++)
            indices[COUNT_OF(corners) * found + k] = (uint16_t)(4 * found + corners[k]);
        found++;
    }
    gl_draw_triangles(balls->program, arrays, COUNT_OF(arrays), sizeof *vertices, indices, COUNT_OF(corners) * found);
    free(vertices);
    free(indices);
    return true;
}

bool ball_pass_run(const Feed *feed, ParticlePass *particles, const PlanPass *pass, const Frame *frame, Error *error)
{
    /* Merged sprites fill more than their balls do, so larger ones go underneath, to give that the normal of the rim.
     */
    static const float growths[] = {1.6F, 1.25F, 1};
    const Target *target = buffers_target(&particles->context->buffers, pass->target);
    BallSink balls = {{.draw_sprites = draw_balls}, feed->program, frame, pass->balls};
    UniformValues uniforms;
    bool ok = true;

    target_bind(target);
    frame_uniforms(frame, NULL, pass->target->size, &uniforms);
    feed_use(feed, &uniforms);
    glDisable(GL_DEPTH_TEST);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
    for (size_t i = 0; ok && i < COUNT_OF(growths); i++) {
        glUniform1f(glGetUniformLocation(feed->program, "u_growth"), growths[i]);
        ok = particles_draw(&balls.sink, particles->styles, frame, pass->first_emitter, pass->end_emitter,
                            &particles->order, error);
    }
    return ok;
}
