#include "glsl/portable_stage.h"

#include "base/file_write.h"
#include "base/glsl.h"
#include "base/path.h"
#include "base/process.h"
#include "glsl/driver_log.h"
#include "glsl/tools.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#define VALIDATOR "glslangValidator"
#define PACKAGE "glslang-tools"
#define NEEDS_VALIDATOR "--portable needs " VALIDATOR ", which did not start; on Debian and Ubuntu, apt install " PACKAGE

/* The counts that shaders can read; and the loops and the indexing that Appendix A of GLSL ES 1.00 does not promise. */
#define LEAST_ES2                                                                                                      \
    "MaxVertexAttribs 8\nMaxVertexUniformVectors 128\nMaxFragmentUniformVectors 16\nMaxVaryingVectors 8\n"             \
    "MaxVertexTextureImageUnits 0\nMaxTextureImageUnits 8\nMaxCombinedTextureImageUnits 8\nMaxDrawBuffers 1\n"         \
    "nonInductiveForLoops 0\nwhileLoops 0\ndoWhileLoops 0\ngeneralUniformIndexing 0\n"                                 \
    "generalAttributeMatrixVectorIndexing 0\ngeneralVaryingIndexing 0\ngeneralSamplerIndexing 0\n"                     \
    "generalVariableIndexing 0\ngeneralConstantMatrixVectorIndexing 0\n"
#define LEAST_ES3                                                                                                      \
    "MaxVertexAttribs 16\nMaxVertexUniformVectors 256\nMaxFragmentUniformVectors 224\nMaxVertexOutputVectors 16\n"     \
    "MaxFragmentInputVectors 15\nMaxVertexTextureImageUnits 16\nMaxTextureImageUnits 16\n"                             \
    "MaxCombinedTextureImageUnits 32\nMaxDrawBuffers 4\n"

/* The validator has hundreds of extensions, and no way to turn one off. So their names are spelt with this instead. */
#define HIDDEN_PREFIX "gL_"

static const char *const WEBGL_1_EXTENSIONS[] = {"GL_OES_standard_derivatives", "GL_EXT_shader_texture_lod",
                                                 "GL_EXT_frag_depth"};

static bool is_promised(const PortableStage *stage, Token token)
{
    for (size_t i = 0; stage->has_extensions && i < COUNT_OF(WEBGL_1_EXTENSIONS); i++)
        if (token_is(token, WEBGL_1_EXTENSIONS[i]))
            return true;
    return token_is(token, "GL_ES") || token_is(token, "GL_FRAGMENT_PRECISION_HIGH");
}

bool portable_source_asks_for_extensions(const GlslSource *source)
{
    for (size_t i = 0; source->version.number == GLSL_ES_100.number && i < COUNT_OF(WEBGL_1_EXTENSIONS); i++)
        if (glsl_mentions(source->text.data, WEBGL_1_EXTENSIONS[i]))
            return true;
    return false;
}

/* A #define or an #undef of such a name is left to be refused. */
static void hide_extensions(PortableStage *stage)
{
    bool is_defined = false;

    for (Token token = token_first(stage->source.text.data); token.length > 0; token = token_after(token)) {
        if (string_starts_with(token.start, "GL_") && !is_defined && !is_promised(stage, token))
            *(char *)token.start = HIDDEN_PREFIX[0];
        is_defined = token_is(token, "define") || token_is(token, "undef");
    }
}

/* WebGL 1 lets a backslash continue a line, as ES 1.00 does not. Empty lines follow, so that the rest keep their
 * numbers. */
static void join_continued_lines(Text *text)
{
    size_t joined = 0;
    char *to = text->data;

    for (const char *from = text->data; *from != '\0'; from++) {
        if (string_starts_with(from, "\\\n") || string_starts_with(from, "\\\r\n")) {
            from = strchr(from, '\n');
            joined++;
            continue;
        }
        for (; *from == '\n' && joined > 0; joined--)
            *to++ = '\n';
        *to++ = *from;
    }
    *to = '\0';
    text->length = (size_t)(to - text->data);
}

/* Browsers take `++i` as the step of a loop, though Appendix A and the validator have only `i++`. */
static void turn_steps_round(Text *text)
{
    for (Token token = token_first(text->data); token.length > 0; token = token_after(token)) {
        Token step = token_after(token);
        Token name = token_after(step);

        if (token_is(token, ";") && (token_is(step, "++") || token_is(step, "--")) &&
            token_is(token_after(name), ")")) {
            char *start = (char *)step.start;
            size_t length = (size_t)(name.start + name.length - start) - step.length;
            char sign = *start;

            memmove(start, start + step.length, length);
            memset(start + length, sign, step.length);
        }
    }
}

/* Returns whether the program could be run. Its findings are in `report`. */
static bool run_validator(char *const *arguments, const char *input, Text *report, Error *error)
{
    Process process = {0};

    if (process_start(&process, arguments) != 0)
        return FAIL_ENVIRONMENT(error, NEEDS_VALIDATOR);
    descriptor_write(process.input, input, strlen(input));
    char *crash = process_collect(&process, report);
    bool ok = crash == NULL || FAIL_ENVIRONMENT(error, VALIDATOR " did not finish (%s)", crash);

    free(crash);
    process_free(&process);
    return ok;
}

static char *stage_option(const PortableStage *stage)
{
    return stage->kind == VERTEX_STAGE ? "vert" : "frag";
}

