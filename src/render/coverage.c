#include "render/coverage.h"

#include "render/programs.h"

#include <string.h>

void coverage_start(Device *device)
{
    device_programs(device)->noting = true;
}

static bool is_condition(const char *line)
{
    line += strspn(line, " \t");
    if (*line != '#')
        return false;
    line += 1 + strspn(line + 1, " \t");
    return string_starts_with(line, "if") || string_starts_with(line, "el") || string_starts_with(line, "endif");
}

/* The driver's own preprocessor decides: an #error goes after each condition, and the log says which were reached. */
static char *find_live_lines(Stage stage)
{
    Text probed = {0};
    Text live = {0};
    size_t regions = 0;

    for (const char *line = stage.shader.text; *line != '\0'; line = string_next_line(line)) {
        text_printf(&probed, "%.*s\n", (int)strcspn(line, "\n"), line);
        if (is_condition(line))
            text_printf(&probed, "#error reached_%zu_\n", ++regions);
    }
    text_append(&probed, "#error reached_end\n");

    char *log = stage_compile_log((Stage){{stage.shader.name, probed.data}, .defines = stage.defines});
    bool is_live = true;
    regions = 0;
    for (const char *line = stage.shader.text; *line != '\0'; line = string_next_line(line)) {
        if (is_condition(line)) {
            char *mark = string_printf("reached_%zu_", ++regions);

            is_live =
                strstr(log, mark) != NULL || strstr(log, "reached_end") == NULL; /* a driver may stop at the first */
            free(mark);
        }
        text_append(&live, is_live ? "1" : "0");
    }
    free(log);
    text_free(&probed);
    return text_release(&live);
}

void coverage_finish(Device *device, void (*visit)(void *context, ShaderText shader, const char *live), void *context)
{
    Programs *programs = device_programs(device);

    for (size_t i = 0; i < programs->noted.count; i++) {
        char *live = find_live_lines(programs->noted.items[i]);

        visit(context, programs->noted.items[i].shader, live);
        free(live);
    }
    programs->noting = false;
    programs->noted.count = 0;
    arena_free(&programs->notes);
}
