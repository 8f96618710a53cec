#include "glsl/portable.h"

#include "base/file_write.h"
#include "base/path.h"
#include "base/process.h"
#include "glsl/driver_log.h"
#include "glsl/program.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#define VALIDATOR "glslangValidator"

/* The loops and the indexing that Appendix A of GLSL ES 1.00 does not promise, and the counts that shaders can read. */
#define LEAST_ES2                                                                                                      \
    "nonInductiveForLoops 0\nwhileLoops 0\ndoWhileLoops 0\ngeneralUniformIndexing 0\n"                                 \
    "generalAttributeMatrixVectorIndexing 0\ngeneralVaryingIndexing 0\ngeneralSamplerIndexing 0\n"                     \
    "generalVariableIndexing 0\ngeneralConstantMatrixVectorIndexing 0\nMaxDrawBuffers 1\n"

typedef struct {
    const char *title;
    int inputs[STAGE_COUNT], uniforms[STAGE_COUNT], samplers[STAGE_COUNT]; /* the first two in vectors */
} Limits;

static const Limits WEBGL_1 = {"WebGL 1 and ES 2.0 promise", {8, 0, 8}, {128, 0, 16}, {0, 0, 8}};
static const Limits WEBGL_2 = {"WebGL 2 and ES 3.0 promise", {16, 0, 15}, {256, 0, 224}, {16, 0, 16}};

/* Variables packed into rows of four numbers. */
typedef struct {
    long rows_of[5]; /* by how many of a row's numbers they take; 0 for samplers */
    char *largest;
    long largest_rows;
} Tally;

/* `type` is GL's number for it. */
static void tally_add(Tally *tally, const char *name, long type, long count)
{
    static const struct {
        long first, last;
        int width, rows; /* of the first; a vector's width then grows by one with the type */
    } types[] = {{0x1404, 0x1406, 1, 1}, {0x8b50, 0x8b52, 2, 1}, {0x8b53, 0x8b55, 2, 1},
                 {0x8b56, 0x8b59, 1, 1}, {0x8dc6, 0x8dc8, 2, 1}, {0x8b5a, 0x8b5a, 4, 2},
                 {0x8b5b, 0x8b5b, 3, 3}, {0x8b5c, 0x8b5c, 4, 4}, {0x8b65, 0x8b6a, 4, 4}};
    int width = 0;

    for (size_t i = 0; i < COUNT_OF(types); i++) {
        if (type >= types[i].first && type <= types[i].last) {
            width = types[i].width + (types[i].rows == 1 && type > 0x1406 ? (int)(type - types[i].first) : 0);
            count *= types[i].rows;
        }
    }
    tally->rows_of[width] += count;
    if (width > 0 && count >= tally->largest_rows) {
        free(tally->largest);
        tally->largest = string_trimmed(name, strcspn(name, ":.["));
        tally->largest_rows = count;
    }
}

/* Pairs share a row, and single numbers fill what is left over. */
static long tally_vectors(const Tally *tally)
{
    const long *rows = tally->rows_of;
    long singles = rows[1] - rows[3] - rows[2] % 2 * 2;

    return rows[4] + rows[3] + (rows[2] + 1) / 2 + (singles > 0 ? (singles + 3) / 4 : 0);
}

/* Lines read "name: offset -1, type 8b51, size 3, index -1, ...". A member of a uniform block has an offset. */
static Tally tally_section(const char *report, const char *heading)
{
    const char *line = strstr(report, heading);
    Tally tally = {0};

    for (line = line != NULL ? string_next_line(line) : ""; strstr(line, ", size ") != NULL && *line != '\n';
         line = string_next_line(line)) {
        const char *offset = strstr(line, ": offset ");
        const char *type = strstr(line, ", type ");

        if (offset != NULL && type != NULL && !string_starts_with(line, "gl_") &&
            (heading[0] != 'U' || string_starts_with(offset, ": offset -1")))
            tally_add(&tally, line, strtol(type + strlen(", type "), NULL, 16),
                      strtol(strstr(line, ", size ") + strlen(", size "), NULL, 10));
    }
    return tally;
}

static bool check_count(const GlslSource *source, const char *name, long count, int limit, const char *what,
                        const Limits *limits, Error *error)
{
    Place place = shader_place(source->files.items[0].shader, 0, 0);

    if (name != NULL)
        glsl_find_use(source, name, strlen(name), &place);
    return count <= limit || FAIL_AT(error, place, "not portable: it uses %ld %s, and %s only %d; use fewer", count,
                                     what, limits->title, limit);
}

