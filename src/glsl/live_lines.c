#include "glsl/live_lines.h"

#include <string.h>

static bool is_condition(const char *line)
{
    line += strspn(line, " \t");
    if (*line != '#')
        return false;
    line += 1 + strspn(line + 1, " \t");
    return string_starts_with(line, "if") || string_starts_with(line, "el") || string_starts_with(line, "endif");
}

char *live_lines_probe(const GlslSource *source)
{
    Text probe = {0};
    size_t regions = 0;

    for (const char *line = text_string(&source->text); *line != '\0'; line = string_next_line(line)) {
        text_printf(&probe, "%.*s\n", (int)strcspn(line, "\n"), line);
        if (is_condition(line))
            text_printf(&probe, "#error reached_%zu_\n", ++regions);
    }
    text_append(&probe, "#error reached_end\n");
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
    const char *line = text_string(&source->text);
    const char *text = source->files.items[file].shader.text;
    size_t count = (size_t)place_in_text("", text, text + strlen(text)).line;
    char *live = memset(memory_allocate(count + 1, 1), LINE_SKIPPED, count);
    size_t regions = 0;
    bool is_live = true;

    FOR_EACH (const LineOrigin, origin, &source->lines) {
        if (is_condition(line))
            is_live = was_reached(log, ++regions);
        line = string_next_line(line);
        if (is_live && origin->file == file && !origin->is_generated)
            live[origin->line - 1] = LINE_COMPILED;
    }
    return live;
}
