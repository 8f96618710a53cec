#include "render/context.h"

#include "base/hash.h"
#include "glsl/declarations.h"
#include "glsl/hazards.h"
#include "glsl/live_lines.h"
#include "glsl/lone_output.h"
#include "render/gl/programs.h"
#include "scene/limits.h"

#include <stdio.h>
#include <string.h>

bool context_takes_shortcuts(const RenderContext *context)
{
    const DriverInfo *driver = device_info(context->device);

    return driver->is_llvmpipe && driver->target_storage == STORAGE_FLOAT;
}

bool program_plan_assemble(ProgramPlan *program, const RenderContext *context, StageRecipe vertex, StageRecipe fragment,
                           Error *error)
{
    vertex.set = fragment.set = context->shaders;
    return glsl_program_assemble(&program->text, vertex, fragment, error);
}

static void note_stage(const ProgramPlan *program, ShaderStage stage, ShaderUsage *usage, bool draws)
{
    const GlslSource *source = &program->text.stages[stage];
    bool goes_by_file = program->owner == NULL || (program->is_pass && glsl_is_built_in(source));
    char *key = goes_by_file ? string_copy(source->files.items[0].asked_as)
                             : string_printf("%s.%s", program->owner, STAGE_NAMES[stage]);

    usage_note_files(usage, source, key, program->is_pass && !goes_by_file ? program->owner : NULL);
    free(key);
    if (!draws || !usage_claim_lines(usage, source))
        return;

    char *probe = live_lines_probe(source);
    char *log = programs_compile_log(stage, probe);
    usage_note_lines(usage, source, log);
    free(log);
    free(probe);
}

void program_plan_note(const ProgramPlan *program, const RenderContext *context, bool draws)
{
    for (ShaderStage stage = 0; context->usage != NULL && stage < STAGE_COUNT; stage++)
        if (glsl_program_has(&program->text, stage))
            note_stage(program, stage, context->usage, draws);
}

static void start_watching(const ProgramPlan *program, RenderContext *context, const Shader *shader)
{
    fault_watch_add(&context->watch, shader, program->owner);
    hazards_warn(&program->text, program->draws_points, &context->warnings);
    for (ShaderStage stage = 0; stage < STAGE_COUNT; stage++) {
        const GlslSource *source = &program->text.stages[stage];
        if (!glsl_program_has(&program->text, stage) || glsl_is_built_in(source))
            continue;

        char *probe = hazards_probe(source);
        char *log = programs_compile_log(stage, probe);
        hazards_warn_of_log(source, log, &context->warnings);
        free(log);
        free(probe);
    }
}

/* Points reach a geometry stage as points, and every other primitive as triangles. */
static bool check_geometry(const ProgramPlan *program, GLuint linked, Error *error)
{
    const GlslSource *geometry = &program->text.stages[GEOMETRY_STAGE];
    GLint takes = 0;

    if (!glsl_program_has(&program->text, GEOMETRY_STAGE))
        return true;
    glGetProgramiv(linked, GL_GEOMETRY_LINKED_INPUT_TYPE_EXT, &takes);
    return takes == (program->draws_points ? GL_POINTS : GL_TRIANGLES) ||
           FAIL_AT(error, shader_place(geometry->files.items[0].shader, 0, 0), "%s",
                   takes == GL_POINTS
                       ? "this geometry shader takes points; give it to an emitter with `primitive: point`"
                   : takes == GL_TRIANGLES ? "this geometry shader takes triangles; use another primitive than `point`"
                                           : "this geometry shader takes lines or adjacency, which emberbake cannot "
                                             "feed; it feeds points and triangles");
}

/* Only an unedited program is known to mean the same in ES 3.00, which every llvmpipe with float targets has. */
static Flatness flatness_of(const ProgramPlan *program, const RenderContext *context, bool is_stock)
{
    if (!is_stock || program->is_brief || !context_takes_shortcuts(context) ||
        !shortcut_take(context->shortcuts, SHORTCUT_FLAT))
        return FLAT_NOTHING;
    return program->has_constant_varyings ? FLAT_EVERYTHING : FLAT_UNIFORMS;
}

/* Snapping also moves what is interpolated, which llvmpipe does not. So it is only for edges that show. */
static Snap snap_of(const ProgramPlan *program, const RenderContext *context)
{
    if (!program->has_hard_edges || !device_info(context->device)->is_softpipe)
        return SNAP_NOTHING;
    return program->draws_points ? SNAP_POINTS : SNAP_TRIANGLES;
}

/* A program keeps the values that it was last given. So one whose initializers a scene overrides must not serve a scene
 * that relies on them. */
static uint64_t hash_overridden_initializers(const ProgramPlan *program, const Shader *user)
{
    uint64_t hash = 0;

    for (ShaderStage stage = 0; user != NULL && stage < STAGE_COUNT; stage++) {
        const GlslSource *source = &program->text.stages[stage];
        Declarations declared =
            declarations_find(version_is_desktop(source->version) ? text_string(&source->text) : "");

        FOR_EACH (const Declaration, uniform, &declared)
            if (uniform->kind == DECLARED_UNIFORM && uniform->has_initializer &&
                bindings_find(user->uniforms, uniform->name) != NULL)
                hash = hash_string(hash, uniform->name);
        declarations_free(&declared);
    }
    return hash;
}

