#include "glsl/includes.h"

#include "base/directives.h"
#include "base/file.h"
#include "base/glsl.h"
#include "base/hash.h"
#include "base/hash_map.h"
#include "base/pasted.h"
#include "glsl/conditions.h"
#include "glsl/declarations.h"
#include "glsl/dialect_text.h"
#include "scene/fields/dialect.h"

#include <string.h>

enum { DEEPEST_INCLUDE = 200, MOST_MEGABYTES = 8, MOST_STEPS = 20000000 };

#define NOT_GLSL "%s is not GLSL, which has only ASCII outside comments; retype or remove it"

typedef struct Unit Unit;

/* A place in a unit's text, and the index of its line. */
typedef struct {
    const char *at;
    size_t line;
} Cursor;

/* A directive and the code before it. A unit's last step has only the code. */
typedef struct {
    Cursor start, end;
    Directive directive; /* joined */
    bool has_code;
    const char *stray; /* a character in the code that GLSL does not have, or NULL */

    /* For a branch of an #if. Each is the index of a step; `next_branch` is 0 if the file does not close the #if. */
    size_t first_branch, next_branch;
    bool holds_includes; /* set in the first branch, for them all */

    bool is_include;
    Include include;
    Unit *target; /* once it is found */
} Step;

/* A file, or a text that stands for one. It is taken apart once, however often it is included. */
struct Unit {
    GlslSource text; /* with the replacements made. Only its text and lines are used */
    size_t file;     /* among the source's */
    ARRAY(Step) steps;
    bool is_all_conditional; /* it has no code outside every #if */
    bool names_stages;       /* it has a `#pragma stage` */
    Directive once_test;     /* the #ifndef of the macro that marks its `#pragma once` as met */

    bool was_read;
    int open;              /* how many readings of it are under way */
    const Step *outermost; /* the outermost #if that the last of those is within, or NULL */
    Certainty outermost_held;
    uint64_t idle_state;  /* the conditions_state in which reading it was last found to add nothing */
    const char *exported; /* by a module of glslify's, once that is certain to be compiled */
};

typedef struct {
    const char *name, *renamed;
} Renaming;

/* The top-level names of one of glslify's modules, as they are renamed. Zero is the main file's. */
typedef ARRAY(Renaming) Scope;

struct Expander {
    GlslSource *source;
    const StageRecipe *recipe;
    Error *error;
    Conditions *conditions;
    ARRAY(Unit *) units;
    HashMap units_by_file;
    int depth;
    size_t steps;           /* taken so far */
    size_t additions;       /* how many of them have added code or a directive that matters */
    bool is_in_other_stage; /* the last `#pragma stage` named another than the recipe's */
    Scope scope;
    size_t modules; /* how many have been read */
    Arena arena;
};

/* Taking a file apart into steps, with the scene's replacements made. */

static const Binding *replacement_at(Bindings replacements, const char *text)
{
    const Binding *longest = NULL;

    FOR_EACH (const Binding, replacement, &replacements)
        if (string_starts_with(text, replacement->name))
            longest = replacement; /* they are sorted, so a longer one comes later */
    return longest;
}

static Directive next_include(Directive line)
{
    while (line.start != NULL && !directive_is_include(line))
        line = directive_next(line);
    return line;
}

/* What a replacement adds counts as the line that it stands in. An #include stays as it is. */
static void append_replaced(const Expander *expander, GlslSource *replaced, const char *text, LineOrigin origin)
{
    const Shader *shader = expander->recipe->shader;
    bool by_dialect = shader->engine != NULL && expander->source->version.number == GLSL_ES_100.number;
    Directive include = next_include(directive_first(text));

    while (*text != '\0' && replaced->text.length < (size_t)MOST_MEGABYTES * MEGABYTE) {
        Text line = {0};
        int lines_taken = 0;

        for (bool is_ended = false; *text != '\0' && !is_ended && line.length < MEGABYTE;) {
            if (include.start != NULL && text >= include.end)
                include = next_include(directive_next(include));

            const Binding *found = replacement_at(shader->replace, text);
            found = found == NULL && by_dialect ? replacement_at(shader->engine->replace, text) : found;
            found = include.start != NULL && text >= include.start ? NULL : found;
            is_ended = *text == '\n';
            text_append_bytes(&line, found != NULL ? found->text : text, found != NULL ? strlen(found->text) : 1);
            for (const char *end = text + (found != NULL ? strlen(found->name) : 1); text < end; text++)
                lines_taken += *text == '\n';
        }

        LineOrigin part = origin;
        part.is_generated |= *string_next_line(text_string(&line)) != '\0';
        glsl_append_lines(replaced, text_string(&line), line.length, &part);
        origin.line += origin.is_generated ? 0 : lines_taken;
        text_free(&line);
    }
}

