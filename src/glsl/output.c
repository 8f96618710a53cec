#include "glsl/output.h"

#include "base/directives.h"
#include "base/glsl.h"
#include "glsl/declarations.h"
#include "scene/fields/field.h"

#include <string.h>

/* A colour that no shader means, and that 16 bits hold exactly. */
#define UNWRITTEN "-4096.0"

/* Each works on the colour `c`. EMBERBAKE_HIGH stands for the highest precision. */
static const struct {
    unsigned step;
    const char *declarations, *code;
} STEPS[] = {
    /* Mesa keeps all the bits of a sum, and does not know that this uniform is 0. */
    {OUTPUT_FULL_PRECISION, "uniform EMBERBAKE_HIGH float emberbake_zero;", "c += emberbake_zero;"},

    /* NaN is neither below a number nor at or above it. Once llvmpipe has cut a loop short, it cuts each later one. */
    {OUTPUT_PROBED, "uniform EMBERBAKE_HIGH vec4 " PROBE_UNIFORM "; uniform EMBERBAKE_HIGH vec2 emberbake_limits;",
     "if (" PROBE_UNIFORM ".w > 0.0) { EMBERBAKE_HIGH float turns = 0.0;"
     " for (EMBERBAKE_HIGH float i = 0.0; i < " PROBE_UNIFORM ".w; i += 1.0) turns += fract(turns * 0.5 + 0.25) + 0.5;"
     " EMBERBAKE_HIGH vec4 ordered = vec4(lessThan(c, emberbake_limits.xxxx)) + vec4(greaterThanEqual(c, "
     "emberbake_limits.yyyy));"
     " EMBERBAKE_HIGH vec3 faults = vec3(dot(ordered, vec4(1.0)) < 3.5, any(equal(c, vec4(" UNWRITTEN
     "))), turns < 2.0);"
     " if (dot(faults, " PROBE_UNIFORM ".xyz) == 0.0) discard; }"},

    {OUTPUT_CLAMPED, "", "c = clamp(c, 0.0, 1.0);"},
    {OUTPUT_PREMULTIPLIED, "", "c.rgb *= c.a;"},

    /* As in materials/soft.glsl, but for the fragment's own depth, which no varying brings. */
    {OUTPUT_SOFT | OUTPUT_SOFT_ALPHA,
     "uniform EMBERBAKE_HIGH sampler2D emberbake_solid_depths; uniform EMBERBAKE_HIGH vec4 emberbake_depth_terms;"
     " uniform EMBERBAKE_HIGH vec2 emberbake_viewport; uniform EMBERBAKE_HIGH float emberbake_soft;",
     "EMBERBAKE_HIGH vec2 z = 2.0 * vec2(EMBERBAKE_READ(emberbake_solid_depths, gl_FragCoord.xy / "
     "emberbake_viewport).r, gl_FragCoord.z) - "
     "1.0;"
     " z = (emberbake_depth_terms.y - z * emberbake_depth_terms.w) / min(emberbake_depth_terms.x - z * "
     "emberbake_depth_terms.z, -1e-12);"
     " EMBERBAKE_HIGH float fade = clamp((z.x - z.y) / emberbake_soft, 0.0, 1.0); c.a *= fade;"},
    {OUTPUT_SOFT, "", "c.rgb *= fade;"},
};

unsigned output_steps_for_alpha(const Shader *shader, const Blend *blend)
{
    if (shader->alpha_in_use == SHADER_ALPHA_OPAQUE)
        return OUTPUT_OPAQUE;
    return shader->alpha_in_use == SHADER_ALPHA_STRAIGHT && (blend == NULL || !GIVEN(blend, "source"))
               ? OUTPUT_PREMULTIPLIED
               : 0;
}

/* Where the statement that declares it starts. */
static const char *start_of(const Declaration *declaration, const char *text)
{
    const char *start = declaration->at;

    while (start > text && start[-1] != ';' && start[-1] != '}' && start[-1] != '\n')
        start--;
    return start;
}

static bool is_first_target(const Declaration *output, const char *text)
{
    const char *location = glsl_find_name(start_of(output, text), "location", strlen("location"));

    return location == NULL || location > output->at ||
           strtol(location + strspn(location, "location ="), NULL, 10) == 0;
}

/* The declared outputs come first, and then the built-in ones, which have no `at`. False when they run out. */
static bool guess_output(const GlslSource *fragment, const Declarations *declared, size_t guess, Declaration *output)
{
    size_t count = 0;

    FOR_EACH (const Declaration, known, declared) {
        *output = *known;
        if (known->kind == DECLARED_OUT && version_has_in_and_out(fragment->version) &&
            is_first_target(known, fragment->text.data) && count++ == guess)
            return true;
    }

    bool is_data = guess == count && glsl_mentions(fragment->text.data, "gl_FragData");
    *output = (Declaration){.type = "vec4", .name = is_data ? "gl_FragData" : "gl_FragColor", .is_array = is_data};
    return guess == count || (guess == count + 1 && glsl_mentions(fragment->text.data, "gl_FragData"));
}

