#include "glsl/live_lines.h"

#include "base/directives.h"

#include <string.h>

/* The start of the line after the next #if, #elif, #else or #endif and the comments that follow it; or NULL. */
static const char *next_region(const char *text)
{
    Directive line = directive_first(text);

    while (line.start != NULL && !directive_is_conditional(line))
        line = directive_next(line);
    return line.start != NULL ? directive_next_line(line) : NULL;
}

char *live_lines_probe(const GlslSource *source)
{
    const char *text = glsl_is_translated(source) ? "" : text_string(&source->text);
    Text probe = {0};
    size_t regions = 0;

    for (const char *region = next_region(text); region != NULL; text = region, region = next_region(region))
        text_printf(&probe, "%.*s#error reached_%zu_\n", (int)(region - text), text, ++regions);
    text_printf(&probe, "%s#error reached_end\n", text);
    return text_release(&probe);
}

/* A driver that stops at the first #error tells nothing, so all lines then count as compiled. */
static bool was_reached(const char *log, size_t region)
{
    char *mark = string_printf("reached_%zu_", region);
    bool reached = strstr(log, mark) != NULL || strstr(log, "reached_end") == NULL;

    free(mark);
    return reached;
}

char *live_lines_of_file(const GlslSource *source, size_t file, const char *log)
{
    const char *line = glsl_is_translated(source) ? "" : text_string(&source->text);
    const char *region = next_region(line);
    const char *text = source->files.items[file].shader.text;
    size_t count = (size_t)place_in_text("", text, text + strlen(text)).line;
    char *live = memset(memory_allocate(count + 1, 1), LINE_SKIPPED, count);
    size_t regions = 0;
    bool is_live = true;

    FOR_EACH (const LineOrigin, origin, glsl_is_translated(source) ? &source->written_lines : &source->lines) {
        line = string_next_line(line);
        if (line == region) {
            is_live = was_reached(log, ++regions);
            region = next_region(region);
        }
        if (is_live && origin->file == file && !origin->is_generated)
            live[origin->line - 1] = LINE_COMPILED;
    }
    return live;
}
