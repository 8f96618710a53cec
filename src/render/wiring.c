#include "render/wiring.h"

#include "base/glsl.h"
#include "base/hash.h"
#include "base/hash_map.h"
#include "glsl/stated.h"

#include <string.h>

enum { LONGEST_NAME = 256 };

/* What a program's text says of its names. It is read once, and only if it is needed. */
typedef struct {
    bool is_read;
    Declarations declared[STAGE_COUNT];
    HashMap repeated; /* the words that one stage has more than once */
} TextIndex;

/* An active attribute or uniform. */
typedef struct {
    bool is_attribute;
    bool is_varying; /* the attribute feeds the varying of this name */
    GLuint index;
    char gl_name[LONGEST_NAME];
    const char *name;
    const InputType *type;
    GLint length;
    bool is_array;
    GLint block; /* that holds it, or -1 */
    TextIndex *text;
} Input;

static const char *kind_of(const Input *input)
{
    return input->is_varying ? "varying" : input->is_attribute ? "attribute" : "uniform";
}

static Place declared_at(const Wiring *wiring, const Input *input)
{
    const GlslSource *fragment = &wiring->text->stages[FRAGMENT_STAGE];
    Place place = shader_place(fragment->files.items[0].shader, 0, 0);

    if (!input->is_varying || !glsl_find_use(fragment, input->name, strlen(input->name), &place))
        glsl_program_find_use(wiring->text, input->name, &place);
    return place;
}

static bool is_built_in_name(const Wiring *wiring, const Input *input)
{
    for (ShaderStage stage = 0; stage < STAGE_COUNT; stage++) {
        const GlslSource *source = &wiring->text->stages[stage];

        if (glsl_program_has(wiring->text, stage) && glsl_is_built_in(source) &&
            glsl_find_use(source, input->name, strcspn(input->name, ".["), NULL))
            return !input->is_varying;
    }
    return false;
}

static Bindings users_bindings(const Wiring *wiring, const Input *input)
{
    return wiring->user == NULL  ? (Bindings){0}
           : input->is_attribute ? wiring->user->attributes
                                 : wiring->user->uniforms;
}

/* A member of a uniform block goes by "Block.member", or by its own name. */
static const char *member_name(const Input *input)
{
    const char *dot = input->block >= 0 ? strchr(input->name, '.') : NULL;

    return dot != NULL ? dot + 1 : input->name;
}

/* What the text says of a uniform. */
typedef struct {
    bool is_used; /* all the members of a block are active, whether or not a stage uses them */
    bool has_initializer;
    StatedValue value;
} Stated;

static void read_text(TextIndex *index, const GlslProgram *program)
{
    for (ShaderStage stage = 0; stage < STAGE_COUNT; stage++) {
        const char *text = text_string(&program->stages[stage].text);
        HashMap seen = {0};
        size_t length = 0;

        index->declared[stage] = declarations_find(text);
        for (text = glsl_next_token(text, &length); length > 0; text = glsl_next_token(text + length, &length))
            if (hash_map_add(&seen, hash_bytes(0, text, length), text) != NULL)
                hash_map_add(&index->repeated, hash_bytes(0, text, length), text);
        hash_map_free(&seen);
    }
    index->is_read = true;
}

static Stated find_stated(const Wiring *wiring, const Input *input)
{
    const char *name = member_name(input);
    Stated stated = {.is_used = true};

    if (input->is_attribute)
        return stated;
    if (!input->text->is_read)
        read_text(input->text, wiring->text);
    stated.is_used =
        input->block < 0 || hash_map_get(&input->text->repeated, hash_bytes(0, name, strcspn(name, ".["))) != NULL;
    for (ShaderStage stage = 0; stage < STAGE_COUNT && stated.is_used; stage++) {
        const Declaration *declaration = declarations_named(&input->text->declared[stage], name);

        if (declaration != NULL && declaration->kind == DECLARED_UNIFORM) {
            stated.has_initializer |= declaration->has_initializer;
            if (stated.value.count == 0 && wiring->user != NULL)
                stated.value = stated_default(text_string(&wiring->text->stages[stage].text), declaration);
        }
    }
    return stated;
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
        if (!binding->is_dialects && !glsl_program_find_use(wiring->text, binding->name, NULL))
            suggestion_offer(&suggestion, binding->name);
    (void)FAIL_AT(error, declared_at(wiring, input), "the %s '%s' has no source; add it to '%s'", kind_of(input),
                  input->name, input->is_attribute ? "attributes" : "uniforms");
    if (wiring->is_generated)
        error_append(error, " in a suite");
    else
        error_append(error, " at %s:%d", wiring->user->source->place.file, wiring->user->source->place.line);
    if (suggestion.best != NULL)
        error_append(error, ", which has the unused name %s", suggestion.best);
    else if (input->is_varying && input->type->rows == 2)
        error_append(error, ", as in `attributes: {%s: uv}`", input->name);
    return false;
}

