#include "glsl/source.h"

#include "base/directives.h"
#include "base/glsl.h"

#include <string.h>

void glsl_append_lines(GlslSource *source, const char *text, size_t length, LineOrigin *origin)
{
    for (const char *end = text + length; text < end;) {
        const char *line_feed = memchr(text, '\n', (size_t)(end - text));
        const char *line_end = line_feed != NULL ? line_feed : end;

        text_append_bytes(&source->text, text, (size_t)(line_end - text));
        text_append(&source->text, "\n");
        ARRAY_PUSH(&source->lines, *origin);
        origin->line += line_feed != NULL && !origin->is_generated;
        text = line_end + (line_feed != NULL);
    }
}

size_t glsl_insert_lines(GlslSource *source, size_t offset, const char *text, LineOrigin origin)
{
    const char *old = text_string(&source->text);
    size_t before = (size_t)place_in_text("", old, old + offset).line - 1;
    GlslSource joined = {0};

    text_append_bytes(&joined.text, old, offset);
    for (size_t i = 0; i < before; i++)
        ARRAY_PUSH(&joined.lines, source->lines.items[i]);
    glsl_append_lines(&joined, text, strlen(text), &origin);

    size_t end = joined.text.length;
    text_append(&joined.text, old + offset);
    for (size_t i = before; i < source->lines.count; i++)
        ARRAY_PUSH(&joined.lines, source->lines.items[i]);
    text_free(&source->text);
    free(source->lines.items);
    source->text = joined.text;
    source->lines = joined.lines;
    return end;
}

LineOrigin glsl_add_file(GlslSource *source, SourceFile file)
{
    size_t index = 0;

    while (index < source->files.count && !(source->files.items[index].role == file.role &&
                                            string_equal(source->files.items[index].shader.name, file.shader.name)))
        index++;
    if (index == source->files.count)
        ARRAY_PUSH(&source->files, file);
    return (LineOrigin){.file = index, .line = 1};
}

size_t glsl_room_for_declarations(const char *text)
{
    size_t room = glsl_preamble_length(text);
    bool after_extension = false;
    int depth = 0;

    for (Directive line = directive_first(text); line.start != NULL; line = directive_next(line)) {
        depth += directive_depth_change(line);
        after_extension = after_extension || directive_is(line, "extension");
        if (after_extension && depth == 0) {
            room = (size_t)(string_next_line(line.end) - text);
            after_extension = false;
        }
    }
    return room;
}

void glsl_source_free(GlslSource *source)
{
    text_free(&source->text);
    text_free(&source->written);
    free(source->written_lines.items);
    free(source->files.items);
    free(source->lines.items);
    arena_free(&source->arena);
    *source = (GlslSource){0};
}

bool glsl_fills_by_rows(const GlslSource *source, const char *uniform)
{
    const char *dot = strrchr(uniform, '.');

    return source->by_rows != NULL && glsl_mentions(source->by_rows, dot != NULL ? dot + 1 : uniform);
}

bool glsl_is_built_in(const GlslSource *source)
{
    return source->files.items[0].role == FILE_MAIN && source->files.items[0].asked_as != NULL;
}

bool glsl_is_stock(const GlslSource *source)
{
    FOR_EACH (const SourceFile, file, &source->files)
        if (!file->shader.is_stock)
            return false;
    return true;
}

/* `#line` means different things in different versions of the language, so the lines are mapped here instead. */
Place glsl_place_of_line(const GlslSource *source, long line, int column)
{
    if (source->lines.count == 0)
        return shader_place(source->files.items[0].shader, 1, 1);

    LineOrigin origin = source->lines.items[(size_t)maths_clamp((double)line, 1, (double)source->lines.count) - 1];
    return shader_place(source->files.items[origin.file].shader, origin.line, origin.is_generated ? 1 : column);
}

Place glsl_place_of(const GlslSource *source, const char *at)
{
    Place within = place_in_text("", source->text.data, at);

    return glsl_place_of_line(source, within.line, within.column);
}

bool glsl_find_use(const GlslSource *source, const char *name, size_t length, Place *place)
{
    FOR_EACH (const SourceFile, file, &source->files) {
        const char *found = glsl_find_name(file->shader.text, name, length);

        if (found != NULL && place != NULL) {
            Place within = place_in_text(file->shader.name, file->shader.text, found);

            *place = shader_place(file->shader, within.line, within.column);
        }
        if (found != NULL)
            return true;
    }
    return false;
}
