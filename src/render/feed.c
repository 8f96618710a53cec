#include "render/feed.h"

#include "base/glsl.h"

#include <string.h>

enum { LONGEST_NAME = 256, MOST_UNIFORM_FLOATS = 4096 };

typedef struct {
    const Shader *user;
    ShaderText stages[2]; /* vertex, fragment */
    Error *error;
} Wiring;

/* An active attribute or uniform. */
typedef struct {
    const char *kind; /* "attribute" or "uniform" */
    char name[LONGEST_NAME];
    GLenum type;
    GLint length;
    bool is_array;
} Input;

static const struct {
    GLenum type;
    size_t floats;
    const char *name;
} TYPES[] = {
    {GL_FLOAT, 1, "float"},
    {GL_FLOAT_VEC2, 2, "vec2"},
    {GL_FLOAT_VEC3, 3, "vec3"},
    {GL_FLOAT_VEC4, 4, "vec4"},
    {GL_FLOAT_MAT2, 4, "mat2"},
    {GL_FLOAT_MAT3, 9, "mat3"},
    {GL_FLOAT_MAT4, 16, "mat4"},
    {GL_INT, 1, "int"},
    {GL_INT_VEC2, 2, "ivec2"},
    {GL_INT_VEC3, 3, "ivec3"},
    {GL_INT_VEC4, 4, "ivec4"},
    {GL_BOOL, 1, "bool"},
    {GL_BOOL_VEC2, 2, "bvec2"},
    {GL_BOOL_VEC3, 3, "bvec3"},
    {GL_BOOL_VEC4, 4, "bvec4"},
    {GL_SAMPLER_2D, 1, "sampler2D"},
    {0, 0, "type that emberbake cannot feed"},
};

enum { VECTOR_TYPES = 4, FLOAT_TYPES = 7 }; /* how many of the first rows are which */

static size_t type_index(GLenum type)
{
    size_t index = 0;

    while (TYPES[index].type != 0 && TYPES[index].type != type)
        index++;
    return index;
}

static const char *declaration_in(ShaderText stage, const Input *input)
{
    return glsl_find_name(stage.text, input->name, strcspn(input->name, ".["));
}

static Place declared_at(const Wiring *wiring, const Input *input)
{
    ShaderText stage = wiring->stages[declaration_in(wiring->stages[0], input) == NULL];
    const char *found = declaration_in(stage, input);

    return found != NULL ? place_in_text(stage.name, stage.text, found) : (Place){.file = stage.name};
}

static bool is_built_in_name(const Wiring *wiring, const Input *input)
{
    return (wiring->user->vertex.path == NULL && declaration_in(wiring->stages[0], input) != NULL) ||
           (wiring->user->fragment.path == NULL && declaration_in(wiring->stages[1], input) != NULL);
}

static bool fail_unfed(const Wiring *wiring, const Input *input, Bindings bindings)
{
    Suggestion suggestion = {.typed = input->name};
    Place declared = declared_at(wiring, input);

    if (wiring->user->source == NULL)
        return FAIL_AT(wiring->error, declared,
                       "the %s '%s' has no source; name it a_ or u_ and a source from the scene reference", input->kind,
                       input->name);

    for (size_t i = 0; i < bindings.count; i++)
        if (glsl_find_name(wiring->stages[0].text, bindings.items[i].name, strlen(bindings.items[i].name)) == NULL &&
            glsl_find_name(wiring->stages[1].text, bindings.items[i].name, strlen(bindings.items[i].name)) == NULL)
            suggestion_offer(&suggestion, bindings.items[i].name);
    return FAIL_AT(wiring->error, declared, "the %s '%s' has no source; add it to '%ss' at %s:%d%s%s", input->kind,
                   input->name, input->kind, wiring->user->source->place.file, wiring->user->source->place.line,
                   suggestion.best != NULL ? ", which has the unused name " : "",
                   suggestion.best != NULL ? suggestion.best : "");
}

