#include "render/fast/row_shortcuts.h"

#include "base/wide.h"
#include "render/passes/image_pass.h"

#include <string.h>

/* What can stand in for one of the plan's rows. */
typedef enum {
    ROLE_NONE,
    ROLE_ROUND,        /* a resolve that only rounds, or the row that reads its result */
    ROLE_FUSED,        /* one of the last steps of a scene with hdr */
    ROLE_STILL_DEPTHS, /* it draws the solids' depths, which no other row changes */
    ROLE_STILL_CANVAS, /* it helps to bring the canvas as far as its solids */
} Role;

typedef struct {
    Role role;
    const PlanPass *fused; /* of a resolve: the row that runs in its place */
    BoundProgram program;  /* of that row */
} Row;

/* What is kept of the solids from one moment to the next. */
typedef struct {
    Matrix view_projection; /* of the last moment */
    bool was_unlit;         /* that moment had no lamps */
    bool drew_depths;       /* they are in their buffers, for that view */
    bool has_depths;        /* they were there before this moment began */
    bool has_canvas;        /* `canvas` holds it, likewise */
    bool keeps_canvas;      /* in this moment */
    float *canvas;
} KeptSolids;

struct RowShortcuts {
    RenderContext *context;
    const BoundProgram *programs; /* one for each of the plan's passes, as is the next */
    Row *rows;
    FramePlan fused; /* holds the fused rows, which use the buffers of the context's plan */
    KeptSolids kept;
};

static bool runs_shader(const PlanPass *pass, const char *fragment)
{
    return pass->fragment != NULL && string_equal(pass->fragment, fragment);
}

static bool reads(const PlanPass *pass, const PlanBuffer *buffer)
{
    FOR_EACH (const PlanInput, input, &pass->inputs)
        if (input->buffer == buffer)
            return true;
    return false;
}

/* Of a row from plan_add_filter. */
static const PlanBuffer *source_of(const PlanPass *pass)
{
    return pass->inputs.items[0].buffer;
}

/* A row with no program counts as unedited. */
static bool is_unedited(const RowShortcuts *shortcuts, const PlanPass *pass)
{
    const BoundProgram *bound = &shortcuts->programs[pass->index];

    return bound->program == 0 || bound->is_stock;
}

/* Whether the row makes the frame's 8-bit pixels, with the built-in shader. */
static bool is_final_resolve(const RowShortcuts *shortcuts, const PlanPass *pass)
{
    return runs_shader(pass, "resolve.frag") && pass->target->kind == BUFFER_OUTPUT && is_unedited(shortcuts, pass);
}

/* Fill: glClear copies a float target's pixels one by one, so the colour is uploaded instead. */

/* Writes to the texture of a float target, and leaves that bound to the first unit. */
static void store_floats(const Target *target, int first_row, int rows, const float *pixels)
{
    texture_bind(target->texture, 0, FILTER_NEAREST, WRAP_CLAMP);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, first_row, target->size.width, rows, GL_RGBA, GL_FLOAT, pixels);
}

/* Does what target_clear does, in an eighth of the time that llvmpipe takes for that. */
static void fill_floats(const Target *target, Color color)
{
    enum { ROWS_AT_ONCE = 16 };
    Extent size = target->size;
    size_t count = (size_t)size.width * ROWS_AT_ONCE;
    float(*pixels)[4] = memory_resize(NULL, count, sizeof *pixels);

    for (size_t i = 0; i < count; i++)
        for (int channel = 0; channel < 4; channel++)
            pixels[i][channel] = (float)color.channels[channel];
    for (int row = 0; row < size.height; row += ROWS_AT_ONCE)
        store_floats(target, row, size.height - row < ROWS_AT_ONCE ? size.height - row : ROWS_AT_ONCE, pixels[0]);
    free(pixels);
    target_bind(target);
}

static bool fill(const RenderContext *context, const PlanPass *pass)
{
    if (pass->action != ACTION_CLEAR || pass->target->kind != BUFFER_TARGET || pass->target->format != BUFFER_FLOAT ||
        !context_takes_shortcuts(context) || !shortcut_take(context->shortcuts, SHORTCUT_FILL))
        return false;
    fill_floats(buffers_target(&context->buffers, pass->target), pass->color);
    return true;
}

/* Round: without hdr, the last pass only rounds floats to bytes, which is quicker done as they are read. */

