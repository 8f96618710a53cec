#include "render/context.h"

#include "glsl/live_lines.h"
#include "render/programs.h"

StageRecipe stage_recipe(const Shader *user, bool is_vertex, const char *built_in, Text *defines)
{
    const TextFile *file = user == NULL ? NULL : is_vertex ? &user->vertex : &user->fragment;

    if (file == NULL || file->text == NULL)
        return (StageRecipe){.built_in = built_in};

    FOR_EACH (const Binding, define, &user->defines)
        text_printf(defines, "#define %s %s\n", define->name, define->text);
    return (StageRecipe){.users = file,
                         .prelude = is_vertex ? &user->vertex_prelude : &user->fragment_prelude,
                         .defines = text_string(defines),
                         .exact_samplers = shader_reads_buffer(user, NULL)};
}

bool stage_pair_assemble(StagePair *pair, const RenderContext *context, StageRecipe vertex, StageRecipe fragment,
                         Error *error)
{
    vertex.set = fragment.set = context->shaders;
    return glsl_assemble(&pair->vertex, &vertex, error) && glsl_assemble(&pair->fragment, &fragment, error);
}

void stage_pair_free(StagePair *pair)
{
    glsl_source_free(&pair->vertex);
    glsl_source_free(&pair->fragment);
}

static void note_stage(const StagePair *pair, const GlslSource *source, const char *stage, ShaderUsage *usage,
                       bool draws)
{
    bool goes_by_file = pair->owner == NULL || (pair->is_pass && glsl_is_built_in(source));
    char *key =
        goes_by_file ? string_copy(source->files.items[0].asked_as) : string_printf("%s.%s", pair->owner, stage);

    usage_note_files(usage, source, key, pair->is_pass && !goes_by_file ? pair->owner : NULL);
    free(key);
    if (!draws || !usage_claim_lines(usage, source))
        return;

    char *probe = live_lines_probe(source);
    char *log = programs_compile_log(probe);
    usage_note_lines(usage, source, log);
    free(log);
    free(probe);
}

void stage_pair_note(const StagePair *pair, const RenderContext *context, bool draws)
{
    if (context->usage == NULL)
        return;
    note_stage(pair, &pair->vertex, "vertex", context->usage, draws);
    note_stage(pair, &pair->fragment, "fragment", context->usage, draws);
}

bool stage_pair_connect(const StagePair *pair, const RenderContext *context, Wiring wiring, ColorOutput output,
                        Feed *feed, Error *error)
{
    GLuint program = programs_get(device_programs(context->device), &pair->vertex, &pair->fragment, output, error);

    wiring.vertex = &pair->vertex;
    wiring.fragment = &pair->fragment;
    stage_pair_note(pair, context, true);
    return program != 0 && feed_connect(feed, program, &wiring, error);
}
