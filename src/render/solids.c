#include "render/solids.h"

#include "render/lighting.h"
#include "scene/tables.h"

/* Hold-outs go first, to hide solids too; planes last, since their rims are see-through. */
static int draw_rank(const Collider *collider)
{
    return collider->draw == DRAW_HOLDOUT ? 0 : collider->type != COLLIDER_PLANE ? 1 : 2;
}

static void add_mesh_once(Solids *solids, const Collider *collider, StringList *seen)
{

    Text text = {0};

    collider_write_look(collider, &(FieldWriter){.text = &text});
    if (!string_list_contains(seen, text_string(&text)))
        ARRAY_PUSH(&solids->meshes, mesh_build(collider));
    ARRAY_PUSH(seen, text_release(&text));
}

bool solids_create(Solids *solids, Device *device, const Scene *scene, const ShaderSet *shaders, Error *error)
{
    StringList seen = {0};

    for (int rank = 0; rank < 3; rank++)
        FOR_EACH (const Emitter, emitter, &scene->emitters)
            for (size_t i = 0; i < emitter->colliders.count; i++)
                if (emitter->colliders.items[i].draw != DRAW_NONE && draw_rank(&emitter->colliders.items[i]) == rank)
                    add_mesh_once(solids, &emitter->colliders.items[i], &seen);
    string_list_free(&seen);

    if (solids->meshes.count > 0)
        solids->program =
            programs_get(device_programs(device), (Stage){shader_set_built_in(shaders, "solid.vert"), .defines = ""},
                         (Stage){shader_set_built_in(shaders, "solid.frag"), .defines = ""}, error);
    return solids->meshes.count == 0 || solids->program != 0;
}

void solids_free(Solids *solids)
{
    for (size_t i = 0; i < solids->meshes.count; i++)
        mesh_free(&solids->meshes.items[i]);
    free(solids->meshes.items);
}

static void set_vector(GLuint program, const char *name, Vec3 v)
{
    glUniform3f(glGetUniformLocation(program, name), (float)v.x, (float)v.y, (float)v.z);
}

static void draw_mesh(GLuint program, Mesh *mesh, const Frame *frame, bool colored)
{
    const Collider *collider = mesh->collider;
    MeshVertex *vertices = mesh->vertices.items;
    const VertexArray arrays[] = {
        {"a_position", 3, vertices->position}, {"a_normal", 3, vertices->normal}, {"a_glow", 4, vertices->glow}};
    Vec3 color = frame_color(frame, collider->color);

    for (size_t i = 0; colored && i < mesh->vertices.count; i++) {
        Vec3 normal = vec3_load(vertices[i].normal);
        vec3_store(vertices[i].glow, lighting_glow(frame->lighting, vec3_load(vertices[i].position), &normal));
    }

    /* What keeps particles in is seen from within. */
    (collider->inside ? glEnable : glDisable)(GL_CULL_FACE);
    glCullFace(GL_FRONT);
    glColorMask(colored, colored, colored, colored);
    glUniform4f(glGetUniformLocation(program, "u_color"), (float)color.x, (float)color.y, (float)color.z,
                (float)collider->color.channels[3]);
    gl_draw_triangles(program, arrays, COUNT_OF(arrays), sizeof(MeshVertex), mesh->indices.items, mesh->indices.count);
}

void solids_draw(Solids *solids, const Frame *frame, bool depth_only)
{
    GLuint program = solids->program;

    glUseProgram(program);
    glUniformMatrix4fv(glGetUniformLocation(program, "u_view_projection"), 1, GL_FALSE,
                       frame->matrices.view_projection.values);
    set_vector(program, "u_ambient", frame->lighting->ambient);
    set_vector(program, "u_light", frame->lighting->direct);
    set_vector(program, "u_to_light", frame->lighting->to_light);

    glEnable(GL_DEPTH_TEST);
    glDepthFunc(GL_LEQUAL);
    glDepthMask(GL_TRUE);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
    for (size_t i = 0; i < solids->meshes.count; i++)
        draw_mesh(program, &solids->meshes.items[i], frame,
                  !depth_only && solids->meshes.items[i].collider->draw == DRAW_SOLID);

    glDisable(GL_CULL_FACE);
    glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
    glDepthMask(GL_FALSE);
}