static void list_input(const Wiring *wiring, const Input *input, Feed feed)
{
    ShaderInputs *listed = wiring->listed;

    if (listed != NULL && wiring->user != NULL)
        ARRAY_PUSH(listed, (ShaderInput){input->is_attribute, arena_string(&listed->arena, member_name(input)),
                                         input->type->name,
                                         input->type->base == BASE_SAMPLER ? 0 : input_type_numbers(input->type),
                                         (size_t)input->length, input->is_array, feed});
}

/* The plan's input of this name, or with NULL the picture. NULL if it has none. */
static const PlanInput *find_planned(const Wiring *wiring, const char *name)
{
    for (size_t i = 0; wiring->inputs != NULL && i < wiring->inputs->count; i++) {
        const char *known = wiring->inputs->items[i].name;

        if (known == NULL || name == NULL ? known == name : string_equal(known, name))
            return &wiring->inputs->items[i];
    }
    return NULL;
}

static const Source *source_by_name(const Wiring *wiring, const Input *input)
{
    const char *name = input->name;

    if (string_starts_with(name, OWN_PREFIX))
        return source_find(UNIFORM_SOURCE_TABLE, name + strlen(OWN_PREFIX));
    if (strlen(name) > 2 && (input->is_varying ? string_starts_with(name, "v_") : is_built_in_name(wiring, input)))
        return source_find(input->is_attribute ? ATTRIBUTE_SOURCE_TABLE : UNIFORM_SOURCE_TABLE, name + 2);
    return NULL;
}

static const Binding *find_users_binding(const Wiring *wiring, const Input *input)
{
    const Binding *given = bindings_find(users_bindings(wiring, input), input->name);

    return given != NULL ? given : bindings_find(users_bindings(wiring, input), member_name(input));
}

/* What feeds a name. It has no terms if nothing does. `term` is room for a binding that the scene does not hold. */
static Binding find_binding(const Wiring *wiring, const Input *input, Term *term)
{
    const Binding *given = find_users_binding(wiring, input);
    bool has_unit = !input->is_attribute && find_planned(wiring, input->name) != NULL;

    if (given != NULL && given->is_dialects && is_built_in_name(wiring, input))
        given = NULL; /* it is for the engine's input of the same name */
    if (given == NULL && !input->is_attribute)
        given = bindings_find(wiring->values, input->name);
    if (given != NULL && !has_unit)
        return *given;

    *term = (Term){.source = has_unit ? NULL : source_by_name(wiring, input)};
    if (!has_unit && term->source == NULL)
        return (Binding){0};
    return (Binding){
        .name = input->name, .place = given != NULL ? given->place : declared_at(wiring, input), .terms = {term, 1}};
}

static size_t count_numbers(const Binding *binding, const InputType *type)
{
    size_t count = 0;

    FOR_EACH (const Term, term, &binding->terms)
        count += type->type == GL_FLOAT_MAT3 && term_numbers(term) == 16 ? 9 : term_numbers(term);
    return count;
}

static bool fail_count(const Input *input, const Binding *binding, size_t needed, Error *error)
{
    return FAIL_AT(error, binding->place, "'%s' is a %s and takes %zu number%s, but is given %zu; change one",
                   input->name, input->type->name, needed, needed == 1 ? "" : "s", count_numbers(binding, input->type));
}

static bool connect_attribute(BoundProgram *bound, const Input *input, const Binding *binding, Error *error)
{
    const InputType *type = input->type;
    size_t given = count_numbers(binding, type);
    size_t columns = type->columns * (size_t)input->length;
    GLuint location = (GLuint)glGetAttribLocation(bound->program, input->gl_name);

    if (bound->attribute_count + columns > MOST_ATTRIBUTES)
        return FAIL_AT(error, binding->place, "with '%s' there are more than %d attributes; use fewer", input->name,
                       MOST_ATTRIBUTES);
    if (columns > 1 && given != columns * type->rows)
        return fail_count(input, binding, columns * type->rows, error);
    if (columns == 1 && given > 4)
        return FAIL_AT(error, binding->place, "'%s' is given more than the 4 numbers that an attribute holds; split it",
                       input->name);

    FOR_EACH (const Term, term, &binding->terms)
        layout_add_term(&bound->layout, *term);
    for (GLuint column = 0; column < columns; column++)
        bound->attributes[bound->attribute_count++] =
            (BoundAttribute){location + column, (GLint)(given / columns), type};
    return true;
}

