#include "glsl/portable_stage.h"

#include "base/file_write.h"
#include "base/glsl.h"
#include "base/path.h"
#include "base/process.h"
#include "glsl/driver_log.h"
#include "glsl/portable_wording.h"
#include "glsl/tools.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#define VALIDATOR "glslangValidator"
#define PACKAGE "glslang-tools"
#define NEEDS_VALIDATOR                                                                                                \
    "--portable needs " VALIDATOR ", which did not start; on Debian and Ubuntu, apt install " PACKAGE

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
    ToolResult result = {0};

    /* Its warnings must be kept apart from the text. */
    bool ok = tool_run((const char *[]){VALIDATOR, "-S", stage_option(stage), "-E", TOOL_INPUT, NULL}, PACKAGE,
                       &stage->source.text, &result, error);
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
        const char *number = string_starts_with(line, "ERROR: stdin:") ? line + strlen("ERROR: stdin:") : "";
        int digits = (int)strspn(number, "0123456789");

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
