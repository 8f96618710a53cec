#include "draw/plan/pass_rows.h"

#include "base/glsl.h"
#include "image/palette.h"
#include "scene/fields/pass_tables.h"
#include "scene/fields/tables.h"

#include <string.h>

enum { CURVE_TEXELS = 256, MOST_STEPS = 8 };
enum { SCRATCH_UNFLATTENED, SCRATCH_BALLS, SCRATCH_FIRST_STEP };

/* One stage of a list of passes, as far as it has been planned. */
typedef struct {
    FramePlan *plan;
    const Emitter *emitter; /* NULL for the scene's own */
    const Pipeline *pipeline;
    PlanBuffer *picture;
    const PlanBuffer *unflattened; /* NULL until a threshold has kept one */
    const PlanBuffer *balls;       /* NULL unless the pass in hand reads them */
    int cell;                      /* the side of the squares that the picture now consists of, in texels; or 0 */
} PassChain;

/* The built-in passes. The type TYPE is drawn by shaders/passes/TYPE.frag, which says what it needs:
 *
 *   #pragma separable    It runs twice, with u_direction across and then down.
 *   #pragma steps A B    It runs with A defined, then with B, and last with neither. Each step reads the one before as
 *                        u_source, any earlier one as u_step_a, and the picture as u_original. A name that is given
 *                        twice in a row runs with u_way across and then down, so one program serves for both.
 *   u_unflattened        The picture as it was before the last `threshold`, if there was one.
 *   u_balls              With BALLS, the normals of an emitter's sprites as balls; see shaders/ball.frag.
 *   u_KEY                Each key of its type, with lengths in texels. A curve or a palette is a texture of one row,
 *                        u_KEY_count wide. u_has_KEY says whether the scene gives the key. */

static const char *file_of(FramePlan *plan, const Pass *pass)
{
    return arena_adopt(&plan->arena, string_printf("passes/%s.frag", pass_type_name(pass)));
}

static const char *text_of(FramePlan *plan, const Pass *pass)
{
    return shader_set_built_in(plan->options.shaders, file_of(plan, pass)).text;
}

/* Along one side of a pixel of the output. */
static int samples_of(const PassChain *chain)
{
    return chain->picture->size.height / chain->plan->scene->size.height;
}

/* The side of a square of the grid that the pass works on, in texels; 0 if its list is not pixel art. */
static int grid_of(const PassChain *chain, const Pass *pass)
{
    const Pass *pixelate =
        pass->type == PASS_TYPE_PIXELATE ? pass : pipeline_nearest(chain->pipeline, pass, PASS_TYPE_PIXELATE);

    if (pixelate == NULL)
        return pipeline_nearest(chain->pipeline, pass, PASS_TYPE_PALETTE) != NULL ? samples_of(chain) : 0;

    double pixels = pass_number(pixelate, "size") * scene_pixel_scale(chain->plan->scene);
    return (int)maths_clamp(maths_round(pixels), 1, LIMIT_CANVAS_SIDE) * samples_of(chain);
}

static void set_row_of_colors(FramePlan *plan, PlanPass *row, const char *name, const Image *colors, Filter filter)
{
    const ExtraTexture reading = {.texture = {name, colors}, .filter = filter};

    ARRAY_PUSH(&row->inputs, (PlanInput){name, plan_image(plan, &reading, true, NULL), {.filter = filter}});
    plan_set_number(plan, row, arena_adopt(&plan->arena, string_printf("%s_count", name)), colors->width);
}

static void set_vector(FramePlan *plan, PlanPass *row, const char *name, Vec3 vector)
{
    plan_set(plan, row, name, (const double[]){vector.x, vector.y, vector.z}, 3);
}