static GLint uniform_property(GLuint program, GLuint index, GLenum property)
{
    GLint value = 0;

    glGetActiveUniformsiv(program, 1, &index, property, &value);
    return value;
}

static BoundUniform locate_uniform(GLuint program, const Input *input)
{
    BoundUniform uniform = {input->type, input->length, .location = glGetUniformLocation(program, input->name),
                            .block = input->block};

    if (input->block >= 0) {
        uniform.offset = uniform_property(program, input->index, GL_UNIFORM_OFFSET);
        uniform.element_stride = uniform_property(program, input->index, GL_UNIFORM_ARRAY_STRIDE);
        uniform.matrix_stride = uniform_property(program, input->index, GL_UNIFORM_MATRIX_STRIDE);
        uniform.is_row_major =
            input->type->columns > 1 && uniform_property(program, input->index, GL_UNIFORM_IS_ROW_MAJOR);
    }
    return uniform;
}

/* By the declaration of its sampler, which the driver does not list if it is never read. */
static TextureType type_of_file(const Wiring *wiring, const Input *input, const char *sampler)
{
    if (!input->text->is_read)
        read_text(input->text, wiring->text);
    for (ShaderStage stage = 0; stage < STAGE_COUNT; stage++) {
        const Declaration *declaration = declarations_named(&input->text->declared[stage], sampler);

        for (TextureType type = TEXTURE_2D; declaration != NULL && type < TEXTURE_TYPE_COUNT; type++)
            if (string_equal(declaration->type, SAMPLER_TYPES[type]))
                return type;
    }
    return TEXTURE_2D;
}

/* Appends the width and the height of what a sampler is bound to. They are 0 for one that a dialect leaves to the
 * scene, or that is still to be guessed, if nothing is. */
static bool add_size(BoundUniform *uniform, const Wiring *wiring, const Input *input, const Binding *binding,
                     const char *sampler, Error *error)
{
    const Binding *bound = bindings_find(wiring->user->uniforms, sampler);
    const PlanInput *planned =
        find_planned(wiring, bound != NULL && binding_has_source(bound, PICTURE_NAME) ? NULL : sampler);
    Extent size = planned != NULL ? planned->buffer->size : (Extent){0};

    if (bound != NULL && binding_has_source(bound, "texture")) {
        ARRAY_PUSH(&uniform->terms, (Term){.source = source_find(UNIFORM_SOURCE_TABLE, "texture_size")});
        return true;
    }
    if (planned != NULL && planned->buffer->kind == BUFFER_IMAGE)
        size = texture_layout(type_of_file(wiring, input, sampler), size).tile;
    ARRAY_PUSH(&uniform->terms, (Term){.number = size.width});
    ARRAY_PUSH(&uniform->terms, (Term){.number = size.height});
    return planned != NULL || binding->is_dialects || wiring->listed != NULL ||
           FAIL_AT(error, binding->place,
                   "'%s' is given the size of '%s', but no texture or buffer is bound to that; add it to 'uniforms'",
                   binding->name, sampler);
}

/* The uniform's one term becomes the unit of the plan's input, if it reads one. */
static bool connect_sampler(BoundProgram *bound, const Wiring *wiring, const Input *input, const Binding *binding,
                            const PlanInput *planned, Error *error)
{
    const Binding *given = find_users_binding(wiring, input);
    TextureType type = input_type_texture(input->type);
    size_t unit = 0;

    if (given != NULL && given->extra.type != TEXTURE_AUTO && given->extra.type != type)
        return FAIL_AT(error, binding->place, "'%s' is a %s, and is given `type: %s`; change one", input->name,
                       input->type->name, TEXTURE_TYPES[given->extra.type]);
    if (planned == NULL)
        return type == TEXTURE_2D || FAIL_AT(error, binding->place, "'%s' is a %s; give it a file or a test card",
                                             input->name, input->type->name);
    if (!samplers_add(&bound->samplers, wiring->buffers, *planned, type, binding->place, &unit, error))
        return false;
    bound->uniforms.items[bound->uniforms.count - 1].terms.items[0] = (Term){.number = (double)unit};
    return true;
}

