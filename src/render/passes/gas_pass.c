#include "render/passes/gas_pass.h"

#include "draw/primitives/solids.h"
#include "render/passes/image_pass.h"
#include "scene/model/timeline.h"
#include "scene/rules/rules.h"

enum { UNIT_FIRE = UNIT_FIRST_INPUT + 1, UNIT_FIRST_SLICES };

static const struct {
    const char *sampler;
    MapKind map; /* it is needed only while this map shares the colour's march */
} SLICES[SLICES_COUNT] = {
    [SLICES_MATTER] = {"u_matter_slices", MAP_NONE}, [SLICES_FLOW] = {"u_flow_slices", MAP_NONE},
    [SLICES_LIGHT] = {"u_light_slices", MAP_NONE},   [SLICES_EMISSIVE] = {"u_emissive_slices", MAP_EMISSIVE},
    [SLICES_SIX_A] = {"u_six_a_slices", MAP_SIX_A},  [SLICES_SIX_B] = {"u_six_b_slices", MAP_SIX_B},
};

#define DETAIL_RENEWALS 4.0 /* a second. The noise is laid afresh before the flow has drawn it into threads */

static bool lights_others(const Scene *scene)
{
    bool any = scene_has_solids(scene);

    FOR_EACH (const Emitter, emitter, &scene->emitters)
        any = any || (emitter->visible && emitter->lit.enabled);
    return any;
}

/* Into the bound texture. */
static void take_slice(const uint16_t *texels, int left, int bottom, Extent size)
{
    glTexSubImage2D(GL_TEXTURE_2D, 0, left, bottom, size.width, size.height, GL_RGBA, storage_type(STORAGE_HALF_FLOAT),
                    texels);
}

static bool has_slices(const GasPass *gas, SliceKind kind)
{
    return SLICES[kind].map == MAP_NONE || map_set_has(gas->shared.maps, SLICES[kind].map);
}

static void bind_slices(const GasPass *gas, SliceKind kind)
{
    texture_bind(gas->slices[kind], UNIT_FIRST_SLICES + (int)kind, FILTER_LINEAR, WRAP_CLAMP);
}

void gas_pass_update(GasPass *gas, const Frame *frame, Lighting *lighting)
{
    cloud_update(&gas->cloud, frame->scene, &frame->snapshot->gas, gas->workers);
    gas->missed_share = frame->snapshot->gas.missed_share;
    gas->time = frame->snapshot->time;
    gas->lit_for = MAP_COUNT;
    if (lights_others(frame->scene))
        cloud_add_lamps(&gas->cloud, lighting);
}

void gas_pass_free(GasPass *gas)
{
    if (gas->fire != 0) {
        glDeleteTextures(SLICES_COUNT, gas->slices);
        glDeleteTextures(1, &gas->fire);
    }
    shared_march_free(&gas->shared);
    workers_destroy(gas->workers);
    cloud_free(&gas->cloud);
    cloud_glow_free(&gas->glow);
}

void gas_pass_warn(const GasPass *gas, const Scene *scene, StringList *warnings)
{
    gas_warn_of_misses(scene, gas->missed_share, gas->time, warnings);
    if (gas->cloud.has_overflowed)
        string_list_warn(warnings, node_place_of(scene->source, "gas"),
                         "thick smoke fills the gas's box to its sides, so the box's shape shows; enlarge its 'size', "
                         "or end the smoke sooner with 'erosion'");
}

/* Filtering reads the texels beside a slice, with no weight. A new texture may hold anything, and NaN would spread. */
static GLuint create_zeroed_texture(Extent size)
{
    GLuint texture = texture_create(size, STORAGE_HALF_FLOAT);
    uint16_t *zeros = memory_allocate((size_t)size.width, 4 * sizeof *zeros);

    for (int row = 0; row < size.height; row++)
        take_slice(zeros, 0, row, (Extent){size.width, 1});
    free(zeros);
    return texture;
}

/* Sides are powers of two, on which drivers agree about where a texel is. */
static int grown(int side, int needed)
{
    for (side = side > 0 ? side : 1; side < needed;)
        side *= 2;
    return side;
}