static void set_key(const PassChain *chain, PlanPass *row, const Field *field)
{
    FramePlan *plan = chain->plan;
    const Pass *pass = row->scene_pass;
    const void *value = (const char *)pass + field->offset;
    const char *name = arena_adopt(&plan->arena, string_printf("u_%s", field->key));
    bool is_length = field->unit != NULL && string_equal(field->unit, "pixels");

    plan_set_number(plan, row, arena_adopt(&plan->arena, string_printf("u_has_%s", field->key)),
                    GIVEN(pass, field->key));
    if (is_length)
        plan_set_number(plan, row, name, *(const double *)value * (scene_pixel_scale(plan->scene) * samples_of(chain)));
    else if (field->type == &TYPE_NUMBER || field->type == &TYPE_AMOUNT || field->type == &TYPE_LEVELS ||
             field->type == &TYPE_COLOR)
        plan_set(plan, row, name, value, field->size / sizeof(double));
    else if (field->type == &TYPE_INTEGER || field->type == &TYPE_CHOICE)
        plan_set_number(plan, row, name, *(const int *)value);
    else if (field->type == &TYPE_BOOLEAN)
        plan_set_number(plan, row, name, *(const bool *)value);
    else if (field->type == &TYPE_VECTOR)
        set_vector(plan, row, name, *(const Vec3 *)value);
    else if (field->type == &TYPE_COLOR_CURVE)
        set_row_of_colors(plan, row, name, plan_curve_image(plan, value, CURVE_TEXELS), FILTER_LINEAR);
    else if (field->type == &TYPE_PALETTE)
        set_row_of_colors(plan, row, name, &pass->palette, FILTER_NEAREST);
}

/* The line takes one of the palette's colours, whichever of the two comes first. */
static void fit_outline_to_palette(FramePlan *plan, PlanPass *row, const Pass *palette)
{
    const Pass *outline = row->scene_pass;
    size_t nearest = palette_nearest(&palette->palette, outline->color.channels);
    double color[4];

    for (int channel = 0; channel < 4; channel++)
        color[channel] = image_value(&palette->palette, nearest, channel);
    plan_set(plan, row, "u_color", color, 4);
}

static PlanPass *add_row(const PassChain *chain, const Pass *pass, const PlanBuffer *source, Filter filter,
                         const PlanBuffer *target)
{
    FramePlan *plan = chain->plan;
    PlanPass *row = plan_add_filter(plan, file_of(plan, pass), source, filter, target);
    const Pass *palette = pipeline_nearest(chain->pipeline, pass, PASS_TYPE_PALETTE);

    row->scene_pass = pass;
    for (const Field *field = PASS_TABLE.fields; field->key != NULL; field++)
        if (field->kinds != 0 && field_applies(&PASS_TABLE, field, pass))
            set_key(chain, row, field);
    if (pass->type == PASS_TYPE_SHADE && !GIVEN(pass, "direction"))
        set_vector(plan, row, "u_direction", plan->scene->light.direction);
    if (pass->type == PASS_TYPE_OUTLINE && !GIVEN(pass, "level"))
        plan_set_number(plan, row, "u_level", palette != NULL ? pass_number(palette, "level") : 0.5);
    if (pass->type == PASS_TYPE_OUTLINE && palette != NULL)
        fit_outline_to_palette(plan, row, palette);
    return row;
}

static PlanPass *add_separable(const PassChain *chain, const Pass *pass, const PlanBuffer *target)
{
    const PlanBuffer *half_done = plan_spare(chain->plan, chain->picture);
    PlanPass *across = add_row(chain, pass, chain->picture, FILTER_LINEAR, half_done);
    PlanPass *down = add_row(chain, pass, half_done, FILTER_LINEAR, target);

    plan_set(chain->plan, across, "u_direction", (const double[]){1, 0}, 2);
    plan_set(chain->plan, down, "u_direction", (const double[]){0, 1}, 2);
    return down;
}

/* Buffers like the picture, which all its passes share: the spare of its spare, and so on. */
static PlanBuffer *scratch_buffer(const PassChain *chain, size_t index)
{
    PlanBuffer *buffer = plan_spare(chain->plan, chain->picture);

    for (size_t i = 0; i <= index; i++)
        buffer = plan_spare(chain->plan, buffer);
    return buffer;
}

/* The names after `#pragma steps`, and how many there are. */
static size_t read_steps(FramePlan *plan, const char *text, const char *names[MOST_STEPS])
{
    const char *at = glsl_find_name(text, "steps", strlen("steps"));
    size_t count = 0;

    for (size_t length = strlen("steps"); at != NULL && count < MOST_STEPS; count++) {
        at += length + strspn(at + length, " \t");
        length = strspn(at, "ABCDEFGHIJKLMNOPQRSTUVWXYZ_");
        if (length == 0)
            break;
        names[count] = arena_adopt(&plan->arena, string_trimmed(at, length));
    }
    return count;
}

static void add_input(PlanPass *row, const char *text, const char *name, const PlanBuffer *buffer)
{
    if (text == NULL || glsl_mentions(text, name))
        ARRAY_PUSH(&row->inputs, (PlanInput){name, buffer, {.filter = row->inputs.items[0].sampling.filter}});
}