bool portable_stage_preprocess(PortableStage *stage, Error *error)
{
    GlslSource *source = &stage->source;
    ToolResult result = {0};

    hide_extensions(stage);
    if (portable_stage_is_webgl_1(stage)) {
        join_continued_lines(&source->text);
        turn_steps_round(&source->text);
        /* WebGL 1 allows some computed globals. The rules say which. */
        glsl_insert_lines(source, glsl_preamble_length(source->text.data),
                          "#extension GL_EXT_shader_non_constant_global_initializers : enable",
                          (LineOrigin){.line = 1, .is_generated = true});
    }

    /* Its warnings must be kept apart from the text. */
    bool ok = tool_run((const char *[]){VALIDATOR, "-S", stage_option(stage), "-E", TOOL_INPUT, NULL}, PACKAGE,
                       &source->text, &result, error);
    text_append(&stage->code, text_string(&result.output));
    tool_result_free(&result);
    return ok || (error->kind == ERROR_ENVIRONMENT && FAIL_ENVIRONMENT(error, NEEDS_VALIDATOR));
}

/* The validator takes its limits only from a file whose name ends in .conf, and wants every one of them there. */
static bool validate(const PortableStage *stage, Text *report, Error *error)
{
    char *path = path_join(getenv("TMPDIR") != NULL ? getenv("TMPDIR") : "/tmp", "emberbake-XXXXXX.conf");
    char *arguments[] = {VALIDATOR, "--stdin", "-S", stage_option(stage), "-l", "-i", "--keep-uncalled", path, NULL};
    Text limits = {0};
    bool ok = run_validator((char *[]){VALIDATOR, "-c", NULL}, "", &limits, error);
    int file = ok ? mkstemps(path, (int)strlen(".conf")) : -1;

    text_append(&limits, portable_stage_is_webgl_1(stage) ? LEAST_ES2 : LEAST_ES3);
    if (ok && (file < 0 || !descriptor_write(file, limits.data, limits.length)))
        ok = FAIL_ENVIRONMENT(error, "%s: cannot write: %s; set TMPDIR to a folder that can be written", path,
                              strerror(errno));
    ok = ok && run_validator(arguments, stage->source.text.data, report, error);
    if (file >= 0) {
        close(file);
        unlink(path);
    }
    text_free(&limits);
    free(path);
    return ok;
}

/* Its errors, in the form of a driver's log. Those after one about an extension only follow from it. */
static char *errors_in(const char *report)
{
    bool is_extension = false;
    Text log = {0};

    for (; *report != '\0' && !is_extension; report = string_next_line(report)) {
        if (!string_starts_with(report, "ERROR: "))
            continue;

        char *line = string_trimmed(report, strcspn(report, "\n"));
        const char *number = string_starts_with(line, "ERROR: stdin:") ? line + strlen("ERROR: stdin:") : NULL;
        int digits = number != NULL ? (int)strspn(number, "0123456789") : 0;

        is_extension = string_contains(line, "extension not supported") || string_contains(line, "not requested");
        for (char *name = strstr(line, HIDDEN_PREFIX); name != NULL; name = strstr(name, HIDDEN_PREFIX))
            *name = 'G';
        if (digits > 0 && strstr(line, "compilation terminated") == NULL)
            text_printf(&log, "ERROR: 0:%.*s: not portable%s%s\n", digits, number, number + digits,
                        is_extension ? "; no extension is promised, so use one only under its #ifdef" : "");
        else if (log.length == 0)
            text_printf(&log, "not portable: %s\n", line + strlen("ERROR: "));
        free(line);
    }
    return text_release(&log);
}

bool portable_stage_compile(PortableStage *stage, Error *error)
{
    Text report = {0};
    bool ok = validate(stage, &report, error);
    char *log = errors_in(text_string(&report));

    ok = ok && (log[0] == '\0' || glsl_fail_to_compile(&stage->source, log, error));
    if (ok)
        stage->tree = tree_read(text_string(&report));
    if (ok && (stage->tree.nodes.count == 0 || stage->code.length == 0))
        ok = FAIL_ENVIRONMENT(error, VALIDATOR " gave neither an error nor a syntax tree; install glslang 12 or later");
    free(log);
    text_free(&report);
    return ok;
}

void portable_stage_free(PortableStage *stage)
{
    glsl_source_free(&stage->source);
    text_free(&stage->code);
    tree_free(&stage->tree);
}

/* Some versions of the validator print a pragma's words with no space between them. */
const char *portable_stage_find_all_invariant(const PortableStage *stage)
{
    const char *found = strstr(stage->code.data, "#pragma STDGLinvariant");

    return found != NULL ? found : strstr(stage->code.data, "#pragma STDGL invariant");
}

Place portable_stage_place(const PortableStage *stage, const char *at)
{
    return glsl_place_of_line(&stage->source, place_in_text("", stage->code.data, at).line, 1);
}

Place portable_stage_place_of_name(const PortableStage *stage, const char *name)
{
    const char *at = glsl_find_name(stage->code.data, name, strlen(name));
    Place line = at != NULL ? portable_stage_place(stage, at) : shader_place(stage->source.files.items[0].shader, 0, 0);
    Place exact = line;

    glsl_find_use(&stage->source, name, strlen(name), &exact);
    return exact.line == line.line && string_equal(exact.file, line.file) ? exact : line;
}