static Cursor move_to(Cursor cursor, const char *at)
{
    for (; cursor.at < at; cursor.at++)
        cursor.line += *cursor.at == '\n';
    return cursor;
}

static Step step_with_code(Cursor from, const char *end)
{
    size_t length = 0;

    return (Step){.start = move_to(from, end),
                  .has_code = glsl_next_token(from.at, &length) < end,
                  .stray = pasted_find(from.at, end)};
}

static void find_steps(Unit *unit, Arena *arena)
{
    Cursor cursor = {text_string(&unit->text.text), 0};
    ARRAY(size_t) branches = {0}; /* those that are open */

    unit->is_all_conditional = true;
    for (Directive line = directive_first(cursor.at); line.start != NULL; line = directive_next(line)) {
        Step step = step_with_code(cursor, line.start);

        cursor = step.end = move_to(step.start, line.end);
        step.directive = directive_joined(line, arena);
        step.is_include = directive_is_include(step.directive);
        step.include = directive_include(step.directive);
        arena_adopt(arena, step.include.name);
        step.first_branch = unit->steps.count;
        unit->names_stages |= *directive_pragma(step.directive, "stage") != '\0';
        unit->is_all_conditional &= !step.has_code || branches.count > 0;

        int change = directive_depth_change(step.directive);
        bool is_conditional = directive_is_conditional(step.directive);
        if (is_conditional && change <= 0 && branches.count > 0) {
            Step *before = &unit->steps.items[branches.items[--branches.count]];

            before->next_branch = unit->steps.count;
            step.first_branch = before->first_branch;
        }
        for (size_t i = 0; step.is_include && i < branches.count; i++)
            unit->steps.items[unit->steps.items[branches.items[i]].first_branch].holds_includes = true;
        if (is_conditional && change >= 0)
            ARRAY_PUSH(&branches, unit->steps.count);
        ARRAY_PUSH(&unit->steps, step);
    }
    ARRAY_PUSH(&unit->steps, step_with_code(cursor, cursor.at + strlen(cursor.at)));
    unit->is_all_conditional &= !unit->steps.items[unit->steps.count - 1].has_code;
    free(branches.items);
}

static ShaderText file_of(const Expander *expander, const Unit *unit)
{
    return expander->source->files.items[unit->file].shader;
}

static Unit *add_unit(Expander *expander, const char *text, LineOrigin origin)
{
    Unit *unit = arena_allocate(&expander->arena, 1, sizeof *unit);
    size_t first = 0; /* a prelude that is also included is two of the source's files */

    unit->file = origin.file;
    if (file_of(expander, unit).is_scenes && !origin.is_generated)
        append_replaced(expander, &unit->text, text, origin);
    else
        glsl_append_lines(&unit->text, text, strlen(text), &origin);
    find_steps(unit, &expander->arena);
    while (!string_equal(expander->source->files.items[first].shader.name, file_of(expander, unit).name))
        first++;
    unit->once_test =
        directive_first(arena_adopt(&expander->arena, string_printf("#ifndef EMBERBAKE_READ_%zu", first)));
    ARRAY_PUSH(&expander->units, unit);
    return unit;
}