static bool make_room(GasPass *gas, const DriverInfo *driver, Error *error)
{
    Extent needed = slices_lay_out(&gas->cloud).size;
    Extent size = {grown(gas->texture_size.width, needed.width), grown(gas->texture_size.height, needed.height)};

    if (!driver->half_float_textures || size.width > driver->largest_texture || size.height > driver->largest_texture)
        return FAIL_ENVIRONMENT(error,
                                "'gas' needs filtered half-float textures of %d x %d, which the driver %s lacks; use "
                                "llvmpipe%s",
                                size.width, size.height, driver->renderer,
                                driver->half_float_textures ? ", or fewer 'cells'" : "");
    if (gas->fire == 0) {
        gas->fire = texture_create((Extent){FIRE_STEPS, 1}, STORAGE_HALF_FLOAT);
        slices_pack_fire(&gas->cloud, take_slice);
    }
    if (size.width == gas->texture_size.width && size.height == gas->texture_size.height)
        return true;

    glDeleteTextures(SLICES_COUNT, gas->slices);
    gas->texture_size = size;
    for (SliceKind kind = 0; kind < SLICES_COUNT; kind++)
        gas->slices[kind] = has_slices(gas, kind) ? create_zeroed_texture(size) : 0;
    return gl_check("making room for the gas", error);
}

/* Most steps within the usual margin find nothing. They can be left out if a shader gathers only what is opaque, as
 * every built-in one does but the distortion's. */
static bool takes_tight_leaps(const BoundProgram *bound, const RenderContext *context)
{
    return bound->is_stock && context->plan.options.map != MAP_DISTORTION && !gas_is_flat(&context->scene->gas) &&
           shortcut_take(context->shortcuts, SHORTCUT_LEAPS);
}

static bool upload(GasPass *gas, const RenderContext *context, const BoundProgram *bound, const Frame *frame,
                   Error *error)
{
    MapKind map = context->plan.options.map;
    bool is_tight = takes_tight_leaps(bound, context);

    if (gas->lit_for == MAP_COUNT) {
        if (!make_room(gas, device_info(context->device), error))
            return false;
        cloud_glow_update(&gas->glow, &gas->cloud);
        if (frame->scene->gas.detail > 0) {
            bind_slices(gas, SLICES_FLOW);
            slices_pack_flow(&gas->cloud, take_slice);
        }
        for (SliceKind kind = SLICES_EMISSIVE; kind < SLICES_COUNT; kind++) {
            if (has_slices(gas, kind)) {
                bind_slices(gas, kind);
                slices_pack_light(&gas->cloud, &gas->glow, frame, SLICES[kind].map, take_slice);
            }
        }
    }
    if (gas->lit_for == MAP_COUNT || gas->is_tight != is_tight) {
        bind_slices(gas, SLICES_MATTER);
        slices_pack_matter(&gas->cloud, is_tight, take_slice);
        gas->is_tight = is_tight;
    }
    if (gas->lit_for == MAP_COUNT ||
        (gas->lit_for != map && glGetUniformLocation(bound->program, "u_light_slices") >= 0)) {
        bind_slices(gas, SLICES_LIGHT);
        slices_pack_light(&gas->cloud, &gas->glow, frame, map, take_slice);
        gas->lit_for = map;
    }
    return true;
}

static void set_textures(const GasPass *gas, GLuint program)
{
    const Cloud *cloud = &gas->cloud;

    for (SliceKind kind = 0; kind < SLICES_COUNT; kind++) {
        if (has_slices(gas, kind)) {
            bind_slices(gas, kind);
            glUniform1i(glGetUniformLocation(program, SLICES[kind].sampler), UNIT_FIRST_SLICES + (int)kind);
        }
    }
    texture_bind(gas->fire, UNIT_FIRE, FILTER_LINEAR, WRAP_CLAMP);
    glUniform1i(glGetUniformLocation(program, "u_fire"), UNIT_FIRE);
    gl_set_vector(program, "u_cells", (Vec3){cloud->size[0], cloud->size[1], cloud->size[2]});
    gl_set_vector(program, "u_layout",
                  (Vec3){1.0 / gas->texture_size.width, 1.0 / gas->texture_size.height, slices_lay_out(cloud).columns});
    glUniform2f(glGetUniformLocation(program, "u_fire_span"), 0.5F / FIRE_STEPS,
                (1 - 1.0F / FIRE_STEPS) / HOTTEST_FIRE);
}

