#include "scene/model/binding.h"

#include "document/formula.h"

#include <string.h>

size_t term_numbers(const Term *term)
{
    if (term->formula != NULL)
        return term->formula->numbers;
    return term->source != NULL && term->source->numbers > 0 ? term->source->numbers : 1;
}

bool term_reads(const Term *term, const Source *source)
{
    return term->formula != NULL ? formula_reads(term->formula, source) : term->source == source;
}

const Binding *bindings_find(Bindings bindings, const char *name)
{
    FOR_EACH (const Binding, binding, &bindings)
        if (string_equal(binding->name, name))
            return binding;
    return NULL;
}

static int compare_names(const void *a, const void *b)
{
    return strcmp(((const Binding *)a)->name, ((const Binding *)b)->name);
}

void bindings_sort(Binding *bindings, size_t count)
{
    qsort(bindings, count, sizeof *bindings, compare_names);
}

bool binding_has_source(const Binding *binding, const char *name)
{
    const Source *source = source_find(UNIFORM_SOURCE_TABLE, name);

    source = source != NULL ? source : source_find(ATTRIBUTE_SOURCE_TABLE, name);
    FOR_EACH (const Term, term, &binding->terms)
        if (source != NULL && term_reads(term, source))
            return true;
    return false;
}

const char *binding_buffer(const Binding *binding)
{
    return binding_has_source(binding, PICTURE_NAME) ? PICTURE_NAME : binding->extra.buffer;
}