/* The file that an #include names; NULL if there is none. */
static Unit *target_of(Expander *expander, const Unit *unit, Step *step)
{
    const StageRecipe *recipe = expander->recipe;
    ShaderText holder = file_of(expander, unit);
    const char *name = step->include.name;

    if (step->target != NULL || name == NULL || (step->include.is_slot && !holder.is_scenes))
        return step->target;

    const TextFile *file = holder.is_scenes ? shader_find_include(recipe->shader, holder.name, name) : NULL;
    if (holder.is_scenes && file == NULL)
        return NULL;

    name = file != NULL ? file->path : name;
    step->target = (Unit *)hash_map_get(&expander->units_by_file, hash_string(holder.is_scenes, name));
    if (step->target != NULL)
        return step->target;

    ShaderText text = file != NULL ? shader_set_users(recipe->set, file) : shader_set_built_in(recipe->set, name);
    if (text.text == NULL)
        return NULL;
    name = arena_string(&expander->source->arena, name);
    text.name = arena_string(&expander->source->arena, text.name);
    step->target =
        add_unit(expander, text.text, glsl_add_file(expander->source, (SourceFile){text, FILE_INCLUDED, name}));
    hash_map_add(&expander->units_by_file, hash_string(holder.is_scenes, name), step->target);
    return step->target;
}

/* Appending to the source. */

static LineOrigin origin_at(const Unit *unit, Cursor cursor)
{
    return unit->text.lines.items[cursor.line];
}

/* Appends the unit's text from the cursor up to `end`, and moves the cursor there. */
static void append_until(const Expander *expander, const Unit *unit, Cursor *cursor, const char *end)
{
    while (cursor->at < end) {
        const char *line_end = string_next_line(cursor->at) < end ? string_next_line(cursor->at) : end;
        LineOrigin origin = origin_at(unit, *cursor);

        glsl_append_lines(expander->source, cursor->at, (size_t)(line_end - cursor->at), &origin);
        *cursor = move_to(*cursor, line_end);
    }
}

/* For lines that the expander writes itself. */
static void append_directives(const Expander *expander, const char *lines, LineOrigin origin)
{
    origin.is_generated = true;
    glsl_append_lines(expander->source, lines, strlen(lines), &origin);
    conditions_follow_text(expander->conditions, lines);
}

/* A fault counts only in text that is compiled. Where only the driver can tell that, it becomes an #error. */
static bool fail_if_reached(Expander *expander, const Unit *unit, Cursor cursor, char *message)
{
    LineOrigin origin = origin_at(unit, cursor);
    Certainty reach = conditions_reach(expander->conditions);
    int column = 1;

    arena_adopt(&expander->arena, message);
    if (reach == PERHAPS)
        append_directives(expander, arena_adopt(&expander->arena, string_printf("#error %s", message)), origin);
    expander->additions++;
    for (const char *at = cursor.at; !origin.is_generated && at > unit->text.text.data && at[-1] != '\n'; at--)
        column += ((unsigned char)at[-1] & 0xc0) != 0x80;
    return reach != ALWAYS ||
           FAIL_AT(expander->error, shader_place(file_of(expander, unit), origin.line, column), "%s", message);
}

static bool refuse_stray(Expander *expander, const Unit *unit, Cursor cursor, const char *stray)
{
    const char *character = arena_adopt(&expander->arena, pasted_describe(stray));

    return fail_if_reached(expander, unit, move_to(cursor, stray), string_printf(NOT_GLSL, character));
}

static void mark_as_read(const Expander *expander, const Unit *unit, LineOrigin origin)
{
    char *line = string_printf("#define%s", unit->once_test.word + unit->once_test.word_length);

    append_directives(expander, line, origin);
    free(line);
}

static bool read_unit(Expander *expander, Unit *unit);

/* glslify's modules. Each has top-level names of its own, and exports one under the name that its user chooses. Macros
 * do the renaming, so that the text and its lines stay as they are. */

static const Renaming *renaming_of(const Scope *scope, const char *name)
{
    FOR_EACH (const Renaming, renaming, scope)
        if (string_equal(renaming->name, name))
            return renaming;
    return NULL;
}

/* `number` sets the module apart from every other. */
static Scope module_scope(const char *text, size_t number, Arena *arena)
{
    Declarations declared = declarations_find(text);
    Scope scope = {0};

    FOR_EACH (const Declaration, declaration, &declared)
        if ((declaration->kind == DECLARED_FUNCTION || declaration->kind == DECLARED_PLAIN) &&
            renaming_of(&scope, declaration->name) == NULL)
            ARRAY_PUSH(&scope, (Renaming){arena_string(arena, declaration->name),
                                          arena_adopt(arena, string_printf("%s_in%zu", declaration->name, number))});
    declarations_free(&declared);
    return scope;
}