static void find_rounding(RowShortcuts *shortcuts)
{
    const FramePlan *plan = &shortcuts->context->plan;

    for (size_t i = 1; i < plan->sequence.count && !plan->scene->hdr.enabled; i++) {
        const PlanPass *resolve = plan->sequence.items[i - 1];
        const PlanPass *next = plan->sequence.items[i];

        if (next->action == ACTION_READ_PIXELS && is_final_resolve(shortcuts, resolve) &&
            source_of(resolve)->format == BUFFER_FLOAT)
            shortcuts->rows[resolve->index].role = shortcuts->rows[next->index].role = ROLE_ROUND;
    }
}

/* Adding 2^23 rounds as the driver does, and leaves the level in the last bits. Those are clamped as a whole number,
 * which compilers vectorise better than a float. NaN, whose bits lie past infinity's, gives 0. */
static inline uint8_t to_byte(float value)
{
    const int32_t black = 0x4b000000;
    const int32_t infinity = 0x7f800000;
    float shifted = value * UINT8_MAX + 0x1p23F;
    int32_t bits = 0;

    memcpy(&bits, &shifted, sizeof bits);
    bits &= -(bits <= infinity);
    bits = bits > black ? bits : black;
    return (uint8_t)(bits < black + UINT8_MAX ? bits : black + UINT8_MAX);
}

WIDE static void round_row(const float *restrict floats, size_t width, bool is_opaque, uint8_t *restrict bytes)
{
    for (size_t i = 0; i < width * IMAGE_CHANNELS; i++)
        bytes[i] = to_byte(floats[i]);
    for (size_t x = 0; is_opaque && x < width; x++)
        bytes[IMAGE_CHANNELS * x + 3] = UINT8_MAX;
}

/* Light with no coverage needs alpha to carry it. What will round to no alpha gets no colour. */
WIDE static void straighten_row(float *restrict floats, size_t width)
{
    for (float *pixel = floats; pixel < floats + width * IMAGE_CHANNELS; pixel += IMAGE_CHANNELS) {
        float alpha = float_clamp(float_max(float_max(pixel[0], pixel[1]), float_max(pixel[2], pixel[3])), 0, 1);

        for (int channel = 0; channel < 3; channel++)
            pixel[channel] = alpha < 0.5F / UINT8_MAX ? 0 : pixel[channel] / alpha;
        pixel[3] = alpha;
    }
}

/* What resolve.frag and then read_back_pixels make of the bound target, which has floats and is drawn bottom up. */
static void read_rounded(Image *image, AlphaMode alpha)
{
    enum { ROWS_AT_ONCE = 8 }; /* which stay in the cache */
    size_t width = (size_t)image->width;
    float *floats = memory_resize(NULL, width * ROWS_AT_ONCE, IMAGE_CHANNELS * sizeof *floats);

    for (int y = 0; y < image->height; y++) {
        float *row = floats + (size_t)(y % ROWS_AT_ONCE) * width * IMAGE_CHANNELS;

        if (y % ROWS_AT_ONCE == 0)
            glReadPixels(0, y, image->width, image->height - y < ROWS_AT_ONCE ? image->height - y : ROWS_AT_ONCE,
                         GL_RGBA, GL_FLOAT, floats);
        if (alpha == ALPHA_STRAIGHT && !image->opaque)
            straighten_row(row, width);
        round_row(row, width, image->opaque, image_row(image, image->height - 1 - y));
    }
    free(floats);
}

/* Fused: with hdr over a plain background, shortcuts/finish.frag does the last step of bloom, the tone mapping and the
 * resolve in one pass. */

/* The rows before the resolve that it replaces. */
typedef struct {
    const PlanPass *bloom; /* adds the halo to the light; NULL without bloom */
    const PlanPass *clear; /* lays down the background */
    const PlanPass *tone_map;
} LastSteps;

/* False if there are none, if one is edited, or if any other row draws or reads the tone-mapped image. */
static bool find_last_steps(const RowShortcuts *shortcuts, LastSteps *steps)
{
    const FramePlan *plan = &shortcuts->context->plan;

    for (size_t i = 0; i < plan->passes.count; i++)
        if (runs_shader(plan->passes.items[i], "tone_map.frag"))
            steps->tone_map = plan->passes.items[i];
    if (steps->tone_map == NULL || plan->options.pixels != PIXELS_8BIT)
        return false;

    const PlanBuffer *light = source_of(steps->tone_map);
    const PlanBuffer *mapped = steps->tone_map->target;
    for (size_t i = 0; i < plan->passes.count; i++) {
        const PlanPass *pass = plan->passes.items[i];

        if (pass->target == light && runs_shader(pass, "bloom.frag"))
            steps->bloom = pass;
        else if (pass->target == mapped && pass->action == ACTION_CLEAR)
            steps->clear = pass;
        else if ((pass->target == mapped && pass != steps->tone_map) ||
                 (reads(pass, mapped) && !is_final_resolve(shortcuts, pass)))
            return false;
    }
    return light->format == BUFFER_FLOAT && steps->clear != NULL && is_unedited(shortcuts, steps->tone_map) &&
           (steps->bloom == NULL || is_unedited(shortcuts, steps->bloom));
}

