/* Joining shader text, and finding the way back from a line of it to the user's file. */
#include "base/glsl.h"
#include "base/printable.h"
#include "glsl/driver_log.h"
#include "glsl/live_lines.h"
#include "glsl/usage.h"
#include "support.h"

static void release_set(void *set)
{
    shader_set_free(set);
    free(set);
}

/* The pairs are a name and its text, and end with NULL. Each file's path is "mine/" and its name. */
static const ShaderSet *set_of(const char *const *pairs)
{
    ShaderSet *set = memory_allocate(1, sizeof *set);

    for (; *pairs != NULL; pairs += 2)
        shader_set_replace(set, pairs[0], (ShaderText){.name = text_of("mine/%s", pairs[0]), .text = pairs[1]});
    at_test_end(release_set, set);
    return set;
}

#define SET_OF(...) set_of((const char *const[]){__VA_ARGS__, NULL})

static void release_source(void *source)
{
    glsl_source_free(source);
    free(source);
}

static GlslSource *empty_source(void)
{
    GlslSource *source = memory_allocate(1, sizeof *source);

    at_test_end(release_source, source);
    return source;
}

static const GlslSource *source_of(StageRecipe recipe)
{
    GlslSource *source = empty_source();
    Error error;

    REQUIRE(glsl_assemble(source, &recipe, &error), "%s", error.message);
    return source;
}

static int line_of(const GlslSource *source, const char *word)
{
    EXPECT_CONTAINS(source->text.data, word);
    return place_in_text("", source->text.data, strstr(source->text.data, word)).line;
}

/* What a driver's complaint about the line that holds the word becomes. */
static const char *complaint_at(const GlslSource *source, const char *word)
{
    Error error;

    glsl_fail_to_compile(source, text_of("0:%d(3): error: bad\n", line_of(source, word)), &error);
    return text_of("%s", error.message);
}

static const GlslSource *nested_source(void)
{
    static const IncludeSlot slots[] = {{"extra", "#include \"lib/b.glsl\"\nmade_up\n"}};

    return source_of((StageRecipe){
        .set = SET_OF("copy.frag",
                      "// Top.\n#version 100\none\n#include \"a.glsl\" // why\ntwo\n  # include <extra>\nthree",
                      "a.glsl", "\n\nfour", "lib/b.glsl", "/*\n#include \"none.glsl\"\n*/ five\n"),
        .built_in = "copy.frag",
        .defines = "#define SIX\n",
        .slots = {slots, 1}});
}

static const char *const ORIGINS[][2] = {
    {"#version", "mine/copy.frag:2:3: error: bad"}, {"SIX", "mine/copy.frag:3:1: error: bad"},
    {"one", "mine/copy.frag:3:3: error: bad"},      {"four", "mine/a.glsl:3:3: error: bad"},
    {"two", "mine/copy.frag:5:3: error: bad"},      {"five", "mine/lib/b.glsl:3:3: error: bad"},
    {"made_up", "mine/copy.frag:6:1: error: bad"},  {"three", "mine/copy.frag:7:3: error: bad"},
};

TEST_EACH(a_line_of_joined_text_leads_back_to_its_file, ORIGINS)
{
    const GlslSource *source = nested_source();

    ck_assert_str_eq(complaint_at(source, ORIGINS[_i][0]), ORIGINS[_i][1]);
    EXPECT(_i == 0 || line_of(source, ORIGINS[_i][0]) > line_of(source, ORIGINS[_i - 1][0]));
}

TEST(the_first_complaint_gives_the_errors_place_and_warnings_are_left_out)
{
    const GlslSource *source = nested_source();
    Error error;

    glsl_fail_to_compile(source,
                         text_of("0:1(1): warning: meh\nERROR: 0:%d: first\n0:%d(9): second\n", line_of(source, "four"),
                                 line_of(source, "two")),
                         &error);
    ck_assert_str_eq(error.message, "mine/a.glsl:3:1: first" MESSAGE_LINE_BREAK "mine/copy.frag:5:9: second");
    EXPECT(string_equal(error.file, "mine/a.glsl") && error.line == 3);
}

static const struct {
    const char *log;
    ShaderFault fault;
} FAULTS[] = {
    {"0:1(1): error: `STEPS' undeclared\n0:2(1): error: `Steps' undeclared\n0:3(1): error: `N2' undeclared\n",
     {.macros = "STEPS N2 "}},
    {"0:1(1): preprocessor error: undefined macro MODE in expression\n", {.macros = "MODE ", .tests_macros = true}},
    {"0:1(1): preprocessor error: #error Please define LIGHTS\n", {.macros = "LIGHTS "}},
    {"0:1(1): error: No precision specified in this scope for type `vec4'\n", {.lacks_precision = true}},
    {"0:1(1): error: no matching function for call to `texture(sampler2D, vec3)'\n", {.cannot_feed = true}},
    {"0:1(1): warning: `OLD' undeclared\n0:2(1): error: syntax error, unexpected NEW_IDENTIFIER\n", {.macros = ""}},
};

