/* What is read of another language: a SPIR-V module, or else text, as HLSL and as what the translators write. */
#include "glsl/language.h"
#include "fuzz.h"
#include "glsl/hlsl.h"
#include "glsl/spirv_text.h"
#include "glsl/tool_log.h"

static void read_text(char *text)
{
    SpirvModule module = {0};
    GlslSource source = {0};
    Error error = {0};

    (void)language_of_text("fuzz.fx", text);
    (void)hlsl_has_row_vectors(text);
    (void)hlsl_is_direct3d_9(text);
    for (ShaderStage stage = 0; stage < STAGE_COUNT; stage++) {
        StringList entries = {0};

        hlsl_find_entries(text, stage, &entries);

        HlslVariables variables =
            hlsl_find_variables(text, entries.count > 0 ? entries.items[0] : "main", stage == VERTEX_STAGE);
        hlsl_variables_free(&variables);
        string_list_free(&entries);
    }

    ARRAY_PUSH(&module.names, (SpirvName){"step", "Block"});
    ARRAY_PUSH(&module.names, (SpirvName){"input", NULL});
    free(spirv_text_restore(text, &module));
    spirv_module_free(&module);

    glsl_add_file(&source, (SourceFile){.shader = {.name = "fuzz.fx", .text = text}});
    tool_log_fail(&source, "tool", text, true, &error);
    fuzz_check_error(&error);
    glsl_source_free(&source);
    hlsl_blank_techniques(text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Text bytes = {0};
    SpirvModule module = {0};

    text_append_bytes(&bytes, data, size);
    if (spirv_is_module(&bytes)) {
        (void)spirv_prepare(&module, &bytes, size % 8 == 0 ? VERTEX_STAGE : FRAGMENT_STAGE, "float2 uv : TexCoord");
        spirv_drop_source(&bytes);
    } else {
        read_text(bytes.data);
    }
    spirv_module_free(&module);
    text_free(&bytes);
    return 0;
}
