#include "glsl/translate.h"

#include "base/file.h"
#include "base/glsl.h"
#include "base/hash.h"
#include "base/hash_map.h"
#include "base/path.h"
#include "base/translators.h"
#include "glsl/hlsl.h"
#include "glsl/language.h"
#include "glsl/spirv_text.h"
#include "glsl/tool_log.h"
#include "glsl/tools.h"

#include <string.h>

static const char *const TOOL_STAGES[STAGE_COUNT] = {"vert", "geom", "frag"};
static const char *const ENTRY_KEYS[STAGE_COUNT] = {"vertex_entry", "language", "fragment_entry"};

/* All that a translation depends on. */
typedef struct {
    const Text *text;
    Language language;
    ShaderStage stage;
    const char *entry; /* NULL if the scene names none */
    const char *path;  /* as the scene gives it; NULL for inline text */
    bool has_y_down;   /* in clip space, as a pass has unless its `y_axis` is up */
    bool has_geometry;
} Job;

/* Zero is a failure with no message. Line numbers in it are those of the job's text. */
typedef struct {
    char *glsl; /* with #line directives; NULL if it failed */
    char *by_rows;
    const char *tool; /* that failed; NULL if `log` is emberbake's own message */
    char *log;
    bool is_log_of_text; /* false if a tool that came first has changed the lines */
} Translation;

static void take_failure(Translation *translation, const char *tool, ToolResult *result)
{
    translation->tool = tool;
    translation->log = text_release(&result->messages);
}

/* Takes the entry that the scene names, or else the only one. Otherwise it is NULL, and the translation has failed. */
static const char *choose_entry(const Job *job, const StringList *entries, bool is_complete, Translation *translation)
{
    const char *key = ENTRY_KEYS[job->stage];
    Text message = {0};

    if (job->entry != NULL && (!is_complete || string_list_contains(entries, job->entry)))
        return job->entry;
    if (job->entry == NULL && entries->count == 1)
        return entries->items[0];

    if (job->entry != NULL)
        text_printf(&message, "'%s' is %s, which is no entry point of this stage; change it", key, job->entry);
    else if (entries->count > 0)
        text_printf(&message, "several functions could be this stage; choose one with '%s'", key);
    else if (job->stage == GEOMETRY_STAGE)
        text_append(&message, "a geometry shader must be in GLSL; leave it out");
    else
        text_printf(&message, "no function gives %s; add one, or name it with '%s'",
                    job->stage == VERTEX_STAGE ? "a position, as a vertex shader does"
                                               : "a colour, as a fragment shader does",
                    key);
    for (size_t i = 0; i < entries->count; i++)
        text_printf(&message, "%s%s", i > 0 ? ", " : ": ", entries->items[i]);
    translation->log = text_release(&message);
    return NULL;
}

/* A stage that makes its positions from nothing has them in Direct3D's clip space, where y is up. Any other is fed
 * emberbake's own positions and matrices. */
static bool flips_y(const Job *job, const SpirvModule *module)
{
    return job->language == LANGUAGE_HLSL && job->stage == VERTEX_STAGE && !module->has_inputs && job->has_y_down &&
           !hlsl_is_for_vulkan(job->text->data);
}

static bool run_cross(const Job *job, const SpirvModule *module, const char *entry, ToolResult *result, Error *error)
{
    const char *words[] = {"spirv-cross",
                           "{in}",
                           "--output",
                           "{out}",
                           "--entry",
                           entry,
                           "--stage",
                           TOOL_STAGES[job->stage],
                           "--no-es",
                           "--version",
                           "450",
                           "--emit-line-directives",
                           "--remove-unused-variables",
                           "--no-support-nonzero-baseinstance",
                           "--glsl-emit-ubo-as-plain-uniforms",
                           NULL,
                           NULL,
                           NULL};
    size_t count = COUNT_OF(words) - 3;

    if (!job->has_geometry)
        words[count++] = "--glsl-force-flattened-io-blocks";
    if (flips_y(job, module))
        words[count] = "--flip-vert-y";
    return tool_run(words, "spirv-cross", &module->bytes, result, error);
}