TEST_EACH(a_log_gives_what_the_shader_lacks_as_values, FAULTS)
{
    const ShaderFault *expected = &FAULTS[_i].fault;
    Error error;

    glsl_fail_to_compile(nested_source(), FAULTS[_i].log, &error);
    ck_assert_str_eq(error.shader.macros, expected->macros);
    EXPECT(error.shader.tests_macros == expected->tests_macros);
    EXPECT(error.shader.lacks_precision == expected->lacks_precision);
    EXPECT(error.shader.cannot_feed == expected->cannot_feed);
}

static const char *const BAD_INCLUDES[][2] = {
    {"\n#include \"none.glsl\"", "mine/copy.frag:2:1: 'none.glsl' is neither built in nor in the folder"},
    {"#include <primitive>", "mine/copy.frag:1:1: this shader has no slot <primitive>"},
    {"#include \"none.glsl", "mine/copy.frag:1:1: an #include needs a name"},
    {"#include", "mine/copy.frag:1:1: an #include needs a name"},
    {"#include \"copy.frag\"\n#include \"copy.frag\"", "a file that includes itself"},
};

TEST_EACH(a_bad_include_names_its_place, BAD_INCLUDES)
{
    Error error;

    EXPECT(!glsl_assemble(empty_source(),
                          &(StageRecipe){.set = SET_OF("copy.frag", BAD_INCLUDES[_i][0]), .built_in = "copy.frag"},
                          &error));
    EXPECT_CONTAINS(error.message, BAD_INCLUDES[_i][1]);
}

TEST(inline_text_leads_back_to_the_scenes_own_lines_and_columns)
{
    const Scene *scene =
        scene_of("passes:\n  - shader:\n      fragment_prelude: {text: \"a\\nfirst\"}\n      fragment:\n"
                 "        text: |  # a comment\n\n           b\n             second\n");
    const Shader *shader = &scene->pipeline.passes.items[0].shader;
    const GlslSource *source = source_of((StageRecipe){.stage = FRAGMENT_STAGE, .shader = shader});

    EXPECT_CONTAINS(complaint_at(source, "first"), "scene.yaml:3:32: ");
    EXPECT_CONTAINS(complaint_at(source, "second"), "scene.yaml:8:14: ");
}

TEST(a_precision_for_samplers_goes_after_every_extension_and_outside_its_condition)
{
    const Binding reads_buffer = {.name = "u", .extra.buffer = "b"};
    const Shader shader = {
        .fragment = {.found = "a.frag", .text = "#version 100\n#ifdef GL_A\n#extension A : enable\n#endif\nbody\n"},
        .uniforms = {&reads_buffer, 1}};
    const GlslSource *source = source_of((StageRecipe){.stage = FRAGMENT_STAGE, .shader = &shader});

    EXPECT_CONTAINS(source->text.data, "#endif\nprecision highp sampler2D;\nbody");
    EXPECT_CONTAINS(complaint_at(source, "body"), "a.frag:5:");
}

TEST(only_the_lines_past_their_conditions_are_live)
{
    const GlslSource *source = source_of((StageRecipe){
        .set = SET_OF("copy.frag", "a\n#if 0\n#include \"x.glsl\"\n#else\nb\n#endif\n", "x.glsl", "c\nd\n"),
        .built_in = "copy.frag"});
    char *probe = live_lines_probe(source);
    char *main_file = live_lines_of_file(source, 0, "reached_2_ reached_3_ reached_end");
    char *included = live_lines_of_file(source, 1, "reached_2_ reached_3_ reached_end");

    EXPECT_CONTAINS(probe, "#else\n#error reached_2_\nb\n");
    ck_assert_str_eq(main_file, "+--+++-");
    ck_assert_str_eq(included, "---");
    free(probe);
    free(main_file);
    free(included);
}

TEST(a_copy_is_stock_until_a_token_changes_and_usage_lists_what_was_included)
{
    const char *own = shader_set_built_in(NULL, "common/pass.glsl").text;
    const GlslSource *commented = source_of(
        (StageRecipe){.set = SET_OF("common/pass.glsl", text_of("%s // mine", own)), .built_in = "copy.frag"});
    const GlslSource *edited =
        source_of((StageRecipe){.set = SET_OF("common/pass.glsl", text_of("%s int i;", own)), .built_in = "copy.frag"});
    ShaderUsage usage = {0};

    EXPECT(glsl_is_stock(commented) && !glsl_is_stock(edited));
    usage_note_files(&usage, edited, "main", NULL);
    usage_note_files(&usage, edited, "main", NULL);
    EXPECT(usage.files.count == 2 && usage.files.items[0].is_stock && usage.files.items[1].is_replacement);
    ck_assert_str_eq(usage.files.items[1].key, "common/pass.glsl");
    ck_assert_str_eq(usage.files.items[1].name, "mine/common/pass.glsl");
    usage_free(&usage);
}