/* Fills in the output at each location that has one. The driver places those that are declared, and is asked if
 * there are several, or if one is chosen. */
static bool locate_outputs(const ProgramPlan *program, const RenderContext *context, bool is_chosen,
                           ColorOutput located[LIMIT_OUTPUTS], Arena *arena, Error *error)
{
    ColorOutputs outputs = {0};
    GLuint linked = 0;

    outputs_find(&program->text.stages[FRAGMENT_STAGE], &outputs, arena);
    arena_adopt(arena, outputs.items);
    FOR_EACH (ColorOutput, output, &outputs) {
        if (output->location < 0 && (outputs.count > 1 || is_chosen)) {
            linked = linked != 0 ? linked
                                 : programs_get(device_programs(context->device), &program->text, (Rewrites){0}, error);
            if (linked == 0)
                return false;
            output->location = glGetFragDataLocation(linked, output->name);
        }
        if (output->location >= 0 && output->location < LIMIT_OUTPUTS && located[output->location].name == NULL)
            located[output->location] = *output;
    }
    return true;
}

static void list_output(FurtherOutputs *listed, const Shader *shader, const ColorOutput *output)
{
    FurtherOutput further = {shader, output->location, ""};

    FOR_EACH (const FurtherOutput, known, listed)
        if (known->shader == shader && known->location == output->location)
            return;
    snprintf(further.name, sizeof further.name, "%s", output->name);
    ARRAY_PUSH(listed, further);
}

/* The scene's own program, with the colour output that is to be drawn. 0 on failure. */
static GLuint link_users(const ProgramPlan *program, RenderContext *context, const Shader *user, Rewrites rewrites,
                         Error *error)
{
    Programs *programs = device_programs(context->device);
    bool is_shown = context->shown != NULL && context->shown->shader == user;
    int drawn = is_shown ? context->shown->location : user->output;
    GLuint linked = programs_get(programs, &program->text, rewrites, error);
    ColorOutput located[LIMIT_OUTPUTS] = {0};
    Arena arena = {0};

    if (linked != 0 && (drawn != 0 || context->outputs != NULL) &&
        !locate_outputs(program, context, drawn != 0, located, &arena, error))
        linked = 0;
    for (int i = 0; linked != 0 && context->outputs != NULL && i < LIMIT_OUTPUTS; i++)
        if (i != drawn && located[i].name != NULL)
            list_output(context->outputs, user, &located[i]);
    if (linked != 0 && drawn != 0 && located[drawn].name == NULL) {
        (void)FAIL_AT(error, node_place_of(user->source, "output"),
                      "the shader has no colour output at location %d; choose one that it has", drawn);
        linked = 0;
    }
    if (linked != 0 && drawn != 0) {
        GlslProgram text = program->text;
        GlslSource *fragment = &text.stages[FRAGMENT_STAGE];
        char *kept = arena_adopt(&arena, outputs_keep_one(fragment, &located[drawn], is_shown));

        /* A further output is data, whose alpha need not be an opacity. */
        fragment->text = (Text){.data = kept, .length = strlen(kept)};
        rewrites.output_steps &= is_shown ? ~(unsigned)(OUTPUT_OPAQUE | OUTPUT_PREMULTIPLIED) : ~0U;
        linked = programs_get(programs, &text, rewrites, error);
    }
    arena_free(&arena);
    return linked;
}

bool program_plan_connect(const ProgramPlan *program, RenderContext *context, Wiring wiring, BoundProgram *bound,
                          Error *error)
{
    const GlslSource *stages = program->text.stages;
    bool is_stock =
        wiring.user == NULL && glsl_is_stock(&stages[VERTEX_STAGE]) && glsl_is_stock(&stages[FRAGMENT_STAGE]);
    bool is_watched = context->watches && wiring.user != NULL;
    const Rewrites rewrites = {flatness_of(program, context, is_stock), snap_of(program, context),
                               program->output_steps | (is_watched ? OUTPUT_PROBED : 0U),
                               hash_overridden_initializers(program, wiring.user)};
    GLuint linked = wiring.user != NULL
                        ? link_users(program, context, wiring.user, rewrites, error)
                        : programs_get(device_programs(context->device), &program->text, rewrites, error);

    wiring.text = &program->text;
    wiring.buffers = &context->buffers;
    wiring.is_generated = context->scene->is_generated;
    wiring.listed = context->shader_inputs;
    program_plan_note(program, context, true);
    if (linked != 0 && is_watched)
        start_watching(program, context, wiring.user);
    if (linked == 0 || !check_geometry(program, linked, error) || !wiring_connect(&wiring, linked, bound, error))
        return false;
    bound->is_stock = is_stock;
    bound->instances = wiring.user != NULL ? wiring.user->instances : 1;
    return true;
}