/* Fills `binding`, and for a built-in name the one term that it points at. */
static bool find_binding(const Wiring *wiring, const Input *input, const Source *sources, Term *term, Binding *binding)
{
    Bindings bindings = sources == ATTRIBUTE_SOURCE_TABLE ? wiring->user->attributes : wiring->user->uniforms;
    size_t unit = UNIT_FIRST_EXTRA;

    for (size_t i = 0; i < bindings.count; i++) {
        *binding = bindings.items[i];
        if (string_equal(binding->name, input->name)) {
            *term = (Term){.number = (double)unit};
            if (binding->extra.source != NULL) {
                binding->terms.items = term;
                binding->terms.count = 1;
            }
            return unit < MOST_UNITS || FAIL_AT(wiring->error, binding->place, "more than %d extra textures; use fewer",
                                                MOST_UNITS - UNIT_FIRST_EXTRA);
        }
        unit += binding->extra.source != NULL;
    }

    *term = (Term){.source = strlen(input->name) > 2 ? source_find(sources, input->name + 2) : NULL};
    *binding = (Binding){.name = input->name, .place = declared_at(wiring, input), .terms = {term, 1}};
    return (term->source != NULL && is_built_in_name(wiring, input)) || fail_unfed(wiring, input, bindings);
}

static size_t term_floats(const Term *term)
{
    return term->source != NULL && term->source->numbers > 0 ? term->source->numbers : 1;
}

static bool connect_attribute(Feed *feed, const Wiring *wiring, const Input *input)
{
    Term term;
    Binding binding;
    size_t first = feed->stride;

    if (!find_binding(wiring, input, ATTRIBUTE_SOURCE_TABLE, &term, &binding))
        return false;
    if (type_index(input->type) >= VECTOR_TYPES || feed->attribute_count == MOST_ATTRIBUTES)
        return FAIL_AT(wiring->error, declared_at(wiring, input),
                       "the attribute '%s' is a %s; only float and vec attributes can be fed", input->name,
                       TYPES[type_index(input->type)].name);

    FOR_EACH (const Term, part, &binding.terms) {
        if (feed->stride - first + term_floats(part) > 4)
            return FAIL_AT(wiring->error, binding.place,
                           "'%s' is given more than the 4 numbers that an attribute holds; split it", input->name);

        for (size_t i = 0; i < term_floats(part); i++, feed->stride++) {
            size_t constant = offsetof(VertexInputs, constants) / sizeof(float) + feed->stride;

            feed->constants[feed->stride] = (float)part->number;
            feed->gather[feed->stride] = (uint16_t)(part->source != NULL ? part->source->first + i : constant);
        }
    }
    feed->attributes[feed->attribute_count].location = (GLuint)glGetAttribLocation(feed->program, input->name);
    feed->attributes[feed->attribute_count++].floats = (GLint)(feed->stride - first);
    return true;
}

static bool connect_uniform(Feed *feed, const Wiring *wiring, const Input *input)
{
    Term term;
    Binding binding;
    size_t given = 0;

    if (!find_binding(wiring, input, UNIFORM_SOURCE_TABLE, &term, &binding))
        return false;

    UniformFeed uniform = {glGetUniformLocation(feed->program, input->name), input->type, input->length, {0}};
    bool is_texture = binding.extra.source != NULL;
    for (size_t i = 0; i < binding.terms.count; i++) {
        const Term *part = &binding.terms.items[i];

        ARRAY_PUSH(&uniform.terms, *part);
        given += term_floats(part);
        is_texture = is_texture || (part->source != NULL && part->source->numbers == 0);
    }
    ARRAY_PUSH(&feed->uniforms, uniform);

    /* A driver reports an array only as far as it is used, and a colour may lose its alpha. */
    const char *type_name = TYPES[type_index(input->type)].name;
    size_t needed = TYPES[type_index(input->type)].floats * (size_t)input->length;
    if (is_texture != (input->type == GL_SAMPLER_2D))
        return FAIL_AT(wiring->error, binding.place, "'%s' is a %s, and is given %s; change one", input->name,
                       type_name, is_texture ? "a texture" : "numbers");
    if (needed == 0 || given > MOST_UNIFORM_FLOATS || given < needed ||
        (given > needed && !input->is_array && !(given == 4 && needed == 3)))
        return FAIL_AT(wiring->error, binding.place, "'%s' is a %s and takes %zu numbers, but is given %zu; change one",
                       input->name, type_name, needed, given);
    return true;
}