static const char *step_sampler(FramePlan *plan, const char *step)
{
    const char *lower = arena_adopt(&plan->arena, string_fold_case(step));

    return arena_adopt(&plan->arena, string_printf("u_step_%s", lower));
}

static const char *switches_of(const PassChain *chain, const Pass *pass, const char *step)
{
    bool is_linear = chain->plan->scene->hdr.enabled && chain->emitter != NULL && pass->stage == STAGE_AFTER;
    Text text = {0};

    text_printf(&text, "%s%s", is_linear ? "#define LINEAR\n" : "", chain->cell > 0 ? "#define GRID\n" : "");
    if (chain->balls != NULL)
        text_append(&text, "#define BALLS\n");
    if (step != NULL)
        text_printf(&text, "#define %s\n", step);
    return arena_adopt(&chain->plan->arena, text_release(&text));
}

/* Whether the step has the name of the one before. The last step has none. */
static bool repeats(const char *const *steps, size_t step)
{
    return step > 0 && steps[step] != NULL && string_equal(steps[step], steps[step - 1]);
}

static PlanPass *add_steps(const PassChain *chain, const Pass *pass, PlanBuffer *target)
{
    FramePlan *plan = chain->plan;
    const char *text = text_of(plan, pass);
    const char *steps[MOST_STEPS + 1] = {0};
    size_t count = read_steps(plan, text, steps);
    const PlanBuffer *original = target == chain->picture ? plan_set_aside(plan, pass, target) : chain->picture;
    int cell = pass->type == PASS_TYPE_PIXELATE ? grid_of(chain, pass) : chain->cell;
    PlanPass *row = NULL;

    for (size_t step = 0; step <= count; step++) {
        const PlanBuffer *drawn = step < count ? scratch_buffer(chain, SCRATCH_FIRST_STEP + step) : target;
        bool resizes = drawn->size.width != original->size.width || drawn->size.height != original->size.height;

        row =
            add_row(chain, pass, row != NULL ? row->target : original, resizes ? FILTER_LINEAR : FILTER_NEAREST, drawn);
        row->defines = switches_of(chain, pass, steps[step]);
        plan_set_number(plan, row, "u_cell", maths_max(cell, 1));
        plan_set(plan, row, "u_way", repeats(steps, step) ? (const double[]){0, 1} : (const double[]){1, 0}, 2);
        add_input(row, NULL, "u_original", original);
        add_input(row, text, "u_unflattened", chain->unflattened != NULL ? chain->unflattened : original);
        if (chain->balls != NULL)
            add_input(row, text, "u_balls", chain->balls);
        for (size_t earlier = 0; earlier < step; earlier++)
            if (!repeats(steps, earlier + 1))
                add_input(row, text, step_sampler(plan, steps[earlier]),
                          scratch_buffer(chain, SCRATCH_FIRST_STEP + earlier));
    }
    return row;
}

/* Appends the rows of a built-in pass, and returns the last, which draws into `target`. */
static PlanPass *add_built_in_pass(PassChain *chain, const Pass *pass, PlanBuffer *target)
{
    return glsl_mentions(text_of(chain->plan, pass), "separable") ? add_separable(chain, pass, target)
                                                                  : add_steps(chain, pass, target);
}

static bool is_unflattened_read_after(const PassChain *chain, const Pass *pass)
{
    FOR_EACH (const Pass, later, &chain->pipeline->passes)
        if (later > pass && later->stage == pass->stage && later->type != PASS_TYPE_SHADER &&
            glsl_mentions(text_of(chain->plan, later), "u_unflattened"))
            return true;
    return false;
}

/* Runs the list's `pixelate` here too; or, if it has none, one that joins the supersamples of each pixel. */
static void put_on_grid(PassChain *chain, const Pass *pass)
{
    int cell = grid_of(chain, pass);
    size_t first_row = chain->plan->passes.count;

    if (cell > 1 && cell != chain->cell) {
        Pass *pixelate = arena_allocate(&chain->plan->arena, 1, sizeof *pixelate);

        *pixelate = (Pass){.source = pass->source,
                           .type = PASS_TYPE_PIXELATE,
                           .label = pass->label,
                           .stage = pass->stage,
                           .target = PICTURE_NAME,
                           .repeat = 1};
        add_steps(chain, pixelate, chain->picture);
    }
    for (size_t i = first_row; i < chain->plan->passes.count; i++)
        plan_set_number(chain->plan, chain->plan->passes.items[i], "u_cell", cell);
    chain->cell = cell;
}