static bool connect_uniform(BoundProgram *bound, const Wiring *wiring, const Input *input, const Binding *binding,
                            Error *error)
{
    BoundUniform uniform = locate_uniform(bound->program, input);
    const PlanInput *planned = find_planned(wiring, binding_has_source(binding, PICTURE_NAME) ? NULL : input->name);
    bool is_texture = planned != NULL;
    bool ok = true;

    for (ShaderStage stage = 0; stage < STAGE_COUNT; stage++)
        uniform.is_row_major |= glsl_fills_by_rows(&wiring->text->stages[stage], input->name);
    FOR_EACH (const Term, term, &binding->terms) {
        if (term->size_of != NULL)
            ok = ok && add_size(&uniform, wiring, input, binding, term->size_of, error);
        else
            ARRAY_PUSH(&uniform.terms, *term);
        is_texture = is_texture || (term->source != NULL && term->source->numbers == 0);
    }
    ARRAY_PUSH(&bound->uniforms, uniform);
    if (ok && is_texture != (input->type->base == BASE_SAMPLER))
        return FAIL_AT(error, binding->place, "'%s' is a %s, and is given %s; change one", input->name,
                       input->type->name, is_texture ? "a texture" : "numbers");
    if (!ok ||
        (is_texture && binding->terms.count == 1 && !connect_sampler(bound, wiring, input, binding, planned, error)))
        return false;

    /* A driver reports an array only as far as it is used. A colour may lose its alpha, and a port of a shader may
     * declare its engine's vector shorter. */
    size_t given = count_numbers(binding, input->type);
    size_t needed = input_type_numbers(input->type) * (size_t)input->length;
    bool may_exceed = input->is_array || (given == 4 && needed == 3) || binding->is_dialects;
    return (given <= MOST_UNIFORM_FLOATS && (given == needed || (given > needed && may_exceed))) ||
           fail_count(input, binding, needed, error);
}

static bool connect_unbound(BoundProgram *bound, const Wiring *wiring, const Input *input, Error *error)
{
    if (string_starts_with(input->name, OWN_PREFIX) || (wiring->allows_unfed && is_built_in_name(wiring, input))) {
        list_input(wiring, input, FEED_OTHER);
        return true;
    }

    Stated stated = find_stated(wiring, input);
    if (!stated.is_used)
        return true;

    bool has_value =
        !input->is_array && stated.value.count > 0 && stated.value.count == input_type_numbers(input->type);
    list_input(wiring, input, stated.has_initializer || has_value ? FEED_DEFAULT : FEED_NOTHING);
    if (stated.has_initializer || !has_value)
        return stated.has_initializer || wiring->listed != NULL || fail_unfed(wiring, input, error);

    Term terms[COUNT_OF(stated.value.numbers)];
    for (size_t i = 0; i < stated.value.count; i++)
        terms[i] = (Term){.number = stated.value.numbers[i]};

    const Binding binding = {input->name, declared_at(wiring, input), .terms = {terms, stated.value.count}};
    return connect_uniform(bound, wiring, input, &binding, error);
}

static bool connect_named(BoundProgram *bound, const Wiring *wiring, const Input *input, Error *error)
{
    Term term;
    Binding binding = find_binding(wiring, input, &term);

    if (binding.terms.count == 0)
        return connect_unbound(bound, wiring, input, error);

    const Binding *given = find_users_binding(wiring, input);
    list_input(wiring, input, given != NULL && !given->is_dialects ? FEED_SCENE : FEED_OTHER);
    return input->is_attribute ? connect_attribute(bound, input, &binding, error)
                               : connect_uniform(bound, wiring, input, &binding, error);
}

static bool binds_elements(const Wiring *wiring, const Input *input)
{
    char *first = string_printf("%s[0]", input->name);
    bool found = input->is_array && bindings_find(users_bindings(wiring, input), first) != NULL;

    free(first);
    return found;
}