bool feed_connect(Feed *feed, GLuint program, const Shader *user, ShaderText vertex, ShaderText fragment, Error *error)
{
    const Wiring wiring = {user, {vertex, fragment}, error};
    GLint attributes = 0;
    GLint uniforms = 0;
    bool ok = true;

    feed->program = program;
    glGetProgramiv(program, GL_ACTIVE_ATTRIBUTES, &attributes);
    glGetProgramiv(program, GL_ACTIVE_UNIFORMS, &uniforms);
    for (GLint i = 0; ok && i < attributes + uniforms; i++) {
        bool is_attribute = i < attributes;
        Input input = {.kind = is_attribute ? "attribute" : "uniform"};

        (is_attribute ? glGetActiveAttrib : glGetActiveUniform)(program, (GLuint)(is_attribute ? i : i - attributes),
                                                                sizeof input.name, NULL, &input.length, &input.type,
                                                                input.name);
        size_t length = strlen(input.name);
        input.is_array = length > 3 && string_equal(input.name + length - 3, "[0]");
        if (input.is_array)
            input.name[length - 3] = '\0';
        if (!string_starts_with(input.name, "gl_"))
            ok = (is_attribute ? connect_attribute : connect_uniform)(feed, &wiring, &input);
    }
    if (!ok)
        feed_free(feed);
    return ok;
}

void feed_free(Feed *feed)
{
    for (size_t i = 0; i < feed->uniforms.count; i++)
        free(feed->uniforms.items[i].terms.items);
    free(feed->uniforms.items);
    *feed = (Feed){0};
}

static void set_uniform(const UniformFeed *uniform, const UniformValues *values)
{
    void (*const set_floats[])(GLint, GLsizei, const GLfloat *) = {glUniform1fv, glUniform2fv, glUniform3fv,
                                                                   glUniform4fv};
    void (*const set_matrix[])(GLint, GLsizei, GLboolean, const GLfloat *) = {glUniformMatrix2fv, glUniformMatrix3fv,
                                                                              glUniformMatrix4fv};
    void (*const set_integers[])(GLint, GLsizei, const GLint *) = {glUniform1iv, glUniform2iv, glUniform3iv,
                                                                   glUniform4iv};
    float floats[MOST_UNIFORM_FLOATS];
    GLint integers[MOST_UNIFORM_FLOATS];
    size_t count = 0;
    size_t type = type_index(uniform->type);

    FOR_EACH (const Term, term, &uniform->terms)
        for (size_t i = 0; i < term_floats(term); i++)
            floats[count++] =
                term->source != NULL ? ((const float *)values)[term->source->first + i] : (float)term->number;

    if (type < VECTOR_TYPES) {
        set_floats[type](uniform->location, uniform->length, floats);
    } else if (type < FLOAT_TYPES) {
        set_matrix[type - VECTOR_TYPES](uniform->location, uniform->length, GL_FALSE, floats);
    } else {
        for (size_t i = 0; i < count; i++)
            integers[i] = (GLint)maths_clamp(floats[i], INT32_MIN, INT32_MAX);
        set_integers[TYPES[type].floats - 1](uniform->location, uniform->length, integers);
    }
}

void feed_draw(const Feed *feed, const UniformValues *uniforms, const float *vertices, const uint16_t *indices,
               size_t count)
{
    glUseProgram(feed->program);
    for (size_t i = 0; i < feed->uniforms.count; i++)
        set_uniform(&feed->uniforms.items[i], uniforms);
    for (size_t i = 0; i < feed->attribute_count; i++) {
        glEnableVertexAttribArray(feed->attributes[i].location);
        glVertexAttribPointer(feed->attributes[i].location, feed->attributes[i].floats, GL_FLOAT, GL_FALSE,
                              (GLsizei)(feed->stride * sizeof(float)), vertices);
        vertices += feed->attributes[i].floats;
    }

    if (indices != NULL)
        glDrawElements(GL_TRIANGLES, (GLsizei)count, GL_UNSIGNED_SHORT, indices);
    else
        glDrawArrays(GL_POINTS, 0, (GLsizei)count);
    for (size_t i = 0; i < feed->attribute_count; i++)
        glDisableVertexAttribArray(feed->attributes[i].location);
}