/* `lumps` defaults to 1, or to 0 if there is a highlight, which suggests a liquid. Unless it is given, small sprites
 * count for less, so that drops run together. */
static BallRule ball_rule_of(const PassChain *chain, const Pass *shade)
{
    const double overlap = 0.5; /* sprites add up, so a merged edge lies where each alone is fainter than the level */
    const double faint = 0.25;  /* the edge of sprites that no threshold has cut */
    const Pass *threshold = pipeline_nearest(chain->pipeline, shade, PASS_TYPE_THRESHOLD);
    bool is_given = GIVEN(shade, "lumps");

    return (BallRule){.level = overlap * (threshold != NULL ? pass_number(threshold, "level") : faint),
                      .weight = is_given ? pass_number(shade, "lumps") : pass_number(shade, "highlight") == 0,
                      .melts_small = !is_given};
}

/* NULL if the pass has no use for them. */
static const PlanBuffer *add_balls(const PassChain *chain, const Pass *pass)
{
    if (pass->type != PASS_TYPE_SHADE || pass->stage != STAGE_AFTER || !emitter_can_be_lumpy(chain->emitter) ||
        ball_rule_of(chain, pass).weight == 0)
        return NULL;

    const PlanBuffer *balls = scratch_buffer(chain, SCRATCH_BALLS);
    size_t index = (size_t)(chain->emitter - chain->plan->scene->emitters.items);
    plan_add_clear(chain->plan, balls, (Color){{0}});
    plan_add(chain->plan, (PlanPass){.action = ACTION_BALLS,
                                     .target = balls,
                                     .first_emitter = index,
                                     .end_emitter = index + 1,
                                     .balls = ball_rule_of(chain, pass)});
    return balls;
}

/* Appends what must happen to the picture before a pass of any type, once however often that repeats. */
static void prepare_picture(PassChain *chain, const Pass *pass)
{
    chain->balls = add_balls(chain, pass);
    if (!pass_draws_on_picture(pass))
        return;
    if (pass->type == PASS_TYPE_OUTLINE || pass->type == PASS_TYPE_PALETTE)
        put_on_grid(chain, pass);
    if (pass->type == PASS_TYPE_THRESHOLD && is_unflattened_read_after(chain, pass)) {
        chain->unflattened = scratch_buffer(chain, SCRATCH_UNFLATTENED);
        plan_add_filter(chain->plan, "copy.frag", chain->picture, FILTER_NEAREST, chain->unflattened);
    }
}

/* Notes what a pass of any type has done to the picture. */
static void note_result(PassChain *chain, const Pass *pass)
{
    if (!pass_draws_on_picture(pass))
        return;
    if (pass->type == PASS_TYPE_PIXELATE && !pass->blends)
        chain->cell = grid_of(chain, pass);
    else if (pass->type == PASS_TYPE_SHADER || pass->type == PASS_TYPE_BLUR || pass->type == PASS_TYPE_GLOW)
        chain->cell = 0;
}

/* The scene's buffers and its own shaders. */

/* llvmpipe's own sRGB targets differ from one processor to another. So the buffer holds floats, and after each write
 * these rows round them to sRGB's levels. With `is_encoded`, what was written is such levels already. */
static void round_if_srgb(FramePlan *plan, PlanBuffer *buffer, bool is_encoded)
{
    if (buffer->format != BUFFER_SRGB)
        return;

    const PlanBuffer *written = plan_spare(plan, buffer);
    plan_add(plan, (PlanPass){.action = ACTION_SWAP, .target = buffer});
    plan_add_filter(plan, "round_srgb.frag", written, FILTER_NEAREST, buffer)->defines =
        is_encoded ? "#define ENCODED\n" : NULL;
}

/* A kept buffer starts once, before anything else; any other, each time that its first user runs. */
static void add_start(FramePlan *plan, PlanBuffer *buffer)
{
    const Buffer *declared = buffer->declared;
    const ExtraTexture initial = {.texture = declared->initial, .filter = declared->filter};
    Phase phase = plan->phase;
    size_t first_row = plan->passes.count;

    plan->phase = declared->keep ? PHASE_START : phase;
    if (declared->initial.image == NULL) {
        plan_add(plan, (PlanPass){.action = ACTION_CLEAR, .target = buffer});
    } else {
        plan_add_filter(plan, "copy.frag", plan_image(plan, &initial, true, node_get(declared->source, "initial")),
                        declared->filter, buffer);
        round_if_srgb(plan, buffer, true);
    }
    for (size_t i = first_row; i < plan->passes.count; i++) {
        plan->passes.items[i]->runs_once = declared->keep;
        plan->passes.items[i]->is_effect = true;
    }
    plan->phase = phase;
}