/* `cleared` is the variable to set first, or NULL; `written` is the colour that the shader leaves. */
static void append_main(Text *text, GlslVersion version, unsigned steps, const char *cleared, const char *written,
                        const char *output)
{
    text_printf(text, "#define EMBERBAKE_HIGH %s\n#define EMBERBAKE_READ %s\n", version.is_es ? "highp" : "",
                version_is_modern(version) ? "texture" : "texture2D");
    for (size_t i = 0; i < COUNT_OF(STEPS); i++)
        text_append(text, (steps & STEPS[i].step) != 0 ? STEPS[i].declarations : "");

    text_append(text, "\nvoid main() {\n");
    if (cleared != NULL && (steps & (OUTPUT_PROBED | OUTPUT_FULL_PRECISION)) != 0)
        text_printf(text, "%s = vec4(%s);\n", cleared, (steps & OUTPUT_PROBED) != 0 ? UNWRITTEN : "0.0");
    text_printf(text,
                OWN_PREFIX "main();\nEMBERBAKE_HIGH vec4 " OWN_PREFIX
                           "written = %s;\n{ EMBERBAKE_HIGH vec4 c = " OWN_PREFIX "written;\n%s",
                written, (steps & OUTPUT_OPAQUE) != 0 ? "c.a = 1.0;\n" : "");
    for (size_t i = 0; i < COUNT_OF(STEPS); i++)
        text_append(text, (steps & STEPS[i].step) != 0 ? STEPS[i].code : "");
    text_printf(text, "\n" OWN_PREFIX "written = c; }\n%s = " OWN_PREFIX "written;\n}\n", output);
}

/* The shader's macros may have any name, so none is left for the new `main` but the output's own. */
static void undefine_macros(Text *text, const char *whole, const char *output)
{
    for (Directive line = directive_first(whole); line.start != NULL; line = directive_next(line)) {
        size_t length = 0;
        const char *name = glsl_next_token(line.word + line.word_length, &length);

        if (directive_is(line, "define") && glsl_find_name(output, name, length) == NULL &&
            !string_starts_with(name, "GL_"))
            text_printf(text, "#undef %.*s\n", (int)length, name);
    }
}

/* An output with no alpha becomes a plain variable, and the new `main` writes one that has. */
static char *wrap_vec3(const GlslSource *fragment, unsigned steps, const Declaration *output, int room)
{
    const char *whole = fragment->text.data;
    const char *high = fragment->version.is_es ? "highp " : "";
    const char *start = start_of(output, whole);
    char *written = string_printf("vec4(%s, 1.0)", output->name);
    Text text = {0};

    text_printf(&text,
                "%.*s#define main " OWN_PREFIX "main\n%.*s out %svec4 " OWN_PREFIX "color; %svec3 %s\n#undef main\n",
                room, whole, (int)maths_max((double)(start - whole - room), 0), whole + room, high, high, output->at);
    undefine_macros(&text, whole, output->name);
    append_main(&text, fragment->version, steps, NULL, written, OWN_PREFIX "color");
    free(written);
    return text_release(&text);
}

static char *wrap_vec4(const GlslSource *fragment, unsigned steps, const Declaration *output, int room)
{
    const char *whole = fragment->text.data;
    bool stands_in = output->at == NULL && (steps & OUTPUT_FULL_PRECISION) != 0;
    char *name = string_printf("%s%s", output->name, output->is_array ? "[0]" : "");
    const char *written = stands_in ? "emberbake_data[0]" : name;
    Text text = {0};

    text_printf(&text, "%.*s#define main " OWN_PREFIX "main\n", room, whole);
    if (stands_in)
        text_printf(
            &text,
            "%svec4 emberbake_data[1];\n#define gl_FragData emberbake_data\n#define gl_FragColor emberbake_data[0]\n",
            fragment->version.is_es ? "highp " : "");
    text_printf(&text, "%s\n#undef main\n%s", whole + room,
                stands_in ? "#undef gl_FragColor\n#undef gl_FragData\n" : "");
    undefine_macros(&text, whole, name);
    append_main(&text, fragment->version, steps, written, written, name);
    free(name);
    return text_release(&text);
}

char *output_wrap(const GlslSource *fragment, unsigned steps, size_t guess)
{
    Declarations declared = declarations_find(fragment->text.data);
    Declaration output;
    char *text = NULL;

    if (guess_output(fragment, &declared, guess, &output))
        text = (string_equal(output.type, "vec3") ? wrap_vec3 : wrap_vec4)(
            fragment, steps, &output, (int)glsl_room_for_declarations(fragment->text.data));
    declarations_free(&declared);
    return text;
}