static void copy_number(FramePlan *plan, PlanPass *pass, const PlanPass *from, const char *name)
{
    const Binding *value = bindings_find((Bindings){from->values.items, from->values.count}, name);

    plan_set_number(plan, pass, name, value->terms.items[0].number);
}

static const PlanPass *add_fused_row(FramePlan *plan, const LastSteps *steps, const PlanPass *resolve)
{
    const double reach = 0.75; /* in texels, as in bloom.frag */
    PlanPass *pass =
        plan_add_filter(plan, "shortcuts/finish.frag", source_of(steps->tone_map), FILTER_NEAREST, resolve->target);

    pass->defines = arena_adopt(&plan->arena,
                                string_printf("%s%s%s", resolve->defines, steps->bloom != NULL ? "#define BLOOM\n" : "",
                                              steps->tone_map->defines));
    copy_number(plan, pass, steps->tone_map, "u_exposure");
    plan_set(plan, pass, "u_background", steps->clear->color.channels, 4);
    if (steps->bloom != NULL) {
        const PlanBuffer *halo = source_of(steps->bloom);

        ARRAY_PUSH(&pass->inputs, (PlanInput){"u_halo", halo, {.filter = FILTER_LINEAR}});
        plan_set(plan, pass, "u_reach", (const double[]){reach / halo->size.width, reach / halo->size.height}, 2);
        copy_number(plan, pass, steps->bloom, "u_weight");
    }
    return pass;
}

static bool fuse_last_steps(RowShortcuts *shortcuts, Error *error)
{
    const FramePlan *plan = &shortcuts->context->plan;
    LastSteps steps = {0};

    if (!find_last_steps(shortcuts, &steps))
        return true;
    for (size_t i = 0; i < plan->passes.count; i++) {
        const PlanPass *pass = plan->passes.items[i];
        Row *row = &shortcuts->rows[i];

        if (reads(pass, steps.tone_map->target))
            row->fused = add_fused_row(&shortcuts->fused, &steps, pass);
        if (row->fused != NULL || pass == steps.bloom || pass == steps.clear || pass == steps.tone_map)
            row->role = ROLE_FUSED;
        if (row->fused != NULL && !image_pass_connect(&row->program, shortcuts->context, row->fused, error))
            return false;
    }
    return true;
}

/* Still: solids never move, so while the camera stands still their depths stay in their buffer. If no lamp lights them
 * either, the canvas is kept as it is once they are drawn, and each later moment starts from that. */

/* The row that draws the solids' colours, or NULL if what it leaves cannot be kept: meshes change the canvas's depths,
 * and a backdrop that passes paint may change from frame to frame. */
static const PlanPass *find_lasting_solids(const FramePlan *plan)
{
    const Scene *scene = plan->scene;

    if (scene->paints_backdrop && !scene->hdr.enabled)
        return NULL;
    FOR_EACH (const Emitter, emitter, &scene->emitters)
        if (emitter_writes_depth(emitter))
            return NULL;
    for (size_t i = 0; i < plan->passes.count; i++)
        if (plan->passes.items[i]->action == ACTION_SOLIDS && plan->passes.items[i]->target->format == BUFFER_FLOAT)
            return plan->passes.items[i];
    return NULL;
}

static Role still_role(const PlanPass *pass, const PlanPass *solids)
{
    if (pass->target->depth == DEPTH_SAMPLED)
        return ROLE_STILL_DEPTHS;
    return solids != NULL && pass->target == solids->target && pass->index <= solids->index ? ROLE_STILL_CANVAS
                                                                                            : ROLE_NONE;
}

static void find_still_rows(RowShortcuts *shortcuts)
{
    const FramePlan *plan = &shortcuts->context->plan;
    const PlanPass *solids = find_lasting_solids(plan);

    /* An edited shader might move the solids, or light them by the time. */
    for (size_t i = 0; i < plan->passes.count; i++)
        if (still_role(plan->passes.items[i], solids) != ROLE_NONE && !is_unedited(shortcuts, plan->passes.items[i]))
            return;
    for (size_t i = 0; i < plan->passes.count; i++)
        shortcuts->rows[i].role = still_role(plan->passes.items[i], solids);
}

static bool are_equal(const Matrix *first, const Matrix *second)
{
    for (size_t i = 0; i < COUNT_OF(first->values); i++)
        if (first->values[i] != second->values[i])
            return false;
    return true;
}