static bool is_written_top_first(const Pipeline *pipeline, const char *name)
{
    FOR_EACH (const Pass, pass, &pipeline->passes)
        if (!pass->shader.is_y_up && string_equal(pass->target, name))
            return true;
    return false;
}

/* A buffer that only y-up shaders write is kept their way up, which saves turning it over for each of them. */
static bool is_top_first(const Scene *scene, const Buffer *declared)
{
    bool top_first = declared->initial.image != NULL || is_written_top_first(&scene->pipeline, declared->name);

    FOR_EACH (const Emitter, emitter, &scene->emitters)
        top_first = top_first || is_written_top_first(&emitter->pipeline, declared->name);
    return top_first;
}

static PlanBuffer *declared_buffer(FramePlan *plan, const Emitter *emitter, const char *name)
{
    const Buffer *declared = scene_find_buffer(plan->scene, emitter, name);

    for (size_t i = 0; i < plan->buffers.count; i++)
        if (plan->buffers.items[i]->declared == declared)
            return plan->buffers.items[i];

    PlanBuffer *buffer = plan_add_buffer(plan, (PlanBuffer){.name = declared->name,
                                                            .size = declared->size,
                                                            .format = declared->format,
                                                            .top_first = is_top_first(plan->scene, declared),
                                                            .declared = declared,
                                                            .key = declared->source});
    add_start(plan, buffer);
    return buffer;
}

static const PlanBuffer *file_buffer(FramePlan *plan, const Shader *shader, const Binding *binding,
                                     TextureSampling sampling)
{
    const ExtraTexture reading = {.texture = binding->extra.texture,
                                  .filter = sampling.filter,
                                  .wrap = sampling.wrap,
                                  .mipmaps = sampling.mipmaps,
                                  .flip = binding->extra.flip,
                                  .premultiply = binding->is_premultiplied};

    return plan_image(plan, &reading, !shader->is_y_up, node_get(binding->extra.source, "texture"));
}

void plan_inputs(FramePlan *plan, const Emitter *emitter, const Shader *shader, const PlanBuffer *picture,
                 PlanInputs *inputs)
{
    FOR_EACH (const Binding, binding, &shader->uniforms) {
        const ExtraTexture *extra = &binding->extra;
        if (!binding_is_texture(binding))
            continue;

        bool is_declared = extra->buffer != NULL && !string_equal(extra->buffer, PICTURE_NAME);
        const PlanBuffer *buffer = is_declared ? declared_buffer(plan, emitter, extra->buffer) : picture;
        TextureSampling sampling = extra_texture_sampling(
            extra, is_declared             ? (TextureSampling){buffer->declared->filter, buffer->declared->wrap, false}
                   : extra->buffer != NULL ? shader->picture_sampling
                                           : shader->sampling);

        ARRAY_PUSH(inputs, (PlanInput){binding->name,
                                       extra->buffer != NULL ? buffer : file_buffer(plan, shader, binding, sampling),
                                       sampling});
    }
    if (picture != NULL)
        ARRAY_PUSH(inputs, (PlanInput){NULL, picture, shader->picture_sampling});
}

static const PlanBuffer *stand_in_for(FramePlan *plan, const PlanBuffer *buffer, bool top_first, bool is_drawn_into)
{
    for (size_t i = 0; i < plan->buffers.count; i++) {
        const PlanBuffer *known = plan->buffers.items[i];

        if (known->stands_for == buffer && known->top_first == top_first && known->is_drawn_into == is_drawn_into)
            return known;
    }
    return plan_add_buffer(plan, (PlanBuffer){.name = buffer->name,
                                              .size = buffer->size,
                                              .format = buffer->format,
                                              .top_first = top_first,
                                              .key = buffer->key,
                                              .stands_for = buffer,
                                              .is_drawn_into = is_drawn_into});
}

