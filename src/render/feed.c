#include "render/feed.h"

#include <string.h>

enum { LONGEST_NAME = 256, MOST_UNIFORM_FLOATS = 4096 };

/* An active attribute or uniform. */
typedef struct {
    bool is_attribute;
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

static const char *kind_of(const Input *input)
{
    return input->is_attribute ? "attribute" : "uniform";
}

static bool stage_declares(const GlslSource *stage, const char *name, Place *place)
{
    return glsl_find_use(stage, name, strcspn(name, ".["), place);
}

static Place declared_at(const Wiring *wiring, const Input *input)
{
    Place place = shader_place(wiring->fragment->files.items[0].shader, 0, 0);

    if (!stage_declares(wiring->vertex, input->name, &place))
        stage_declares(wiring->fragment, input->name, &place);
    return place;
}

static bool is_built_in_name(const Wiring *wiring, const Input *input)
{
    return (glsl_is_built_in(wiring->vertex) && stage_declares(wiring->vertex, input->name, NULL)) ||
           (glsl_is_built_in(wiring->fragment) && stage_declares(wiring->fragment, input->name, NULL));
}

static Bindings users_bindings(const Wiring *wiring, const Input *input)
{
    return wiring->user == NULL  ? (Bindings){0}
           : input->is_attribute ? wiring->user->attributes
                                 : wiring->user->uniforms;
}

static bool fail_unfed(const Wiring *wiring, const Input *input, Error *error)
{
    Suggestion suggestion = {.typed = input->name};
    Bindings bindings = users_bindings(wiring, input);

    if (wiring->user == NULL)
        return FAIL_AT(error, declared_at(wiring, input),
                       "the %s '%s' has no source; name it a_ or u_ and a source from the scene reference",
                       kind_of(input), input->name);

    FOR_EACH (const Binding, binding, &bindings)
        if (!stage_declares(wiring->vertex, binding->name, NULL) &&
            !stage_declares(wiring->fragment, binding->name, NULL))
            suggestion_offer(&suggestion, binding->name);
    return FAIL_AT(error, declared_at(wiring, input), "the %s '%s' has no source; add it to '%ss' at %s:%d%s%s",
                   kind_of(input), input->name, kind_of(input), wiring->user->source->place.file,
                   wiring->user->source->place.line, suggestion.best != NULL ? ", which has the unused name " : "",
                   suggestion.best != NULL ? suggestion.best : "");
}

static const Binding *find_named(Bindings bindings, const char *name)
{
    FOR_EACH (const Binding, binding, &bindings)
        if (string_equal(binding->name, name))
            return binding;
    return NULL;
}

/* The texture unit of the plan's input of this name, or with NULL of the picture; 0 if there is none. */
static size_t unit_of(const Wiring *wiring, const char *name)
{
    for (size_t i = 0; wiring->inputs != NULL && i < wiring->inputs->count; i++) {
        const char *known = wiring->inputs->items[i].name;

        if (known == NULL || name == NULL ? known == name : string_equal(known, name))
            return UNIT_FIRST_INPUT + i;
    }
    return 0;
}

/* What feeds a name. It has no terms if nothing does. `term` is room for a binding that the scene does not hold. */
static Binding find_binding(const Wiring *wiring, const Input *input, Term *term)
{
    const Binding *given = find_named(users_bindings(wiring, input), input->name);
    size_t unit = input->is_attribute ? 0 : unit_of(wiring, input->name);

    if (given == NULL && !input->is_attribute)
        given = find_named(wiring->values, input->name);
    if (given != NULL && unit == 0)
        return *given;

    *term = (Term){.number = (double)unit};
    if (unit == 0 && strlen(input->name) > 2 && is_built_in_name(wiring, input))
        term->source =
            source_find(input->is_attribute ? ATTRIBUTE_SOURCE_TABLE : UNIFORM_SOURCE_TABLE, input->name + 2);
    return (Binding){.name = input->name,
                     .place = given != NULL ? given->place : declared_at(wiring, input),
                     .terms = {term, unit > 0 || term->source != NULL}};
}

static size_t term_floats(const Term *term)
{
    return term->source != NULL && term->source->numbers > 0 ? term->source->numbers : 1;
}

static bool connect_attribute(Feed *feed, const Wiring *wiring, const Input *input, const Binding *binding,
                              Error *error)
{
    size_t first = feed->layout.stride;

    if (type_index(input->type) >= VECTOR_TYPES || feed->attribute_count == MOST_ATTRIBUTES)
        return FAIL_AT(error, declared_at(wiring, input),
                       "the attribute '%s' is a %s; only float and vec attributes can be fed", input->name,
                       TYPES[type_index(input->type)].name);

    FOR_EACH (const Term, term, &binding->terms) {
        if (feed->layout.stride - first + term_floats(term) > 4)
            return FAIL_AT(error, binding->place,
                           "'%s' is given more than the 4 numbers that an attribute holds; split it", input->name);
        layout_add_term(&feed->layout, *term);
    }
    feed->attributes[feed->attribute_count].location = (GLuint)glGetAttribLocation(feed->program, input->name);
    feed->attributes[feed->attribute_count++].floats = (GLint)(feed->layout.stride - first);
    return true;
}

static bool connect_uniform(Feed *feed, const Wiring *wiring, const Input *input, const Binding *binding, Error *error)
{
    size_t unit = unit_of(wiring, binding_has_source(binding, PICTURE_NAME) ? NULL : input->name);
    size_t given = 0;

    if (unit >= MOST_UNITS)
        return FAIL_AT(error, binding->place, "more than %d extra textures and buffers; use fewer",
                       MOST_UNITS - UNIT_FIRST_INPUT);

    UniformFeed uniform = {glGetUniformLocation(feed->program, input->name), input->type, input->length, {0}};
    bool is_texture = unit > 0;
    for (size_t i = 0; i < binding->terms.count; i++) {
        const Term *part = &binding->terms.items[i];

        ARRAY_PUSH(&uniform.terms, *part);
        given += term_floats(part);
        is_texture = is_texture || (part->source != NULL && part->source->numbers == 0);
    }
    ARRAY_PUSH(&feed->uniforms, uniform);

    /* A driver reports an array only as far as it is used, and a colour may lose its alpha. */
    const char *type_name = TYPES[type_index(input->type)].name;
    size_t needed = TYPES[type_index(input->type)].floats * (size_t)input->length;
    if (is_texture != (input->type == GL_SAMPLER_2D))
        return FAIL_AT(error, binding->place, "'%s' is a %s, and is given %s; change one", input->name, type_name,
                       is_texture ? "a texture" : "numbers");
    if (needed == 0 || given > MOST_UNIFORM_FLOATS || given < needed ||
        (given > needed && !input->is_array && !(given == 4 && needed == 3)))
        return FAIL_AT(error, binding->place, "'%s' is a %s and takes %zu number%s, but is given %zu; change one",
                       input->name, type_name, needed, needed == 1 ? "" : "s", given);
    return true;
}

static bool connect_input(Feed *feed, const Wiring *wiring, const Input *input, Error *error)
{
    Term term;
    Binding binding = find_binding(wiring, input, &term);

    if (binding.terms.count == 0)
        return (wiring->allows_unfed && is_built_in_name(wiring, input)) || fail_unfed(wiring, input, error);
    return (input->is_attribute ? connect_attribute : connect_uniform)(feed, wiring, input, &binding, error);
}

bool feed_connect(Feed *feed, GLuint program, const Wiring *wiring, Error *error)
{
    GLint attributes = 0;
    GLint uniforms = 0;
    bool ok = true;

    feed->program = program;
    glGetProgramiv(program, GL_ACTIVE_ATTRIBUTES, &attributes);
    glGetProgramiv(program, GL_ACTIVE_UNIFORMS, &uniforms);
    for (GLint i = 0; ok && i < attributes + uniforms; i++) {
        bool is_attribute = i < attributes;
        Input input = {.is_attribute = is_attribute};

        (is_attribute ? glGetActiveAttrib : glGetActiveUniform)(program, (GLuint)(is_attribute ? i : i - attributes),
                                                                sizeof input.name, NULL, &input.length, &input.type,
                                                                input.name);
        size_t length = strlen(input.name);
        input.is_array = length > 3 && string_equal(input.name + length - 3, "[0]");
        if (input.is_array)
            input.name[length - 3] = '\0';
        if (!string_starts_with(input.name, "gl_") && !string_equal(input.name, ZERO_UNIFORM))
            ok = connect_input(feed, wiring, &input, error);
    }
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

void feed_use(const Feed *feed, const UniformValues *uniforms)
{
    glUseProgram(feed->program);
    for (size_t i = 0; i < feed->uniforms.count; i++)
        set_uniform(&feed->uniforms.items[i], uniforms);
}

void feed_draw(const Feed *feed, const VertexBatch *batch)
{
    const float *vertices = batch->vertices.items;

    for (size_t i = 0; i < feed->attribute_count; i++) {
        glEnableVertexAttribArray(feed->attributes[i].location);
        glVertexAttribPointer(feed->attributes[i].location, feed->attributes[i].floats, GL_FLOAT, GL_FALSE,
                              (GLsizei)(feed->layout.stride * sizeof(float)), vertices);
        vertices += feed->attributes[i].floats;
    }

    if (batch->points)
        glDrawArrays(GL_POINTS, 0, (GLsizei)batch->vertex_count);
    else
        glDrawElements(GL_TRIANGLES, (GLsizei)batch->index_count, GL_UNSIGNED_SHORT, batch->indices);
    for (size_t i = 0; i < feed->attribute_count; i++)
        glDisableVertexAttribArray(feed->attributes[i].location);
}