static void set_matrix(GLuint program, const char *name, Basis columns)
{
    float values[9];

    vec3_store(values, columns.first);
    vec3_store(values + 3, columns.second);
    vec3_store(values + 6, columns.axis);
    glUniformMatrix3fv(glGetUniformLocation(program, name), 1, GL_FALSE, values);
}

/* A ray is measured in cells of depth from the middle of the box, where numbers are small and so precise. */
static void set_rays(const Cloud *cloud, GLuint program, const Frame *frame)
{
    const View *view = &frame->view;
    const Vec3 zero = {0, 0, 0};
    double middle = view_local(view, cloud->gas->center).z;
    double spread = view_spread(view, middle) / cloud->cell;
    Vec3 right = vec3_scale(view->right, view->half_width);
    Vec3 up = vec3_scale(view->up, view->half_height);
    Vec3 ahead = vec3_subtract(vec3_along(view->eye, view->forward, middle), cloud->origin);

    set_matrix(program, "u_ray_starts",
               (Basis){vec3_scale(right, spread), vec3_scale(up, spread), vec3_scale(ahead, 1 / cloud->cell)});
    set_matrix(program, "u_ray_ways",
               (Basis){view->perspective ? right : zero, view->perspective ? up : zero, view->forward});
    set_matrix(program, "u_camera_axes", (Basis){view->right, view->up, vec3_scale(view->forward, -1)});
    glUniform2f(glGetUniformLocation(program, "u_depth_range"), (float)((view->near - middle) / cloud->cell),
                (float)((view->far - middle) / cloud->cell));
    glUniform2f(glGetUniformLocation(program, "u_depth_scale"), (float)middle, (float)cloud->cell);
}

static void set_look(const Cloud *cloud, GLuint program, const Frame *frame)
{
    const Gas *gas = cloud->gas;
    const View *view = &frame->view;
    Timeline timeline = timeline_of(frame->scene);
    double renewals = timeline_fit_frequency(&timeline, DETAIL_RENEWALS);
    double middle = view_local(view, gas->center).z;
    double span = map_depth_span(frame->scene);

    gl_set_vector(program, "u_detail", (Vec3){gas->detail, maths_fraction(frame->clock * renewals), 1 / renewals});
    gl_set_vector(program, "u_first_cell", vec3_scale(vec3_subtract(cloud->origin, gas->center), 1 / cloud->cell));
    glUniform1f(glGetUniformLocation(program, "u_thickness"), (float)gas_sheet_thickness(gas));
    glUniform2f(glGetUniformLocation(program, "u_map_depths"),
                (float)(0.5 + vec3_dot(gas->center, view->forward) / span), (float)(cloud->cell / span));
    glUniform1f(glGetUniformLocation(program, "u_shimmer"),
                (float)(gas->distort / (2 * view->half_height * maths_max(view_spread(view, middle), view->near))));
}

bool gas_pass_run(GasPass *gas, const BoundProgram *bound, RenderContext *context, const PlanPass *pass,
                  const Frame *frame, Error *error)
{
    UniformValues uniforms;

    if (cloud_cell_count(&gas->cloud) == 0) {
        target_clear(buffers_target(&context->buffers, pass->target), (Color){{0}});
        return true;
    }
    if (shared_march_covers(&gas->shared, context, pass))
        return true;
    if (!shared_march_take(&gas->shared, context, &pass, &bound, error) || !upload(gas, context, bound, frame, error))
        return false;

    glUseProgram(bound->program);
    set_textures(gas, bound->program);
    set_rays(&gas->cloud, bound->program, frame);
    set_look(&gas->cloud, bound->program, frame);
    glUniform1f(glGetUniformLocation(bound->program, "u_shows_fire"),
                map_is_six_way(context->plan.options.map) ? 0 : 1);
    frame_uniforms(frame, NULL, pass->target->size, &uniforms);
    image_pass_run(bound, context, pass, &uniforms);
    return true;
}
