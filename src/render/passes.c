#include "render/passes.h"

static void set_blend(const Pass *pass)
{
    glDisable(GL_DEPTH_TEST);
    (pass->blend == PASS_REPLACE ? glDisable : glEnable)(GL_BLEND);
    glBlendColor(0, 0, 0, pass->keep);
    glBlendFunc(GL_ONE, pass->blend == PASS_OVER ? GL_ONE_MINUS_SRC_ALPHA : GL_CONSTANT_ALPHA);
}

bool passes_run(Passes passes, const Pass *pass, const Target *target, Error *error)
{
    static const float corners[] = {0, 0, 2, 0, 0, 2};
    static const uint16_t indices[] = {0, 1, 2};
    static const float everything[] = {0, 0, 1, 1};
    GLint filter = pass->filtered ? GL_LINEAR : GL_NEAREST;
    GLuint program = programs_get(
        device_programs(passes.device), (Stage){shader_set_built_in(passes.shaders, "screen.vert"), .defines = ""},
        (Stage){shader_set_built_in(passes.shaders, pass->shader), .defines = pass->defines}, error);
    if (program == 0)
        return false;

    target_bind(target);
    set_blend(pass);
    glActiveTexture(GL_TEXTURE0);
    glBindTexture(GL_TEXTURE_2D, pass->source);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, filter);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, filter);

    glUseProgram(program);
    glUniform4fv(glGetUniformLocation(program, "u_window"), 1, pass->window[2] != 0 ? pass->window : everything);
    glUniform2f(glGetUniformLocation(program, "u_texel"), 1 / (float)pass->source_size.width,
                1 / (float)pass->source_size.height);
    glUniform1f(glGetUniformLocation(program, "u_weight"), pass->weight);
    glUniform1f(glGetUniformLocation(program, "u_threshold"), pass->threshold);
    glUniform1f(glGetUniformLocation(program, "u_exposure"), pass->exposure);
    gl_draw_triangles(program, &(VertexArray){"a_corner", 2, corners}, 1, 0, indices, COUNT_OF(indices));
    return gl_check("processing the image", error);
}