static bool connect_input(BoundProgram *bound, const Wiring *wiring, const Input *input, Error *error)
{
    if (input->is_attribute && string_starts_with(input->name, "gl_") && input->type->base == BASE_FLOAT)
        return FAIL_CANNOT_FEED(error, declared_at(wiring, input),
                                "'%s' is an input of fixed-function OpenGL, which emberbake cannot feed; add `dialect: "
                                "fixed-function`, or declare an attribute",
                                input->name);
    if (string_starts_with(input->name, "gl_") && strstr(input->name, "Matrix") != NULL)
        return FAIL_CANNOT_FEED(error, declared_at(wiring, input),
                                "'%s' is a matrix of fixed-function OpenGL, which emberbake cannot feed; add `dialect: "
                                "fixed-function`, or declare a uniform",
                                input->name);
    if (string_starts_with(input->name, "gl_"))
        return true;
    if (input->type->base == BASE_UNFED)
        return FAIL_CANNOT_FEED(
            error, declared_at(wiring, input),
            "'%s' is a %s, which emberbake cannot feed; test that part of the shader apart, or switch it "
            "off with 'defines'",
            input->name, input->type->name);
    if (input->is_attribute || input->block >= 0 || !binds_elements(wiring, input))
        return connect_named(bound, wiring, input, error);

    bool ok = true;
    for (GLint i = 0; ok && i < input->length; i++) {
        Input element = {.type = input->type, .length = 1, .block = -1, .text = input->text};
        char *name = string_printf("%s[%d]", input->name, i);

        element.name = name;
        ok = connect_named(bound, wiring, &element, error);
        free(name);
    }
    return ok;
}

static void read_input(const BoundProgram *bound, Input *input)
{
    GLenum type = 0;

    (input->is_attribute ? glGetActiveAttrib : glGetActiveUniform)(bound->program, input->index, sizeof input->gl_name,
                                                                   NULL, &input->length, &type, input->gl_name);

    size_t length = strlen(input->gl_name);
    input->type = input_type_of(type);
    input->is_array = length > 3 && string_equal(input->gl_name + length - 3, "[0]");
    if (input->is_array)
        input->gl_name[length - 3] = '\0';
    input->is_varying = string_starts_with(input->gl_name, VARYING_FEED_PREFIX);
    input->name = input->gl_name + (input->is_varying ? strlen(VARYING_FEED_PREFIX) : 0);
    input->block = !input->is_attribute && bound->blocks.count > 0
                       ? uniform_property(bound->program, input->index, GL_UNIFORM_BLOCK_INDEX)
                       : -1;
}

static bool add_blocks(BoundProgram *bound, const Wiring *wiring, Error *error)
{
    GLint count = 0;

    if (version_is_modern(wiring->text->stages[FRAGMENT_STAGE].version))
        glGetProgramiv(bound->program, GL_ACTIVE_UNIFORM_BLOCKS, &count);
    for (GLuint i = 0; i < (GLuint)count; i++) {
        Input named = {.name = named.gl_name};
        UniformBlock block = {0};
        GLint size = 0;

        glGetActiveUniformBlockName(bound->program, i, sizeof named.gl_name, NULL, named.gl_name);
        if (strchr(named.name, '[') != NULL)
            return FAIL_CANNOT_FEED(
                error, declared_at(wiring, &named),
                "'%s' is in an array of uniform blocks, which emberbake cannot feed; put the array inside one block",
                named.name);
        glGetActiveUniformBlockiv(bound->program, i, GL_UNIFORM_BLOCK_DATA_SIZE, &size);
        glUniformBlockBinding(bound->program, i, i);
        glGenBuffers(1, &block.buffer);
        block.size = (size_t)size;
        block.bytes = memory_allocate(block.size, 1);
        ARRAY_PUSH(&bound->blocks, block);
    }
    return true;
}

/* Code that runs a built-in program counts on its inputs having the first units, in their order. */
static bool add_all_samplers(BoundProgram *bound, const Wiring *wiring, Error *error)
{
    size_t unit = 0;

    for (size_t i = 0; wiring->inputs != NULL && i < wiring->inputs->count; i++)
        if (!samplers_add(&bound->samplers, wiring->buffers, wiring->inputs->items[i], TEXTURE_2D, (Place){0}, &unit,
                          error))
            return false;
    return true;
}

bool wiring_connect(const Wiring *wiring, GLuint program, BoundProgram *bound, Error *error)
{
    GLint attributes = 0;
    GLint uniforms = 0;

    bound->program = program;
    glGetProgramiv(program, GL_ACTIVE_ATTRIBUTES, &attributes);
    glGetProgramiv(program, GL_ACTIVE_UNIFORMS, &uniforms);

    TextIndex text = {0};
    bool ok = add_blocks(bound, wiring, error) && (wiring->user != NULL || add_all_samplers(bound, wiring, error));
    for (GLint i = 0; ok && i < attributes + uniforms; i++) {
        Input input = {
            .is_attribute = i < attributes, .index = (GLuint)(i < attributes ? i : i - attributes), .text = &text};

        read_input(bound, &input);
        ok = connect_input(bound, wiring, &input, error);
    }
    for (ShaderStage stage = 0; stage < STAGE_COUNT; stage++)
        declarations_free(&text.declared[stage]);
    hash_map_free(&text.repeated);
    return ok;
}
