#include "render/passes/solid_pass.h"

static void draw_mesh(GLuint program, const Mesh *mesh, const Frame *frame, bool colored)
{
    const Collider *collider = mesh->collider;
    const MeshVertex *vertices = mesh->vertices.items;
    const VertexArray arrays[] = {
        {"a_position", 3, vertices->position}, {"a_normal", 3, vertices->normal}, {"a_glow", 4, vertices->glow}};
    Vec3 color = frame_color(frame, collider->color);

    /* What keeps particles in is seen from within. */
    (collider->inside ? glEnable : glDisable)(GL_CULL_FACE);
    glCullFace(GL_FRONT);
    glColorMask(colored, colored, colored, colored);
    glUniform4f(glGetUniformLocation(program, "u_color"), (float)color.x, (float)color.y, (float)color.z,
                (float)collider->color.channels[3]);
    gl_draw_triangles(program, arrays, COUNT_OF(arrays), sizeof(MeshVertex), mesh->indices.items, mesh->indices.count);
}

void solid_pass_run(const BoundProgram *bound, RenderContext *context, const PlanPass *pass, const Solids *solids,
                    const Frame *frame)
{
    GLuint program = bound->program;
    UniformValues uniforms;

    target_bind(buffers_target(&context->buffers, pass->target));
    frame_uniforms(frame, NULL, pass->target->size, &uniforms);
    bound_program_use(bound, &uniforms);
    gl_set_vector(program, "u_ambient", frame->lighting->ambient);
    gl_set_vector(program, "u_light", frame->lighting->direct);
    gl_set_vector(program, "u_to_light", frame->lighting->to_light);

    glEnable(GL_DEPTH_TEST);
    glDepthFunc(GL_LEQUAL);
    glDepthMask(GL_TRUE);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
    FOR_EACH (const Mesh, mesh, solids)
        draw_mesh(program, mesh, frame, pass->action == ACTION_SOLIDS && mesh->collider->draw == DRAW_SOLID);

    glDisable(GL_CULL_FACE);
    glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
}