void plan_convert_inputs(FramePlan *plan, const Shader *shader, PlanInputs *inputs)
{
    FOR_EACH (PlanInput, input, inputs) {
        const PlanBuffer *buffer = input->buffer;
        bool straightens = shader->alpha_in_use == SHADER_ALPHA_STRAIGHT && buffer->declared == NULL;
        bool turns = buffer->declared != NULL ? shader->is_y_up == buffer->top_first : shader->is_y_up;
        if (buffer->kind == BUFFER_IMAGE || !(straightens || turns))
            continue;

        bool is_made = false;
        input->buffer = stand_in_for(plan, buffer, !shader->is_y_up, false);
        for (const PlanInput *earlier = inputs->items; earlier < input; earlier++)
            is_made = is_made || earlier->buffer == input->buffer;
        if (!is_made)
            plan_add_filter(plan, straightens ? "resolve.frag" : "copy.frag", buffer, FILTER_NEAREST, input->buffer)
                ->defines = straightens ? "#define STRAIGHT\n" : NULL;
    }
}

static PlanPass *add_users_shader(FramePlan *plan, const Pass *pass, PlanInputs inputs, PlanBuffer *target)
{
    const PlanBuffer *earlier = NULL;
    const PlanBuffer *drawn =
        pass->shader.is_y_up && target->top_first ? stand_in_for(plan, target, false, true) : target;

    plan_convert_inputs(plan, &pass->shader, &inputs);
    FOR_EACH (PlanInput, input, &inputs) {
        if (input->buffer == target) {
            earlier = earlier != NULL ? earlier : plan_set_aside(plan, pass, target);
            input->buffer = earlier;
        }
    }
    if (drawn != target)
        plan_add_filter(plan, "copy.frag", target, FILTER_NEAREST, drawn);

    PlanPass *row =
        plan_add(plan, (PlanPass){.action = ACTION_SHADE, .target = drawn, .vertex = "pass.vert", .inputs = inputs});
    if (drawn != target)
        plan_add_filter(plan, "copy.frag", drawn, FILTER_NEAREST, target);
    return row;
}

static bool pass_reads_picture(const Pass *pass)
{
    return pass->type != PASS_TYPE_SHADER || shader_reads_buffer(&pass->shader, PICTURE_NAME);
}

bool passes_use_picture(const Pipeline *pipeline, PassStage stage)
{
    FOR_EACH (const Pass, pass, &pipeline->passes)
        if (pass->stage == stage && (pass_draws_on_picture(pass) || pass_reads_picture(pass)))
            return true;
    return false;
}

static void add_pass(PassChain *chain, const Pass *pass)
{
    FramePlan *plan = chain->plan;
    const Emitter *emitter = chain->emitter;
    PlanBuffer *picture = chain->picture;
    PlanBuffer *target = pass_draws_on_picture(pass) ? picture : declared_buffer(plan, emitter, pass->target);
    PlanInputs inputs = {0};

    if (pass->type == PASS_TYPE_SHADER)
        plan_inputs(plan, emitter, &pass->shader, pass_reads_picture(pass) ? picture : NULL, &inputs);

    size_t first_row = plan->passes.count;
    prepare_picture(chain, pass);

    size_t first_repeated = plan->passes.count;
    PlanPass *row = pass->type == PASS_TYPE_SHADER ? add_users_shader(plan, pass, inputs, target)
                                                   : add_built_in_pass(chain, pass, target);
    row->scene_pass = pass;
    row->emitter = emitter;
    row->clamps = target == picture ? emitter == NULL || pass->stage == STAGE_BEFORE : target->format == BUFFER_SRGB;
    if (pass->blends)
        plan_blend(row, pass->blend);
    round_if_srgb(plan, target, false);

    for (size_t i = first_row; i < plan->passes.count; i++)
        plan->passes.items[i]->is_effect = true;
    for (int run = 1; run < pass->repeat; run++)
        for (size_t i = first_repeated; i < plan->passes.count; i++)
            ARRAY_PUSH(&plan->sequence, plan->passes.items[i]);
    note_result(chain, pass);
}

void plan_passes(FramePlan *plan, const Emitter *emitter, PassStage stage, PlanBuffer *picture)
{
    PassChain chain = {.plan = plan,
                       .emitter = emitter,
                       .pipeline = emitter != NULL ? &emitter->pipeline : &plan->scene->pipeline,
                       .picture = picture};

    FOR_EACH (const Pass, pass, &chain.pipeline->passes)
        if (pass->stage == stage)
            add_pass(&chain, pass);
}
