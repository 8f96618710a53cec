#include "import/reading.h"

#include <stdarg.h>
#include <string.h>

void reading_warn(const Reading *reading, Place place, const char *format, ...)
{
    Text message = {0};
    va_list arguments;

    va_start(arguments, format);
    text_vprintf(&message, format, arguments);
    va_end(arguments);
    string_list_warn(&reading->import->warnings, place, "%s", text_string(&message));
    text_free(&message);
}

void reading_key(const Reading *reading, const char *key, const char *format, ...)
{
    Text *yaml = &reading->import->yaml;
    va_list arguments;

    text_printf(yaml, "    %s: ", key);
    va_start(arguments, format);
    text_vprintf(yaml, format, arguments);
    va_end(arguments);
    text_append(yaml, "\n");
}

bool reading_number(const Reading *reading, Place place, const char *field, const char *text, double *value)
{
    text = arena_adopt(&reading->import->arena, string_trimmed(text, strlen(text)));
    if (string_to_number(text, value) && fabs(*value) <= LIMIT_MAGNITUDE)
        return true;
    return FAIL_AT(reading->error, place, "'%s' cannot be '%.40s'; write a number%s", field, text,
                   strchr(text, ',') != NULL ? " with a decimal point and no comma" : ", finite and within a billion");
}

void reading_start_emitter(const Reading *reading, const char *name)
{
    text_append(&reading->import->yaml, "  - name: ");
    text_append_quoted(&reading->import->yaml, name);
    text_append(&reading->import->yaml, "\n    planar: true\n");
}

void reading_set_timing(const Reading *reading, bool endless, double settling_seconds, double cycle_seconds)
{
    const double longest = 60;
    const double shortest_show = 2;
    Import *import = reading->import;

    if (settling_seconds > longest)
        reading_warn(reading, (Place){.file = reading->path},
                     "its duration and life come to %g s, of which only the first %g are %s; set '%s' for more",
                     settling_seconds, longest, endless ? "warmed up" : "shown", endless ? "warmup" : "duration");
    settling_seconds = maths_min(settling_seconds, longest);

    if (reading->options->looping && cycle_seconds > 0) /* so that the join falls between two cycles */
        cycle_seconds *= ceil(shortest_show / cycle_seconds - 1e-6) * (1 - 1e-9);

    import->endless = endless;
    import->seconds = endless ? maths_clamp(cycle_seconds, shortest_show, longest) : settling_seconds;
    if (endless)
        text_printf(&import->yaml, "warmup: %g\n", ceil(settling_seconds * 10 - 1e-6) / 10);
}

void reading_use_8_bits(const Reading *reading)
{
    text_append(&reading->import->yaml, "precision: 8bit\ntest: {tolerance: 8}\n");
}
