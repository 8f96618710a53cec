#include "glsl/output.h"

#include "base/directives.h"
#include "base/glsl.h"
#include "glsl/declarations.h"
#include "scene/field.h"

/* A colour that no shader means, and that 16 bits hold exactly. */
#define UNWRITTEN "-4096.0"

/* Each works on the colour `c`. H stands for the highest precision. */
static const struct {
    unsigned step;
    const char *declarations, *code;
} STEPS[] = {
    /* Mesa keeps all the bits of a sum, and does not know that this uniform is 0. */
    {OUTPUT_FULL_PRECISION, "uniform H float emberbake_zero;", "c += emberbake_zero;"},

    /* NaN is neither below a number nor at or above it. Once llvmpipe has cut a loop short, it cuts each later one. */
    {OUTPUT_PROBED, "uniform H vec4 " PROBE_UNIFORM "; uniform H vec2 emberbake_limits;",
     "if (" PROBE_UNIFORM ".w > 0.0) { H float turns = 0.0;"
     " for (H float i = 0.0; i < " PROBE_UNIFORM ".w; i += 1.0) turns += fract(turns * 0.5 + 0.25) + 0.5;"
     " H vec4 ordered = vec4(lessThan(c, emberbake_limits.xxxx)) + vec4(greaterThanEqual(c, emberbake_limits.yyyy));"
     " H vec3 faults = vec3(dot(ordered, vec4(1.0)) < 3.5, any(equal(c, vec4(" UNWRITTEN "))), turns < 2.0);"
     " if (dot(faults, " PROBE_UNIFORM ".xyz) == 0.0) discard; }"},

    {OUTPUT_CLAMPED, "", "c = clamp(c, 0.0, 1.0);"},
    {OUTPUT_PREMULTIPLIED, "", "c.rgb *= c.a;"},

    /* As in materials/soft.glsl, but for the fragment's own depth, which no varying brings. */
    {OUTPUT_SOFT | OUTPUT_SOFT_ALPHA,
     "uniform H sampler2D emberbake_solid_depths; uniform H vec4 emberbake_depth_terms;"
     " uniform H vec2 emberbake_viewport; uniform H float emberbake_soft;",
     "H vec2 z = 2.0 * vec2(READ(emberbake_solid_depths, gl_FragCoord.xy / emberbake_viewport).r, gl_FragCoord.z) - "
     "1.0;"
     " z = (emberbake_depth_terms.y - z * emberbake_depth_terms.w) / (emberbake_depth_terms.x - z * "
     "emberbake_depth_terms.z);"
     " H float fade = clamp((z.x - z.y) / emberbake_soft, 0.0, 1.0); c.a *= fade;"},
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

/* The declared outputs come first, and then the built-in one. Sets `is_declared`. */
static char *guess_output(const GlslSource *fragment, size_t guess, bool *is_declared)
{
    Declarations declared = declarations_find(fragment->text.data);
    char *name = NULL;
    size_t count = 0;

    FOR_EACH (const Declaration, output, &declared)
        if (output->kind == DECLARED_OUT && count++ == guess)
            name = string_printf("%s%s", output->name, output->is_array ? "[0]" : "");
    declarations_free(&declared);
    *is_declared = name != NULL;
    if (guess == count)
        name = string_copy(glsl_mentions(fragment->text.data, "gl_FragData") ? "gl_FragData[0]" : "gl_FragColor");
    return name;
}

static void append_main(Text *text, GlslVersion version, unsigned steps, const char *written, const char *output)
{
    text_printf(text, "#define H %s\n#define READ %s\n", version.is_es ? "highp" : "",
                version_is_modern(version) ? "texture" : "texture2D");
    for (size_t i = 0; i < COUNT_OF(STEPS); i++)
        text_append(text, (steps & STEPS[i].step) != 0 ? STEPS[i].declarations : "");

    text_append(text, "\nvoid main() {\n");
    if ((steps & (OUTPUT_PROBED | OUTPUT_FULL_PRECISION)) != 0)
        text_printf(text, "%s = vec4(%s);\n", written, (steps & OUTPUT_PROBED) != 0 ? UNWRITTEN : "0.0");
    text_printf(text, OWN_PREFIX "main();\nH vec4 " OWN_PREFIX "written = %s;\n{ H vec4 c = " OWN_PREFIX "written;\n%s",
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

char *output_wrap(const GlslSource *fragment, unsigned steps, size_t guess)
{
    bool is_declared = false;
    char *output = guess_output(fragment, guess, &is_declared);
    if (output == NULL)
        return NULL;

    const char *whole = fragment->text.data;
    int room = (int)glsl_room_for_declarations(whole);
    bool stands_in = !is_declared && (steps & OUTPUT_FULL_PRECISION) != 0;
    Text text = {0};

    text_printf(&text, "%.*s#define main " OWN_PREFIX "main\n", room, whole);
    if (stands_in)
        text_printf(
            &text,
            "%svec4 emberbake_data[1];\n#define gl_FragData emberbake_data\n#define gl_FragColor emberbake_data[0]\n",
            fragment->version.is_es ? "highp " : "");
    text_printf(&text, "%s\n#undef main\n%s", whole + room,
                stands_in ? "#undef gl_FragColor\n#undef gl_FragData\n" : "");
    undefine_macros(&text, whole, output);
    append_main(&text, fragment->version, steps, stands_in ? "emberbake_data[0]" : output, output);
    free(output);
    return text_release(&text);
}