/* What the module exports, as its scope has renamed it; NULL if it exports nothing. */
static const char *module_export(const char *text, const Scope *scope, Arena *arena)
{
    for (Directive line = directive_first(text); line.start != NULL; line = directive_next(line)) {
        const char *token = directive_glslify(line);
        size_t length = 0;

        if (token == NULL || !string_starts_with(token, "export") || directive_is_include(line))
            continue;
        for (int i = 0; i < 3; i++) /* `export`, the bracket and the name */
            token = glsl_next_token(token + length, &length);

        const char *name = arena_adopt(arena, string_trimmed(token, length));
        return renaming_of(scope, name) != NULL ? renaming_of(scope, name)->renamed : name;
    }
    return NULL;
}

/* Ends the macros of the scope in force, and starts another's. */
static void change_scope(Expander *expander, Scope scope, LineOrigin origin)
{
    Text lines = {0};

    FOR_EACH (const Renaming, renaming, &expander->scope)
        text_printf(&lines, "#undef %s\n", renaming->name);
    FOR_EACH (const Renaming, renaming, &scope)
        text_printf(&lines, "#undef %s\n#define %s %s\n", renaming->name, renaming->name, renaming->renamed);
    append_directives(expander, text_string(&lines), origin);
    expander->scope = scope;
    text_free(&lines);
}

/* A module is compiled once, however many files require it. */
static bool require_module(Expander *expander, Unit *module, Include include, LineOrigin origin)
{
    Arena *arena = &expander->arena;
    const char *text = file_of(expander, module).text;
    const char *exported = module->exported;
    Scope outer = expander->scope;
    Scope inner = {0};
    size_t length = 0;
    const char *alias = glsl_next_token(include.alias, &length);
    bool ok = true;

    if (exported == NULL) {
        change_scope(expander, module_scope(text, ++expander->modules, arena), origin);
        ok = read_unit(expander, module);
        inner = expander->scope;
        exported = module_export(text, &inner, arena);
        module->exported = conditions_reach(expander->conditions) == ALWAYS ? exported : NULL;
    } else {
        change_scope(expander, inner, origin);
    }
    if (exported != NULL)
        ARRAY_PUSH(&outer, (Renaming){arena_adopt(arena, string_trimmed(alias, length)), exported});
    change_scope(expander, outer, origin);
    free(inner.items);
    return ok;
}

/* Following an #include. */

/* Bundlers let the scene's files include one another in a circle with no guards. So a file is read within itself only
 * if it then takes another branch, as a template does that includes itself once for each type. */
static bool is_circular(const Expander *expander, const Unit *unit)
{
    if (unit->open == 0 || !file_of(expander, unit).is_scenes)
        return false;
    if (!unit->is_all_conditional || unit->outermost == NULL || unit->outermost_held == PERHAPS)
        return true;
    return conditions_test(expander->conditions, unit->outermost->directive) !=
           (unit->outermost_held == ALWAYS ? NEVER : ALWAYS);
}

/* Where only the driver knows whether the file's `#pragma once` was met, a guard goes round it. */
static bool include_file(Expander *expander, Unit *unit, LineOrigin origin)
{
    const Shader *shader = expander->recipe->shader;
    ShaderText file = file_of(expander, unit);

    if (conditions_reach(expander->conditions) == NEVER)
        return (unit->was_read && !file.is_stock) || read_unit(expander, unit);
    if (unit->idle_state == conditions_state(expander->conditions) || is_circular(expander, unit))
        return true;

    Certainty is_new = conditions_test(expander->conditions, unit->once_test);
    if (is_new == NEVER)
        return true;
    if (is_new == PERHAPS)
        append_directives(expander, unit->once_test.start, origin);
    if (file.is_scenes && shader->engine != NULL && shader->engine->includes_once)
        mark_as_read(expander, unit, origin);

    bool ok = read_unit(expander, unit);
    if (is_new == PERHAPS)
        append_directives(expander, "\n#endif", origin);
    return ok;
}

