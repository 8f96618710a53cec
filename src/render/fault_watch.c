#include "render/fault_watch.h"

#include <string.h>

static WatchedShader *find(const FaultWatch *watch, const Shader *shader)
{
    FOR_EACH (WatchedShader, watched, &watch->shaders)
        if (watched->shader == shader)
            return watched;
    return NULL;
}

void fault_watch_add(FaultWatch *watch, const Shader *shader, const char *owner)
{
    if (find(watch, shader) == NULL)
        ARRAY_PUSH(&watch->shaders, (WatchedShader){shader, .owner = arena_string(&watch->arena, owner)});
}

void fault_watch_free(FaultWatch *watch)
{
    free(watch->shaders.items);
    free(watch->before.items);
    free(watch->after.items);
    arena_free(&watch->arena);
}

/* Whether any fragment of the batch has one of the faults. Nothing is drawn. */
static bool probe(const BoundProgram *bound, GLint location, unsigned faults, const VertexBatch *batch)
{
    GLuint query = 0;
    GLuint passed = 0;
    GLboolean writes_depth = GL_FALSE;

    glGetBooleanv(GL_DEPTH_WRITEMASK, &writes_depth);
    glDepthMask(GL_FALSE);
    glColorMask(GL_FALSE, GL_FALSE, GL_FALSE, GL_FALSE);
    glUniform4f(location, (float)((faults & PROBE_NAN) != 0), (float)((faults & PROBE_UNWRITTEN) != 0),
                (float)((faults & PROBE_LOOP_CUT) != 0), PROBE_TURNS);
    glGenQueries(1, &query);
    glBeginQuery(GL_ANY_SAMPLES_PASSED, query);
    bound_program_draw(bound, batch);
    glEndQuery(GL_ANY_SAMPLES_PASSED);
    glGetQueryObjectuiv(query, GL_QUERY_RESULT, &passed);
    glDeleteQueries(1, &query);
    glUniform4f(location, 0, 0, 0, 0);
    glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
    glDepthMask(writes_depth);
    return passed != 0;
}

static void find_faults(WatchedShader *watched, const BoundProgram *bound, const VertexBatch *batch)
{
    GLint location = glGetUniformLocation(bound->program, PROBE_UNIFORM);
    unsigned sought = PROBE_ALL & ~watched->faults;

    if (location < 0 || sought == 0 || !probe(bound, location, sought, batch))
        return;
    for (unsigned fault = 1; fault < PROBE_ALL; fault <<= 1)
        if ((sought & fault) != 0 && probe(bound, location, fault, batch))
            watched->faults |= fault;
}

static bool holds_floats(void)
{
    GLint type = 0;

    glGetFramebufferAttachmentParameteriv(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0,
                                          GL_FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE, &type);
    return type == GL_FLOAT;
}

static void draw_and_compare(FaultWatch *watch, WatchedShader *watched, const BoundProgram *bound,
                             const VertexBatch *batch, Extent target)
{
    const float unseen = 0.1F / 255;
    size_t count = 4 * (size_t)target.width * (size_t)target.height;
    bool is_float = holds_floats();

    ARRAY_RESERVE(&watch->before, count * sizeof(float));
    ARRAY_RESERVE(&watch->after, count * sizeof(float));
    glReadPixels(0, 0, target.width, target.height, GL_RGBA, is_float ? GL_FLOAT : GL_UNSIGNED_BYTE,
                 watch->before.items);
    bound_program_draw(bound, batch);
    glReadPixels(0, 0, target.width, target.height, GL_RGBA, is_float ? GL_FLOAT : GL_UNSIGNED_BYTE,
                 watch->after.items);

    const float *before = (const void *)watch->before.items;
    const float *after = (const void *)watch->after.items;
    watched->has_changed_a_pixel = !is_float && memcmp(before, after, count) != 0;
    for (size_t i = 0; is_float && i < count; i++)
        watched->has_changed_a_pixel |= !(fabsf(before[i] - after[i]) < unseen);
}

void fault_watch_draw(FaultWatch *watch, const Shader *shader, const BoundProgram *bound, VertexBatch *batch,
                      Extent target)
{
    WatchedShader *watched = find(watch, shader);

    bound_program_take(bound, batch);
    if (watched != NULL) {
        watched->has_drawn = true;
        find_faults(watched, bound, batch);
    }
    if (watched != NULL && !watched->has_changed_a_pixel)
        draw_and_compare(watch, watched, bound, batch, target);
    else
        bound_program_draw(bound, batch);
    bound_program_release(bound);
}

void fault_watch_warn(const FaultWatch *watch, StringList *warnings)
{
    static const char *const faults[] = {
        "writes NaN (not a number), which each driver draws in its own way; check for the root, power or logarithm of "
        "a negative number, 0 / 0, and normalize of a zero vector",
        "leaves its colour unwritten for some pixels, where each driver draws what it likes; write it on every path, "
        "or discard",
        "loops more than 65,535 times for one pixel, counting all its loops, and llvmpipe stops it there, so the "
        "picture is not the one that a GPU draws; lower its counts",
    };

    FOR_EACH (const WatchedShader, watched, &watch->shaders) {
        Place place = watched->shader->source->place;

        for (unsigned i = 0; i < COUNT_OF(faults); i++)
            if ((watched->faults & 1U << i) != 0)
                string_list_warn(warnings, place, "the shader of %s %s", watched->owner, faults[i]);
        if (watched->has_drawn && !watched->has_changed_a_pixel && !watch->may_draw_nothing)
            string_list_warn(warnings, place,
                             "the shader of %s changes no pixel, so the goldens do not test it; check its bindings",
                             watched->owner);
    }
}
