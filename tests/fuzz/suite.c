/* A suite's file, and the same text as a shader whose defaults and options are read. */
#include "suite/suite.h"
#include "fuzz.h"
#include "glsl/stated.h"

#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Text text = {0};
    Suite suite = {0};
    MacroOptions options = {0};
    Error error = {0};

    text_append_bytes(&text, data, size);

    /* A pattern that left the folder would have the whole disk searched. */
    if (strstr(text.data, "..") == NULL && strpbrk(text.data, "/\\") == NULL &&
        !suite_read(&suite, "shaders/suite.yaml", (SuiteReading){.text = text.data}, &error))
        fuzz_check_error(&error);

    Declarations declared = declarations_find(text.data);
    FOR_EACH (const Declaration, uniform, &declared) {
        stated_default(text.data, uniform);
        stated_range(uniform, &(double){0}, &(double){0});
    }
    text_find_options(text.data, &declared.arena, &options);
    free(options.items);
    declarations_free(&declared);
    suite_free(&suite);
    text_free(&text);
    return 0;
}
