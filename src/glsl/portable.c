#include "glsl/portable.h"

#include "base/directives.h"
#include "base/glsl.h"
#include "base/printable.h"
#include "glsl/assemble.h"
#include "glsl/language.h"
#include "glsl/portable_limits.h"
#include "glsl/portable_link.h"
#include "glsl/portable_rules.h"
#include "glsl/portable_wording.h"
#include "scene/fields/dialect.h"

#include <string.h>

#define ES_100 "100"
#define ES_300 "300 es"
#define CANNOT_JUDGE(why)                                                                                              \
    "--portable cannot judge it: " why ", so a device gets other text; check that text, or leave --portable out"

/* The shader as a phone or a browser would be given it. */

static bool has_dialect(const Shader *shader, const char *name)
{
    return shader->engine != NULL && string_equal(shader->engine->name, name);
}

static bool asks_for_language(const char *text, const char *language)
{
    for (Directive line = directive_first(text); line.start != NULL; line = directive_next(line)) {
        Token word = token_first(line.word + line.word_length);

        if (directive_is(line, "pragma") && token_is(word, "language") && token_is(token_after(word), language))
            return true;
    }
    return false;
}

/* The version of text that has no #version. The key often holds only the first that Mesa compiles it as, so it gives
 * way to the engine's. With no engine, the older desktop versions stand for ES 1.00, whose words they have. */
static const char *version_on_phone(const Shader *shader)
{
    const char *key = SHADER_VERSIONS[shader->version];
    const char *engines = NULL;
    bool is_fallback = false;

    if (shader->engine == NULL)
        return version_is_modern(shader_version(shader)) ? key : ES_100;
    if (has_dialect(shader, "love") && shader_has_text(shader, asks_for_language, "glsl3"))
        return ES_300;
    FOR_EACH (const char *const, version, &shader->engine->versions) {
        if (engines == NULL && (string_equal(*version, ES_100) || string_equal(*version, ES_300)))
            engines = *version;
        is_fallback |= string_equal(*version, key);
    }
    return engines == NULL || string_equal(key, ES_100) || (string_equal(key, ES_300) && !is_fallback) ? key : engines;
}

/* RetroArch drops all up to the end of a file's #version, and writes the nearest ES one in its place. */
static void restate_version(TextFile *file, Arena *arena)
{
    size_t length = file->text != NULL ? glsl_preamble_length(file->text) : 0;
    Text text = {0};

    if (length == 0)
        return;
    text_printf(&text, "#version %s", version_has_in_and_out(version_stated(file->text)) ? ES_300 : ES_100);
    for (size_t i = 0; i < length; i++)
        text_append(&text, file->text[i] == '\n' ? "\n" : "");
    text_append(&text, file->text + length);
    file->text = arena_adopt(arena, text_release(&text));
}

static Shader shader_on_phone(const Shader *shader, Arena *arena)
{
    Binding *defines = arena_allocate(arena, shader->defines.count + 1, sizeof *defines);
    const char *version = version_on_phone(shader);
    Shader copy = *shader;

    for (copy.version = 0; !string_equal(SHADER_VERSIONS[copy.version], version);)
        copy.version++;
    for (size_t i = 0; has_dialect(shader, "libretro") && i < SHADER_FILE_COUNT; i++)
        restate_version((TextFile *)shader_file(&copy, i), arena);
    for (size_t i = 0; i < shader->defines.count; i++)
        defines[i] = shader->defines.items[i];
    defines[shader->defines.count] = (Binding){.name = "SHADER_IS_ON_PHONE", .text = "1"};
    copy.defines = (Bindings){defines, shader->defines.count + 1};
    bindings_sort(defines, copy.defines.count);
    return copy;
}

/* The checks. */

static Place place_of_version(const GlslSource *source)
{
    return glsl_place_of_line(source, place_in_text("", source->text.data, strstr(source->text.data, "version")).line,
                              1);
}

static bool check_version(const Shader *shader, const PortableStage *stage, Error *error)
{
    const GlslSource *source = &stage->source;

    if (has_dialect(shader, "defold") && version_is_desktop(source->version) && version_is_modern(source->version))
        return FAIL_AT(error, place_of_version(source), CANNOT_JUDGE("Defold translates GLSL %d"),
                       source->version.number);
    return (stage->kind != GEOMETRY_STAGE && source->version.is_es && source->version.number <= 300) ||
           NOT_PORTABLE(error, place_of_version(source),
                        "it is in GLSL %d%s, and browsers and older phones take only ES 1.00 and ES 3.00, with no "
                        "geometry stage",
                        source->version.number, source->version.is_es ? " es" : "");
}