bool row_shortcuts_begin_moment(RowShortcuts *shortcuts, const Frame *moment)
{
    KeptSolids *kept = &shortcuts->kept;
    bool is_unlit = moment->lighting->lamp_count == 0;
    bool has_same_view = are_equal(&kept->view_projection, &moment->matrices.view_projection);

    /* A single frame, or a camera that moves, should not pay for the copy. */
    kept->keeps_canvas = has_same_view && is_unlit && kept->was_unlit && context_takes_shortcuts(shortcuts->context);
    kept->has_depths = kept->drew_depths && has_same_view;
    kept->has_canvas = kept->has_canvas && kept->keeps_canvas;
    kept->view_projection = moment->matrices.view_projection;
    kept->was_unlit = is_unlit;
    return kept->has_canvas;
}

void row_shortcuts_forget_solids(RowShortcuts *shortcuts)
{
    shortcuts->kept.drew_depths = shortcuts->kept.has_depths = shortcuts->kept.has_canvas = false;
}

void row_shortcuts_after_row(RowShortcuts *shortcuts, const PlanPass *pass)
{
    KeptSolids *kept = &shortcuts->kept;
    Role role = shortcuts->rows[pass->index].role;
    Extent size = pass->target->size;

    if (role == ROLE_STILL_DEPTHS && pass->action == ACTION_SOLID_DEPTHS)
        kept->drew_depths = true;
    if (role != ROLE_STILL_CANVAS || pass->action != ACTION_SOLIDS || !kept->keeps_canvas)
        return;
    if (kept->canvas == NULL)
        kept->canvas = memory_resize(NULL, (size_t)size.width * (size_t)size.height, 4 * sizeof(float));
    glReadPixels(0, 0, size.width, size.height, GL_RGBA, GL_FLOAT, kept->canvas);
    kept->has_canvas = true;
}

/* All four together. */

RowShortcuts *row_shortcuts_create(RenderContext *context, const BoundProgram *programs, Error *error)
{
    RowShortcuts *shortcuts = memory_allocate(1, sizeof *shortcuts);

    *shortcuts = (RowShortcuts){context, programs, .rows = memory_allocate(context->plan.passes.count, sizeof(Row))};
    if (shortcut_is_allowed(context->shortcuts, SHORTCUT_STILL))
        find_still_rows(shortcuts);
    if (!context_takes_shortcuts(context))
        return shortcuts;
    if (shortcut_is_allowed(context->shortcuts, SHORTCUT_ROUND))
        find_rounding(shortcuts);
    if (!shortcut_is_allowed(context->shortcuts, SHORTCUT_FUSED) || fuse_last_steps(shortcuts, error))
        return shortcuts;
    row_shortcuts_destroy(shortcuts);
    return NULL;
}

void row_shortcuts_destroy(RowShortcuts *shortcuts)
{
    if (shortcuts == NULL)
        return;
    for (size_t i = 0; i < shortcuts->context->plan.passes.count; i++)
        bound_program_free(&shortcuts->rows[i].program);
    plan_free(&shortcuts->fused);
    free(shortcuts->kept.canvas);
    free(shortcuts->rows);
    free(shortcuts);
}

bool row_shortcuts_replace(RowShortcuts *shortcuts, const PlanPass *pass, const Frame *frame, Image *image)
{
    RenderContext *context = shortcuts->context;
    const KeptSolids *kept = &shortcuts->kept;
    const Row *row = &shortcuts->rows[pass->index];

    if (row->role == ROLE_ROUND) {
        if (pass->action == ACTION_SHADE) {
            target_bind(buffers_target(&context->buffers, source_of(pass)));
            read_rounded(image, context->plan.options.alpha);
        }
        return shortcut_take(context->shortcuts, SHORTCUT_ROUND);
    }
    if (row->role == ROLE_FUSED) {
        if (row->fused != NULL) {
            UniformValues uniforms;

            frame_uniforms(frame, NULL, pass->target->size, &uniforms);
            image_pass_run(&row->program, context, row->fused, &uniforms);
        }
        return shortcut_take(context->shortcuts, SHORTCUT_FUSED);
    }
    if ((row->role == ROLE_STILL_DEPTHS && kept->has_depths) || (row->role == ROLE_STILL_CANVAS && kept->has_canvas)) {
        if (pass->action == ACTION_SOLIDS)
            store_floats(buffers_target(&context->buffers, pass->target), 0, pass->target->size.height, kept->canvas);
        return shortcut_take(context->shortcuts, SHORTCUT_STILL);
    }
    return fill(context, pass);
}