/* What stands for a name that is no file: a slot's text, or one of the dialect's; or NULL. */
static const char *text_for(const Expander *expander, const Unit *unit, Include include)
{
    const StageRecipe *recipe = expander->recipe;

    if (file_of(expander, unit).is_scenes) {
        const Dialect *dialect = recipe->shader->engine;
        const Binding *chunk = dialect != NULL ? bindings_find(dialect->includes, include.name) : NULL;

        return chunk != NULL ? chunk->text : NULL;
    }
    FOR_EACH (const IncludeSlot, slot, &recipe->slots)
        if (include.is_slot && string_equal(slot->name, include.name))
            return slot->text;
    return NULL;
}

static char *describe_missing(bool is_scenes, Include include)
{
    if (include.name == NULL)
        return string_copy("an #include needs a name; write #include \"FILE\"");
    if (is_scenes)
        return string_printf(INCLUDE_NOT_FOUND, include.name);
    return include.is_slot
               ? string_printf("this shader has no slot <%s>; put a file's name in double quotes", include.name)
               : string_printf("'%s' is neither built in nor in the folder of shaders; write its path from that folder",
                               include.name);
}

static bool is_too_long(const GlslSource *source)
{
    return source->text.length >= (size_t)MOST_MEGABYTES * MEGABYTE;
}

static bool follow(Expander *expander, const Unit *unit, Step *step)
{
    LineOrigin origin = origin_at(unit, step->start);
    Unit *target = target_of(expander, unit, step);
    const char *text = target == NULL && step->include.name != NULL ? text_for(expander, unit, step->include) : NULL;

    if (target == NULL && (expander->is_in_other_stage || (text == NULL && step->include.is_optional)))
        return true;
    if (target == NULL && text == NULL)
        return fail_if_reached(expander, unit, step->start,
                               describe_missing(file_of(expander, unit).is_scenes, step->include));
    if (expander->depth == DEEPEST_INCLUDE || is_too_long(expander->source) || expander->steps > MOST_STEPS)
        return FAIL_AT(expander->error, shader_place(file_of(expander, unit), origin.line, 1),
                       "including '%s' goes past the limit of %d files deep and %d MB; check for a file that "
                       "includes itself, or that has no guard",
                       step->include.name, DEEPEST_INCLUDE, MOST_MEGABYTES);
    origin.is_generated = true;
    if (target == NULL)
        return read_unit(expander, add_unit(expander, text, origin));
    if (expander->is_in_other_stage)
        return (target->was_read && !target->names_stages) || target->open > 0 || read_unit(expander, target);
    if (step->include.alias != NULL && target->open == 0 && file_of(expander, target).is_scenes)
        return require_module(expander, target, step->include, origin);
    return include_file(expander, target, origin);
}

/* Reading a unit, step by step. */

/* Some compilers want #include switched on. Here it always is, and the driver knows nothing of it. */
static bool asks_for_includes(Directive line)
{
    const char *name = line.word + line.word_length + strspn(line.word + line.word_length, " \t");

    return directive_is(line, "extension") && (string_starts_with(name, "GL_GOOGLE_include_directive") ||
                                               string_starts_with(name, "GL_ARB_shading_language_include"));
}

/* A #line is hidden too, since the driver's line numbers after it would not lead back to the files. */
static bool is_hidden_from_driver(const Unit *unit, const Step *step)
{
    return step->is_include || directive_is_pragma_once(step->directive) || asks_for_includes(step->directive) ||
           (directive_is(step->directive, "line") && strstr(unit->text.text.data, "__LINE__") == NULL);
}

/* One pass through a unit. */
typedef struct {
    Unit *unit;
    Cursor cursor;  /* how far its text has been appended or dropped */
    bool is_whole;  /* what the compiler skips is kept too */
    bool is_repeat; /* it is not whole, and not the first */
    int depth;      /* in its own #if lines */
} Reading;

static bool drops_text(const Expander *expander, const Reading *reading)
{
    return expander->is_in_other_stage || (!reading->is_whole && conditions_reach(expander->conditions) == NEVER);
}

