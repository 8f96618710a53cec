/* The driver's bare drawing time for a scene: the first emitter's particles at frame 0, as plain textured quads with
 * their vertices ready, drawn once for each frame. No simulation, reading back or encoding is timed. Prints seconds. */
#include "base/clock.h"
#include "draw/sprites.h"
#include "render/gl/device.h"
#include "render/gl/programs.h"
#include "render/gl/textures.h"
#include "scene/model/view.h"
#include "scene/scene_file.h"
#include "sim/simulation.h"

#include <stdio.h>

enum { QUADS_PER_DRAW = 16384 };

static const TextFile VERTEX = {
    .found = "bare.vert",
    .text = "attribute vec4 a_place, a_color; varying vec2 v_uv; varying vec4 v_color;"
            "void main() { gl_Position = vec4(a_place.xy, 0, 1); v_uv = a_place.zw; v_color = a_color; }"};
static const TextFile FRAGMENT = {
    .found = "bare.frag",
    .text = "precision highp float; uniform highp sampler2D u_texture; varying vec2 v_uv; varying vec4 v_color;"
            "void main() { gl_FragColor = v_color * texture2D(u_texture, v_uv); }"};

typedef struct {
    float place[4]; /* on screen, then in the texture */
    float color[4];
} Vertex;

static void make_quad(const View *view, const Particle *particle, Vertex *vertices)
{
    for (int corner = 0; corner < 4; corner++) {
        const float uv[2] = {(float)(corner & 1), (float)(corner >> 1)};
        Vec3 offset = vec3_turn_round_z((Vec3){uv[0] - 0.5, uv[1] - 0.5, 0}, maths_degrees(particle->rotation));
        Vec3 place = vec3_along(view_local(view, vec3_load(particle->position)), offset, particle->width);
        const float *color = particle->color;

        vertices[corner] =
            (Vertex){{(float)(place.x / view->half_width), (float)(place.y / view->half_height), uv[0], uv[1]},
                     {color[0] * color[3], color[1] * color[3], color[2] * color[3], color[3]}};
    }
}

static void draw_frame(GLuint program, const Target *target, const Vertex *vertices, size_t quads,
                       const uint16_t *indices)
{
    target_clear(target, (Color){{0, 0, 0, 1}});
    for (size_t first = 0; first < quads; first += QUADS_PER_DRAW) {
        const Vertex *start = vertices + 4 * first;
        const VertexArray arrays[] = {{"a_place", 4, start->place}, {"a_color", 4, start->color}};

        gl_draw_triangles(program, arrays, COUNT_OF(arrays), sizeof(Vertex), indices,
                          6 * (quads - first < QUADS_PER_DRAW ? quads - first : QUADS_PER_DRAW));
    }
    glFinish();
}

static double time_frames(GLuint program, const Target *target, const Scene *scene, const ParticleGroup *group)
{
    size_t quads = group->particles.count;
    Vertex *vertices = memory_allocate(4 * quads, sizeof *vertices);
    uint16_t *indices = memory_allocate(QUADS_PER_DRAW, 6 * sizeof *indices);
    View view = view_at(scene, 0);

    for (size_t i = 0; i < quads; i++)
        make_quad(&view, &group->particles.items[i], vertices + 4 * i);
    for (int i = 0; i < 6 * QUADS_PER_DRAW; i++)
        indices[i] = (uint16_t)(4 * (i / 6) + (int[]){0, 1, 2, 2, 1, 3}[i % 6]);
    glUseProgram(program);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
    draw_frame(program, target, vertices, quads, indices); /* the driver compiles on first use */

    double start = clock_seconds();
    for (int frame = 0; frame < scene->frames; frame++)
        draw_frame(program, target, vertices, quads, indices);
    double seconds = clock_seconds() - start;

    free(indices);
    free(vertices);
    return seconds;
}

static GLuint bare_program(Device *device, Error *error)
{
    const ShaderSet none = {0};
    const Shader shader = {.vertex = VERTEX, .fragment = FRAGMENT};
    const StageRecipe recipe = {.set = &none, .shader = &shader};
    GlslProgram text = {0};
    bool ok = glsl_program_assemble(&text, recipe, recipe, error);
    GLuint program = ok ? programs_get(device_programs(device), &text, (Rewrites){0}, error) : 0;

    glsl_program_free(&text);
    return program;
}

static bool measure(Device *device, const Scene *scene, Error *error)
{
    Simulation *simulation = simulation_create(scene, (SimulationOptions){0});
    FloatImage floats = sprite_image(&scene->emitters.items[0].sprite);
    Snapshot snapshot = {0};
    Target target = {0};
    GLuint program = bare_program(device, error);

    float_image_prepare(&floats, false, true);
    GLuint texture = texture_from_image(&floats, TEXTURE_2D, false, STORAGE_FLOAT);
    bool ok = program != 0 && simulation_sample(simulation, timeline_of(scene).first_frame, &snapshot, error) &&
              target_create(&target, scene->size, STORAGE_FLOAT, (DepthAttachment){0}, error);
    texture_bind(texture, 0, FILTER_LINEAR, WRAP_CLAMP);
    if (ok)
        printf("%.3f\n", time_frames(program, &target, scene, &snapshot.groups[0]));

    glDeleteTextures(1, &texture);
    target_free(&target);
    snapshot_free(&snapshot);
    float_image_free(&floats);
    simulation_destroy(simulation);
    return ok && gl_check("drawing", error);
}

int main(int argc, char **argv)
{
    Error error = {.message = "usage: bench_drawing SCENE"};
    const Scene *scene = argc == 2 ? scene_load(argv[1], NULL, &error) : NULL;
    Device *device = scene != NULL ? device_create((DeviceChoice){0}, &error) : NULL;
    bool ok = device != NULL && measure(device, scene, &error);

    if (!ok)
        fprintf(stderr, "%s\n", error.message);
    device_destroy(device);
    scene_destroy(scene);
    return ok ? EXIT_SUCCESS : EXIT_FAILURE;
}
