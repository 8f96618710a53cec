#include "render/fast/shared_march.h"

#include "render/passes/image_pass.h"

_Static_assert(MAP_NORMAL == 1 && MAP_EMISSIVE == 2 && MAP_DEPTH == 3 && MAP_SIX_A == 5 && MAP_SIX_B == 6,
               "these are the outputs of shortcuts/gas_maps.frag");

/* The distortion is left out, since it gathers from clear air too. */
static const char *const SWITCHES[MAP_COUNT] = {[MAP_NORMAL] = "NORMAL",
                                                [MAP_EMISSIVE] = "EMISSIVE",
                                                [MAP_DEPTH] = "DEPTH",
                                                [MAP_SIX_A] = "SIX_A",
                                                [MAP_SIX_B] = "SIX_B"};

/* The other kind of march reads the picture, to cut it into layers. */
static bool draws_picture(const PlanPass *row)
{
    return row->inputs.count == 0;
}

void shared_march_offer(SharedMarch *shared, const RenderContext *context, const PlanPass *row,
                        const BoundProgram *bound)
{
    MapKind map = context->plan.options.map;
    const Target *target = buffers_target(&context->buffers, row->target);

    if (!draws_picture(row) || !bound->is_stock || !context_takes_shortcuts(context) ||
        gas_is_flat(&context->scene->gas))
        return;
    if (map == MAP_NONE) {
        shared->color_row = row;
        shared->framebuffer = target->framebuffer;
    } else if (shared->color_row != NULL && SWITCHES[map] != NULL &&
               shortcut_take(context->shortcuts, SHORTCUT_SHARED)) {
        shared->maps |= 1U << map;
        glBindFramebuffer(GL_FRAMEBUFFER, shared->framebuffer);
        glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0 + (GLenum)map, GL_TEXTURE_2D, target->texture, 0);
    }
}

bool shared_march_covers(const SharedMarch *shared, const RenderContext *context, const PlanPass *row)
{
    return map_set_has(shared->maps, context->plan.options.map) && draws_picture(row);
}

static bool connect_row(SharedMarch *shared, RenderContext *context, Error *error)
{
    GLenum outputs[MAP_COUNT] = {GL_COLOR_ATTACHMENT0};

    text_append(&shared->defines, shared->color_row->defines);
    for (MapKind map = 0; map < MAP_COUNT; map++) {
        if (SWITCHES[map] != NULL && map_set_has(shared->maps, map)) {
            outputs[map] = GL_COLOR_ATTACHMENT0 + (GLenum)map;
            text_printf(&shared->defines, "#define %s\n", SWITCHES[map]);
        }
    }
    glBindFramebuffer(GL_FRAMEBUFFER, shared->framebuffer);
    glDrawBuffers(MAP_SIX_B + 1, outputs);

    shared->row = *shared->color_row;
    shared->row.fragment = "shortcuts/gas_maps.frag";
    shared->row.defines = shared->defines.data;
    return image_pass_connect(&shared->program, context, &shared->row, error);
}

bool shared_march_take(SharedMarch *shared, RenderContext *context, const PlanPass **row, const BoundProgram **bound,
                       Error *error)
{
    if (*row != shared->color_row || shared->maps == 0)
        return true;
    *row = &shared->row;
    *bound = &shared->program;
    return shared->program.program != 0 || connect_row(shared, context, error);
}

void shared_march_free(SharedMarch *shared)
{
    bound_program_free(&shared->program);
    text_free(&shared->defines);
}