/* Here a stage with no #version takes the other's. A browser reads it as ES 1.00, unless a host adds the line. */
static bool check_versions_agree(const Shader *shader, const PortableStage *stages, Error *error)
{
    const GlslSource *sources[] = {&stages[VERTEX_STAGE].source, &stages[FRAGMENT_STAGE].source};
    bool has_host = shader->engine != NULL || shader->version > 0;
    int numbers[2];

    for (int i = 0; i < 2; i++)
        numbers[i] = sources[i]->lines.items[0].is_generated && !has_host ? 100 : sources[i]->version.number;
    return numbers[0] == numbers[1] ||
           NOT_PORTABLE(error, place_of_version(sources[1]),
                        "it is in GLSL ES %.2f, and the vertex stage, %s, is in ES %.2f; give both the same #version",
                        numbers[1] / 100.0, sources[0]->files.items[0].shader.name, numbers[0] / 100.0);
}

/* `asks` is set if the shader may be read in another way on a device with extensions. */
static bool check_on_device(const Shader *shader, bool has_extensions, bool *asks, Error *error)
{
    PortableStage stages[STAGE_COUNT] = {0};
    Arena arena = {0};
    const Shader on_phone = shader_on_phone(shader, &arena);
    bool is_pair = shader_gives_stage(shader, VERTEX_STAGE) && shader_gives_stage(shader, FRAGMENT_STAGE);
    bool ok = true;

    for (ShaderStage kind = 0; ok && kind < STAGE_COUNT; kind++) {
        const StageRecipe recipe = {.stage = kind, .shader = &on_phone, .keeps_precision = true};
        PortableStage *stage = &stages[kind];

        if (!shader_gives_stage(shader, kind))
            continue;
        stage->kind = kind;
        ok = glsl_assemble(&stage->source, &recipe, error) && check_version(shader, stage, error);
        if (!ok)
            break;
        *asks |= portable_asks_for_extensions(&stage->source);
        portable_reword(&stage->source, has_extensions);
        ok = portable_stage_preprocess(stage, error) && portable_check_words(stage, error) &&
             portable_stage_compile(stage, error) && portable_check_tree(stage, error) &&
             portable_check_limits(stage, error);
    }
    ok = ok && (!is_pair || (check_versions_agree(shader, stages, error) &&
                             portable_check_link(&stages[VERTEX_STAGE], &stages[FRAGMENT_STAGE], error)));
    if (!ok && error->kind == ERROR_INPUT && shader_version(&on_phone).number != shader_version(shader).number)
        error_append(error, MESSAGE_LINE_BREAK "it is drawn as GLSL %d here, but a phone compiles it as ES %.2f",
                     shader_version(shader).number, shader_version(&on_phone).number / 100.0);
    for (int kind = 0; kind < STAGE_COUNT; kind++)
        portable_stage_free(&stages[kind]);
    arena_free(&arena);
    return ok;
}

static bool check_shader(const Shader *shader, Error *error)
{
    bool asks_for_extensions = false;

    if (shader_is_translated(shader)) {
        const TextFile *file = shader->fragment.text != NULL ? &shader->fragment : &shader->vertex;

        return FAIL_AT(error, text_file_place(file, file->text),
                       CANNOT_JUDGE("it is translated from another language"));
    }
    if (shader->pasted.file != NULL)
        return NOT_PORTABLE(error, shader->pasted, "this character is not ASCII; retype or remove it");
    return check_on_device(shader, false, &asks_for_extensions, error) &&
           (!asks_for_extensions || check_on_device(shader, true, &asks_for_extensions, error));
}

static bool check_passes(const Pipeline *pipeline, Error *error)
{
    FOR_EACH (const Pass, pass, &pipeline->passes)
        if (!check_shader(&pass->shader, error))
            return false;
    return true;
}

bool portable_check(const Scene *scene, Error *error)
{
    FOR_EACH (const Emitter, emitter, &scene->emitters)
        if (!check_shader(&emitter->shader, error) || !check_passes(&emitter->pipeline, error))
            return false;
    return check_passes(&scene->pipeline, error);
}
