#include "scene/model/shader.h"

#include "base/glsl.h"
#include "document/node.h"

#include <string.h>

size_t term_numbers(const Term *term)
{
    if (term->size_of != NULL)
        return 2;
    if (term->formula != NULL)
        return term->formula->numbers;
    return term->source != NULL && term->source->numbers > 0 ? term->source->numbers : 1;
}

bool term_reads(const Term *term, const Source *source)
{
    return term->formula != NULL ? formula_reads(term->formula, source) : term->source == source;
}

const char *const FILTERS[] = {"linear", "nearest", NULL};
const char *const WRAPS[] = {"clamp", "repeat", "mirror", "border", NULL};
const char *const TEXTURE_TYPES[] = {"auto", "2d", "cube", "3d", "array", NULL};
const char *const SAMPLER_TYPES[] = {"", "sampler2D", "samplerCube", "sampler3D", "sampler2DArray", NULL};

/* A manifest records each key that is asked after, so only those that matter are. */
TextureSampling extra_texture_sampling(const ExtraTexture *extra, TextureSampling defaults)
{
    return (TextureSampling){
        extra->filter != defaults.filter && GIVEN(extra, "filter") ? extra->filter : defaults.filter,
        extra->wrap != defaults.wrap && GIVEN(extra, "wrap") ? extra->wrap : defaults.wrap,
        extra->mipmaps != defaults.mipmaps && GIVEN(extra, "mipmaps") ? extra->mipmaps : defaults.mipmaps};
}

static int compare_names(const void *a, const void *b)
{
    return strcmp(((const Binding *)a)->name, ((const Binding *)b)->name);
}

const Binding *bindings_find(Bindings bindings, const char *name)
{
    const Binding wanted = {.name = name};

    return bindings.count > 0 ? bsearch(&wanted, bindings.items, bindings.count, sizeof wanted, compare_names) : NULL;
}

void bindings_sort(Binding *bindings, size_t count)
{
    qsort(bindings, count, sizeof *bindings, compare_names);
}

bool binding_reads(const Binding *binding, const Source *source)
{
    FOR_EACH (const Term, term, &binding->terms)
        if (term_reads(term, source))
            return true;
    return false;
}

/* A shader may have a thousand bindings, and only a formula needs the name looked up. */
bool binding_has_source(const Binding *binding, const char *name)
{
    FOR_EACH (const Term, term, &binding->terms) {
        if (term->source != NULL && string_equal(term->source->name, name))
            return true;

        const Source *source = term->formula != NULL ? source_find(UNIFORM_SOURCE_TABLE, name) : NULL;
        source = source == NULL && term->formula != NULL ? source_find(ATTRIBUTE_SOURCE_TABLE, name) : source;
        if (source != NULL && term_reads(term, source))
            return true;
    }
    return false;
}

const char *binding_buffer(const Binding *binding)
{
    return binding_has_source(binding, PICTURE_NAME) ? PICTURE_NAME : binding->extra.buffer;
}

const char *const Y_DIRECTIONS[] = {"auto", "down", "up", NULL};
const char *const SHADER_ALPHAS[] = {"auto", "premultiplied", "straight", "opaque", NULL};
const char *const LANGUAGES[] = {"auto", "glsl", "vulkan", "hlsl", NULL};
const char *const SHADER_VERSIONS[] = {"auto", "100", "300 es", "110", "120", "130", "140", "150",
                                       "330",  "400", "410",    "420", "430", "440", "450", NULL};

Place inline_place_of(InlinePlace where, Place within)
{
    Place start = where.start;

    if (start.file == NULL)
        return within;
    if (!where.keeps_lines || within.line == 0)
        return start;
    return (Place){start.file, start.line + within.line - 1, start.column + within.column - 1};
}

Place text_file_place(const TextFile *file, const char *at)
{
    return inline_place_of(file->inline_place, place_in_text(file->found, file->text, at));
}

const TextFile *shader_file(const Shader *shader, size_t index)
{
    const TextFile *const files[SHADER_FILE_COUNT] = {&shader->fragment, &shader->vertex, &shader->geometry,
                                                      &shader->fragment_prelude, &shader->vertex_prelude};

    return files[index];
}

int inclusion_compare(const void *a, const void *b)
{
    const Inclusion *first = a;
    const Inclusion *second = b;
    int order = strcmp(first->holder, second->holder);

    return order != 0 ? order : strcmp(first->name, second->name);
}

const TextFile *shader_find_include(const Shader *shader, const char *holder, const char *name)
{
    const Inclusion wanted = {.holder = holder, .name = name};
    const Inclusion *found =
        shader->inclusions.count > 0
            ? bsearch(&wanted, shader->inclusions.items, shader->inclusions.count, sizeof wanted, inclusion_compare)
            : NULL;

    return found != NULL ? found->file : NULL;
}

bool shader_has_text(const Shader *shader, bool (*test)(const char *text, const char *word), const char *word)
{
    for (size_t i = 0; i < SHADER_FILE_COUNT; i++)
        if (shader_file(shader, i)->text != NULL && test(shader_file(shader, i)->text, word))
            return true;
    for (size_t i = 0; i < shader->included_files.count; i++)
        if (test(shader->included_files.items[i]->text, word))
            return true;
    return false;
}

bool shader_mentions(const Shader *shader, const char *name)
{
    FOR_EACH (const Binding, define, &shader->defines)
        if (glsl_mentions(define->text, name))
            return true;
    FOR_EACH (const Binding, replacement, &shader->replace)
        if (glsl_mentions(replacement->text, name))
            return true;
    return shader_has_text(shader, glsl_mentions, name);
}

const char *const INSTANCE_NAMES[] = {"gl_InstanceID", "gl_InstanceIDARB", "gl_InstanceIndex", "SV_InstanceID", NULL};

bool shader_reads_instance(const Shader *shader)
{
    for (const char *const *name = INSTANCE_NAMES; shader->vertex.text != NULL && *name != NULL; name++)
        if (shader_has_text(shader, string_contains, *name) && shader_mentions(shader, *name))
            return true;
    return false;
}

bool shader_has_source(const Shader *shader, const char *name)
{
    FOR_EACH (const Binding, binding, &shader->uniforms)
        if (binding_has_source(binding, name))
            return true;
    FOR_EACH (const Binding, binding, &shader->attributes)
        if (binding_has_source(binding, name))
            return true;
    return false;
}

bool shader_may_read_launches(const Shader *shader)
{
    return shader->attributes.count > 0 || shader_mentions(shader, "v_spawn_position") ||
           shader_mentions(shader, "v_spawn_velocity") || shader_mentions(shader, "v_drag");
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
