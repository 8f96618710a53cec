#include "scene/model/sources.h"

#include "base/text.h"

#define ATTRIBUTE_ROW(name, numbers, help)                                                                             \
    {#name, numbers, offsetof(AttributeValues, name) / sizeof(float), false, help, NULL},
#define UNIFORM_ROW(name, numbers, help)                                                                               \
    {#name, numbers, offsetof(UniformValues, name) / sizeof(float), true, help, NULL},

const Source ATTRIBUTE_SOURCE_TABLE[] = {ATTRIBUTE_SOURCES(ATTRIBUTE_ROW){0}};
const Source UNIFORM_SOURCE_TABLE[] = {UNIFORM_SOURCES(UNIFORM_ROW){0}};

const Source *source_find(const Source *table, const char *name)
{
    while (table->name != NULL && !string_equal(table->name, name))
        table++;
    return table->name != NULL ? table : NULL;
}

Variable uniform_variable(const char *name)
{
    const Source *source = source_find(UNIFORM_SOURCE_TABLE, name);

    return (Variable){source, source != NULL ? source->numbers : 0};
}

Variable attribute_variable(const char *name)
{
    const Source *source = source_find(ATTRIBUTE_SOURCE_TABLE, name);

    return source != NULL ? (Variable){source, source->numbers} : uniform_variable(name);
}

const Formula *formula_of_track(Arena *arena, const Curve *track)
{
    Source *source = arena_allocate(arena, 1, sizeof *source);
    Formula *formula = arena_allocate(arena, 1, sizeof *formula);

    source->track = track;
    *formula = (Formula){FORMULA_VARIABLE, .numbers = 1, .meaning = source};
    return formula;
}

const Curve *formula_track(const Formula *formula)
{
    return formula != NULL && formula->kind == FORMULA_VARIABLE ? ((const Source *)formula->meaning)->track : NULL;
}

bool formula_reads(const Formula *formula, const Source *source)
{
    if (formula->kind == FORMULA_OPERATION)
        return formula_reads(formula->left, source) || formula_reads(formula->right, source);
    return formula_track(formula) != NULL ? string_equal(source->name, "time") : formula->meaning == source;
}

float formula_value(const Formula *formula, size_t index, const AttributeValues *particle,
                    const UniformValues *uniforms)
{
    index = formula->numbers > 1 ? index : 0;
    if (formula->kind == FORMULA_NUMBER)
        return (float)formula->number;
    if (formula->kind == FORMULA_VARIABLE) {
        const Source *source = formula->meaning;
        const float *values = source->is_uniform ? (const float *)uniforms : (const float *)particle;

        if (source->track != NULL)
            return (float)curve_number(source->track, uniforms->time[0]);
        return values[source->first + (formula->swizzle != NULL ? swizzle_index(formula->swizzle[index]) : index)];
    }

    float left = formula_value(formula->left, index, particle, uniforms);
    float right = formula_value(formula->right, index, particle, uniforms);
    switch (formula->operation) {
    case '+':
        return left + right;
    case '-':
        return left - right;
    case '*':
        return left * right;
    case '%':
        return fmodf(left, right);
    default:
        return left / right;
    }
}