static bool from_spirv(const Job *job, const Text *bytes, Translation *translation, Error *error)
{
    SpirvModule module = {0};
    ToolResult result = {0};
    bool is_whole = spirv_is_module(bytes) &&
                    spirv_prepare(&module, bytes, job->stage, job->language == LANGUAGE_HLSL ? job->text->data : NULL);
    const char *entry = is_whole ? choose_entry(job, &module.entries, true, translation) : NULL;
    bool ok = entry == NULL || run_cross(job, &module, entry, &result, error);

    if (!is_whole) {
        translation->log = string_copy("the SPIR-V that was made of it is damaged; check the translator");
    } else if (result.output.length > 0) {
        translation->glsl = spirv_text_restore(result.output.data, &module);
        translation->by_rows = job->language != LANGUAGE_VULKAN ? text_release(&module.by_rows) : NULL;
    } else if (entry != NULL) {
        take_failure(translation, "SPIRV-Cross", &result);
    }
    tool_result_free(&result);
    spirv_module_free(&module);
    return ok;
}

/* `more` has the words for the language, and ends with NULL. */
static bool through_glslang(const Job *job, const Text *text, const char *const *more, Translation *translation,
                            Error *error)
{
    enum { MOST_WORDS = 20 };
    const char *words[MOST_WORDS] = {
        "glslangValidator",     "-V",     "-S", TOOL_STAGES[job->stage], "-o", "{out}", "{in}", "--auto-map-bindings",
        "--auto-map-locations", "--quiet"};
    size_t count = 0;
    ToolResult result = {0};

    while (words[count] != NULL)
        count++;
    while (*more != NULL)
        words[count++] = *more++;

    bool ok = tool_run(words, "glslang-tools", text, &result, error);
    if (ok && result.output.length > 0)
        ok = from_spirv(job, &result.output, translation, error);
    else
        take_failure(translation, "glslang", &result);
    tool_result_free(&result);
    return ok;
}

static bool from_hlsl(const Job *job, Translation *translation, Error *error)
{
    StringList entries = {0};
    Text text = {0};
    Job chosen = *job;

    text_append(&text, job->text->data);
    hlsl_find_entries(text.data, job->stage, &entries);
    if (entries.count == 0 && glsl_mentions(text.data, "main")) { /* a macro may hide its semantics */
        hlsl_find_entries(text.data, job->stage == VERTEX_STAGE ? FRAGMENT_STAGE : VERTEX_STAGE, &entries);
        bool is_other_stages = string_list_contains(&entries, "main");

        string_list_free(&entries);
        if (!is_other_stages && job->stage != GEOMETRY_STAGE)
            ARRAY_PUSH(&entries, string_copy("main"));
    }
    hlsl_blank_techniques(text.data);
    chosen.entry =
        choose_entry(job, &entries, job->entry == NULL || !glsl_mentions(text.data, job->entry), translation);

    const char *const words[] = {"-g",
                                 "-D",
                                 "-e",
                                 chosen.entry,
                                 "-fhlsl_functionality1",
                                 "--hlsl-dx-position-w",
                                 hlsl_is_direct3d_9(text.data) ? "--hlsl-dx9-compatible" : NULL,
                                 NULL};
    bool ok = chosen.entry == NULL || through_glslang(&chosen, &text, words, translation, error);
    string_list_free(&entries);
    text_free(&text);
    return ok;
}

/* GLSL that the command writes has lines of its own, so glslang is not asked to note them. */
static bool from_other_language(const Job *job, Translation *translation, Error *error)
{
    const StringList *command = translator_for(job->path);
    ToolResult result = {0};
    Job next = *job;
    bool ok = tool_run_users(command, path_name(job->path), TOOL_STAGES[job->stage], job->text, &result, error);

    if (!ok || result.output.length == 0) {
        take_failure(translation, command->items[0], &result);
    } else if (spirv_is_module(&result.output)) {
        ok = from_spirv(job, &result.output, translation, error);
    } else if (strlen(result.output.data) < result.output.length) {
        translation->log = string_printf("%s made neither GLSL nor SPIR-V of it; check --translate", command->items[0]);
    } else if (language_of_text(NULL, result.output.data) == LANGUAGE_VULKAN) {
        next.language = LANGUAGE_VULKAN;
        next.entry = NULL;
        translation->is_log_of_text = false;
        ok = through_glslang(&next, &result.output, (const char *const[]){NULL}, translation, error);
    } else {
        translation->glsl = string_printf("%s%s", glsl_preamble_length(result.output.data) > 0 ? "" : "#version 100\n",
                                          result.output.data);
    }
    tool_result_free(&result);
    return ok;
}

static bool translate(const Job *job, Translation *translation, Error *error)
{
    translation->is_log_of_text = true;
    if (job->language == LANGUAGE_VULKAN)
        return through_glslang(job, job->text, (const char *const[]){"-g", NULL}, translation, error);
    return (job->language == LANGUAGE_HLSL ? from_hlsl : from_other_language)(job, translation, error);
}

