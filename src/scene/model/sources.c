#include "scene/model/sources.h"

#include "base/text.h"

#define ATTRIBUTE_ROW(name, numbers, help)                                                                             \
    {#name, numbers, offsetof(AttributeValues, name) / sizeof(float), false, help},
#define UNIFORM_ROW(name, numbers, help) {#name, numbers, offsetof(UniformValues, name) / sizeof(float), true, help},

const Source ATTRIBUTE_SOURCE_TABLE[] = {ATTRIBUTE_SOURCES(ATTRIBUTE_ROW){0}};
const Source UNIFORM_SOURCE_TABLE[] = {UNIFORM_SOURCES(UNIFORM_ROW){0}};

const Source *source_find(const Source *table, const char *name)
{
    while (table->name != NULL && !string_equal(table->name, name))
        table++;
    return table->name != NULL ? table : NULL;
}