static bool is_stage_pragma(const Expander *expander, Directive directive)
{
    return expander->source->language == LANGUAGE_VULKAN && *directive_pragma(directive, "stage") != '\0';
}

/* RetroArch keeps two stages in one file. It parts them by plain lines, before any #if is looked at, so the other
 * stage's directives count for nothing. Only its includes are followed, since one may hold the next `#pragma stage`. */
static bool part_stages(Expander *expander, Reading *reading, Step *step)
{
    static const char *const names[STAGE_COUNT] = {"vertex", "geometry", "fragment"};

    append_until(expander, reading->unit, &reading->cursor, step->start.at);
    reading->cursor = step->end;
    expander->additions++;
    if (is_stage_pragma(expander, step->directive))
        expander->is_in_other_stage =
            !string_starts_with(directive_pragma(step->directive, "stage"), names[expander->recipe->stage]);
    return !step->is_include || follow(expander, reading->unit, step);
}

static bool take_code(Expander *expander, Reading *reading, const Step *step)
{
    if (drops_text(expander, reading)) {
        reading->cursor = step->start;
        return true;
    }
    if (reading->is_repeat && !step->has_code) { /* such as a licence */
        append_until(expander, reading->unit, &reading->cursor,
                     step > reading->unit->steps.items ? step[-1].end.at : reading->cursor.at);
        reading->cursor = step->start;
        return true;
    }
    expander->additions += step->has_code;
    if (step->stray == NULL)
        return true;

    Cursor start = reading->cursor;
    append_until(expander, reading->unit, &reading->cursor, step->stray);
    return refuse_stray(expander, reading->unit, start, step->stray);
}

static bool take_directive(Expander *expander, Reading *reading, Step *step)
{
    Unit *unit = reading->unit;
    Directive directive = step->directive;

    if (expander->is_in_other_stage || is_stage_pragma(expander, directive))
        return part_stages(expander, reading, step);
    if (is_hidden_from_driver(unit, step)) {
        append_until(expander, unit, &reading->cursor, step->start.at);
        reading->cursor = step->end;
        if (directive_is_pragma_once(directive) && conditions_reach(expander->conditions) != NEVER)
            mark_as_read(expander, unit, origin_at(unit, step->start));
        return !step->is_include || drops_text(expander, reading) || follow(expander, unit, step);
    }

    const char *stray = directive_depth_change(directive) > 0 ? pasted_find(step->start.at, step->end.at) : NULL;
    if (stray != NULL && conditions_reach(expander->conditions) == ALWAYS)
        return refuse_stray(expander, unit, step->start, stray);
    if (reading->depth == 0 && directive_depth_change(directive) > 0) {
        unit->outermost = step;
        unit->outermost_held = conditions_test(expander->conditions, directive);
    }
    reading->depth += directive_depth_change(directive);
    unit->outermost = reading->depth > 0 ? unit->outermost : NULL;

    bool is_reached =
        conditions_follow(expander->conditions, directive, unit->steps.items[step->first_branch].holds_includes);
    expander->additions += is_reached && !directive_is_conditional(directive) && !directive_is(directive, "define") &&
                           !directive_is(directive, "undef");
    if (drops_text(expander, reading) && is_reached)
        append_until(expander, unit, &reading->cursor, step->end.at);
    else if (drops_text(expander, reading))
        reading->cursor = step->end;
    return true;
}

/* A built-in file is kept whole, since the shortcuts compile that text as another version. Any other file that adds
 * nothing when it is read again, as one with a guard does, leaves no trace. */
