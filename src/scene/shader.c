#include "scene/shader.h"

#define ATTRIBUTE_ROW(name, numbers, help) {#name, numbers, offsetof(AttributeValues, name) / sizeof(float), help},
#define UNIFORM_ROW(name, numbers, help) {#name, numbers, offsetof(UniformValues, name) / sizeof(float), help},

const Source ATTRIBUTE_SOURCE_TABLE[] = {ATTRIBUTE_SOURCES(ATTRIBUTE_ROW){0}};
const Source UNIFORM_SOURCE_TABLE[] = {UNIFORM_SOURCES(UNIFORM_ROW){0}};

const Source *source_find(const Source *table, const char *name)
{
    while (table->name != NULL && !string_equal(table->name, name))
        table++;
    return table->name != NULL ? table : NULL;
}

bool binding_has_source(const Binding *binding, const char *name)
{
    FOR_EACH (const Term, term, &binding->terms)
        if (term->source != NULL && string_equal(term->source->name, name))
            return true;
    return false;
}

const char *binding_buffer(const Binding *binding)
{
    return binding_has_source(binding, PICTURE_NAME) ? PICTURE_NAME : binding->extra.buffer;
}

bool shader_has_source(const Shader *shader, const char *name)
{
    FOR_EACH (const Binding, binding, &shader->uniforms)
        if (binding_has_source(binding, name))
            return true;
    return false;
}

bool shader_reads_buffer(const Shader *shader, const char *name)
{
    FOR_EACH (const Binding, binding, &shader->uniforms) {
        const char *buffer = binding_buffer(binding);

        if (buffer != NULL && (name == NULL || string_equal(buffer, name)))
            return true;
    }
    return false;
}