static bool check_counts(const GlslSource *source, ShaderStage stage, const char *report, Error *error)
{
    const Limits *limits = source->version.number == GLSL_ES_100.number ? &WEBGL_1 : &WEBGL_2;
    Tally uniforms = tally_section(report, "Uniform reflection:");
    Tally inputs = tally_section(report, "Pipeline input reflection:");
    long attributes = inputs.rows_of[1] + inputs.rows_of[2] + inputs.rows_of[3] + inputs.rows_of[4];
    bool is_vertex = stage == VERTEX_STAGE;
    bool ok = check_count(source, inputs.largest, is_vertex ? attributes : tally_vectors(&inputs),
                          limits->inputs[stage], is_vertex ? "attributes" : "vectors of varyings", limits, error) &&
              check_count(source, uniforms.largest, tally_vectors(&uniforms), limits->uniforms[stage],
                          "vectors of uniforms", limits, error) &&
              check_count(source, NULL, uniforms.rows_of[0], limits->samplers[stage],
                          is_vertex ? "textures in a vertex shader" : "textures", limits, error);

    free(uniforms.largest);
    free(inputs.largest);
    return ok;
}

/* Returns whether the program could be run. Its findings are in `report`. */
static bool run_validator(char *const *arguments, const char *input, Text *report, Error *error)
{
    Process process = {0};
    int failure = process_start(&process, arguments);

    if (failure != 0)
        return FAIL_ENVIRONMENT(error,
                                "--portable needs " VALIDATOR " (%s); on Debian and Ubuntu, apt install glslang-tools",
                                strerror(failure));
    descriptor_write(process.input, input, strlen(input));
    char *crash = process_collect(&process, report);
    bool ok = crash == NULL || FAIL_ENVIRONMENT(error, VALIDATOR " did not finish (%s)", crash);

    free(crash);
    process_free(&process);
    return ok;
}

/* The validator takes its limits only from a file whose name ends in .conf, and wants every one of them there. */
static bool validate(const GlslSource *source, ShaderStage stage, Text *report, Error *error)
{
    char *path = path_join(getenv("TMPDIR") != NULL ? getenv("TMPDIR") : "/tmp", "emberbake-XXXXXX.conf");
    char *arguments[] = {
        VALIDATOR, "--stdin", "-S", stage == VERTEX_STAGE ? "vert" : "frag", "-l", "-q", "--reflect-intermediate-io",
        path,      NULL};
    Text limits = {0};
    bool ok = run_validator((char *[]){VALIDATOR, "-c", NULL}, "", &limits, error);
    int file = ok ? mkstemps(path, (int)strlen(".conf")) : -1;

    text_append(&limits, source->version.number == GLSL_ES_100.number ? LEAST_ES2 : "");
    if (ok && (file < 0 || !descriptor_write(file, limits.data, limits.length)))
        ok = FAIL_ENVIRONMENT(error, "%s: cannot write: %s; set TMPDIR to a folder that can be written", path,
                              strerror(errno));
    ok = ok && run_validator(arguments, source->text.data, report, error);
    if (file >= 0) {
        close(file);
        unlink(path);
    }
    text_free(&limits);
    free(path);
    return ok;
}

static bool fail_with_report(const GlslSource *source, const char *report, Error *error)
{
    Text log = {0};

    for (; *report != '\0'; report = string_next_line(report)) {
        char *line = string_trimmed(report, strcspn(report, "\n"));
        const char *number = string_starts_with(line, "ERROR: stdin:") ? line + strlen("ERROR: stdin:") : NULL;
        int digits = number != NULL ? (int)strspn(number, "0123456789") : 0;

        if (digits > 0 && strstr(line, "compilation terminated") == NULL)
            text_printf(&log, "ERROR: 0:%.*s: not portable%s\n", digits, number, number + digits);
        else if (string_starts_with(line, "ERROR: ") && log.length == 0)
            text_printf(&log, "not portable: %s\n", line + strlen("ERROR: "));
        free(line);
    }
    glsl_fail_to_compile(source, text_string(&log), error);
    text_free(&log);
    return false;
}

static bool check_stage(const GlslSource *source, ShaderStage stage, Error *error)
{
    Text report = {0};

    if (stage == GEOMETRY_STAGE || !source->version.is_es || source->version.number > 300)
        return FAIL_AT(error,
                       glsl_place_of_line(
                           source, place_in_text("", source->text.data, strstr(source->text.data, "version")).line, 1),
                       "not portable: it is in GLSL %d%s, and browsers and older phones take only ES 1.00 and ES 3.00, "
                       "with no geometry stage",
                       source->version.number, source->version.is_es ? " es" : "");

    bool ok = validate(source, stage, &report, error) && (strstr(text_string(&report), "ERROR: ") == NULL
                                                              ? check_counts(source, stage, text_string(&report), error)
                                                              : fail_with_report(source, text_string(&report), error));
    text_free(&report);
    return ok;
}

static bool check_shader(const Shader *shader, Error *error)
{
    bool ok = shader->pasted.file == NULL ||
              FAIL_AT(error, shader->pasted, "not portable: this character is not ASCII; retype or remove it");

    for (ShaderStage stage = 0; ok && stage < STAGE_COUNT; stage++) {
        GlslSource source = {0};

        ok = !shader_gives_stage(shader, stage) ||
             (glsl_assemble(&source, &(StageRecipe){.stage = stage, .shader = shader}, error) &&
              check_stage(&source, stage, error));
        glsl_source_free(&source);
    }
    return ok;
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