static bool read_unit(Expander *expander, Unit *unit)
{
    GlslSource *source = expander->source;
    const GlslSource before = *source;
    const Unit outer = *unit;
    ShaderText file = file_of(expander, unit);
    Reading reading = {.unit = unit,
                       .cursor = {text_string(&unit->text.text), 0},
                       .is_whole = !file.is_scenes && (file.is_stock || !unit->was_read),
                       .is_repeat = unit->was_read && !file.is_stock};
    uint64_t state = conditions_state(expander->conditions);
    size_t additions = expander->additions - expander->is_in_other_stage; /* such a reading proves nothing */
    Step *last = &unit->steps.items[unit->steps.count - 1];
    bool ok = true;

    unit->was_read = true;
    unit->open++;
    unit->outermost = NULL;
    expander->depth++;
    for (Step *step = unit->steps.items; ok && step < last; expander->steps++) {
        ok = take_code(expander, &reading, step) && take_directive(expander, &reading, step);

        bool skips = drops_text(expander, &reading) && !expander->is_in_other_stage && !unit->names_stages;
        step = skips && step->next_branch > 0 ? &unit->steps.items[step->next_branch] : step + 1;
    }
    ok = ok && take_code(expander, &reading, last);
    append_until(expander, unit, &reading.cursor, last->start.at);
    expander->depth--;
    unit->open--;
    unit->outermost = outer.outermost;
    unit->outermost_held = outer.outermost_held;

    if (reading.is_repeat && reading.depth == 0 && additions == expander->additions &&
        state == conditions_state(expander->conditions)) {
        source->text.length = before.text.length;
        text_append(&source->text, "");
        source->lines.count = before.lines.count;
        unit->idle_state = state;
    }
    return ok;
}

Expander *expander_create(GlslSource *source, const StageRecipe *recipe, Error *error)
{
    Expander *expander = memory_allocate(1, sizeof *expander);
    bool is_built_in = glsl_is_built_in(source);
    bool is_glsl = !is_built_in && (source->language == LANGUAGE_GLSL || source->language == LANGUAGE_VULKAN);

    *expander = (Expander){.source = source,
                           .recipe = recipe,
                           .error = error,
                           .conditions = conditions_create(is_glsl ? source->version : (GlslVersion){0})};
    if (!is_built_in && source->language == LANGUAGE_AUTO)
        conditions_doubt_undefined(expander->conditions);
    if (source->language == LANGUAGE_VULKAN)
        conditions_follow_text(expander->conditions, "#define VULKAN 100");
    conditions_follow_text(expander->conditions, text_string(&source->text));
    if (!is_built_in && recipe->shader->engine != NULL) {
        char *prelude = dialect_prelude(recipe->shader, recipe->stage, "", &(Declarations){0});

        conditions_follow_text(expander->conditions, prelude);
        free(prelude);
    }
    return expander;
}

bool expander_append(Expander *expander, const char *text, LineOrigin origin)
{
    return read_unit(expander, add_unit(expander, text, origin));
}

/* A macro may hold any character, as long as nothing uses it. */
static bool check_macros(Expander *expander)
{
    const GlslSource *source = expander->source;
    const char *text = text_string(&source->text);

    for (Directive line = directive_first(text); line.start != NULL; line = directive_next(line)) {
        const char *stray = directive_is(line, "define") ? pasted_find(line.start, line.end) : NULL;
        size_t length = 0;
        const char *name = stray != NULL ? glsl_next_token(line.word + line.word_length, &length) : NULL;

        if (stray != NULL && glsl_find_name(line.end, name, length) != NULL)
            return FAIL_AT(expander->error, glsl_place_of(source, stray), NOT_GLSL,
                           (const char *)arena_adopt(&expander->arena, pasted_describe(stray)));
    }
    return true;
}

bool expander_finish(Expander *expander, bool ok)
{
    GlslSource *source = expander->source;

    /* A manifest lists the files of every branch. */
    for (size_t i = 0; i < expander->units.count; i++)
        FOR_EACH (Step, step, &expander->units.items[i]->steps)
            target_of(expander, expander->units.items[i], step);
    if (ok && is_too_long(source))
        ok = FAIL_AT(expander->error, shader_place(source->files.items[0].shader, 0, 0),
                     "with its includes and replacements the shader is past the limit of %d MB; shorten it",
                     MOST_MEGABYTES);
    ok = ok && check_macros(expander);

    for (size_t i = 0; i < expander->units.count; i++) {
        glsl_source_free(&expander->units.items[i]->text);
        free(expander->units.items[i]->steps.items);
    }
    conditions_destroy(expander->conditions);
    hash_map_free(&expander->units_by_file);
    free(expander->units.items);
    free(expander->scope.items);
    arena_free(&expander->arena);
    free(expander);
    return ok;
}