/* A suite joins each shader again for every probe, so the process keeps what it has translated. The result is good
 * until the next call, and is NULL if a program could not be run. */
static const Translation *translate_once(const Job *job, Error *error)
{
    enum { MOST_BYTES = 64 * MEGABYTE };
    static struct {
        HashMap translations;
        Arena arena;
        size_t bytes;
    } kept;
    const uint64_t facts[] = {job->language,
                              job->stage,
                              job->has_y_down,
                              job->has_geometry,
                              hash_string(0, job->entry != NULL ? job->entry : ""),
                              job->language == LANGUAGE_AUTO ? hash_string(0, path_name(job->path)) : 0};
    uint64_t key = hash_bytes(hash_bytes(0, facts, sizeof facts), job->text->data, job->text->length);
    const Translation *known = hash_map_get(&kept.translations, key);

    if (known != NULL)
        return known;
    if (kept.bytes > MOST_BYTES) {
        hash_map_free(&kept.translations);
        arena_free(&kept.arena);
        kept.bytes = 0;
    }

    Translation *made = arena_allocate(&kept.arena, 1, sizeof *made);
    bool ok = translate(job, made, error);
    char *const strings[] = {made->glsl, made->by_rows, made->log};
    for (size_t i = 0; i < COUNT_OF(strings); i++)
        kept.bytes += strings[i] != NULL ? strlen(arena_adopt(&kept.arena, strings[i])) : 0;
    if (ok)
        hash_map_add(&kept.translations, key, made);
    return ok ? made : NULL;
}

/* Lines before the first #line stand for the file as a whole. SPIRV-Cross gives a #line for every statement whose line
 * is new, and other translators count on from theirs. */
static void take_text(GlslSource *source, const char *glsl)
{
    const LineOrigins *written = &source->written_lines;
    size_t number = 0;
    bool counts_on = false;

    source->written = source->text;
    source->written_lines = source->lines;
    source->text = (Text){0};
    source->lines = (LineOrigins){0};
    source->version = version_stated(glsl);
    for (const char *line = glsl; *line != '\0'; line = string_next_line(line)) {
        LineOrigin origin = number > 0 && number <= written->count ? written->items[number - 1] : (LineOrigin){0};
        char *rest = NULL;

        origin.is_generated = true;
        if (string_starts_with(line, "#line ")) {
            number = strtoul(line + strlen("#line "), &rest, 10);
            counts_on = !string_starts_with(rest, " \"");
        } else {
            glsl_append_lines(source, line, (size_t)(string_next_line(line) - line), &origin);
            number += counts_on;
        }
    }
}

/* The driver would let it be read, and give zeros. */
static bool reads_storage(const char *glsl)
{
    return strstr(glsl, "std430") != NULL && glsl_mentions(glsl, "buffer");
}

bool glsl_translate(GlslSource *source, const StageRecipe *recipe, Error *error)
{
    const Shader *shader = recipe->shader;
    const TextFile *files[STAGE_COUNT] = {&shader->vertex, &shader->geometry, &shader->fragment};
    const char *entries[STAGE_COUNT] = {shader->vertex_entry, NULL, shader->fragment_entry};
    bool is_pass = recipe->built_in != NULL && string_equal(recipe->built_in, "pass.vert");
    Place whole_file = shader_place(source->files.items[0].shader, 0, 0);

    text_append(&source->text, "");

    const Job job = {&source->text,
                     source->language,
                     recipe->stage,
                     entries[recipe->stage],
                     files[recipe->stage]->path,
                     is_pass && !shader->is_y_up,
                     shader->geometry.text != NULL};
    const Translation *translation = translate_once(&job, error);
    if (translation == NULL) {
        error_locate(error, whole_file);
        return false;
    }
    if (translation->glsl != NULL) {
        take_text(source, translation->glsl);
        source->by_rows = translation->by_rows != NULL ? arena_string(&source->arena, translation->by_rows) : NULL;
        return !reads_storage(translation->glsl) ||
               FAIL_CANNOT_FEED(error, whole_file,
                                "it uses a storage buffer, which emberbake cannot feed; test that part apart, or "
                                "switch it off with 'defines'");
    }
    if (translation->tool != NULL)
        tool_log_fail(source, translation->tool, translation->log, translation->is_log_of_text, error);
    else
        (void)FAIL_AT(error, whole_file, "%s", translation->log);
    error->shader.is_in_vertex = recipe->stage == VERTEX_STAGE;
    return false;
}
