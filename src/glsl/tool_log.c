#include "glsl/tool_log.h"

#include "base/printable.h"
#include "glsl/tools.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

enum { MOST_MESSAGES = 6 };

/* The line that a message names, as in "{in}:12:" or "{in}(12)"; or 0. `rest` is set to what follows the place. */
static long line_named(const char *message, const char **rest)
{
    const char *input = strstr(message, TOOL_INPUT);
    const char *number = input != NULL ? input + strlen(TOOL_INPUT) : "";

    if ((number[0] != ':' && number[0] != '(') || !isdigit((unsigned char)number[1]))
        return 0;
    *rest = number + strspn(number, "0123456789:(),");
    *rest += strspn(*rest, " ");
    return strtol(number + 1, NULL, 10);
}

/* glslang follows each error with lines that only count it. */
static bool says_nothing(const char *message)
{
    static const char *const fillers[] = {
        "WARNING:",   "compilation terminated", "No code generated", "SPIR-V is not generated", "HLSL parsing failed",
        "Link failed"};

    for (size_t i = 0; i < COUNT_OF(fillers); i++)
        if (strstr(message, fillers[i]) != NULL)
            return true;
    return message[0] == '\0' || string_equal(message, TOOL_INPUT);
}

/* glslang writes "'name' : undeclared identifier", and for HLSL "'name' : unknown variable". */
static void note_undeclared(ShaderFault *fault, const char *complaint)
{
    if (complaint[0] != '\'' ||
        (strstr(complaint, "' : undeclared identifier") == NULL && strstr(complaint, "' : unknown variable") == NULL &&
         strstr(complaint, "' : no matching overloaded function") == NULL))
        return;

    int length = (int)strcspn(complaint + 1, "'");
    snprintf(fault->undeclared, sizeof fault->undeclared, "%.*s", length, complaint + 1);
    if (length > 1 && (int)strspn(complaint + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_") == length)
        snprintf(fault->macros, sizeof fault->macros, "%s ", fault->undeclared);
}

/* A message that starts with its place is a complaint of its own. A translator that draws the faulty line has the place
 * further on, and all its lines are shown as they are. */
void tool_log_fail(const GlslSource *source, const char *tool, const char *log, bool is_of_text, Error *error)
{
    const char *rest = NULL;
    Place whole = shader_place(source->files.items[0].shader, 0, 0);
    long first = is_of_text ? line_named(log, &rest) : 0;
    bool has_begun = false;
    int count = 0;

    for (; *log != '\0' && count < MOST_MESSAGES; log = string_next_line(log)) {
        char *line = string_trimmed(log, strcspn(log, "\n"));
        const char *message = line + (string_starts_with(line, "ERROR: ") ? strlen("ERROR: ") : 0);
        long number = line_named(message, &rest);
        bool is_complaint = number > 0 && is_of_text && string_starts_with(message, TOOL_INPUT);
        Error later;

        if (!says_nothing(message) && !(has_begun && strstr(message, "Missing entry point") != NULL) &&
            (number == 0 || *rest != '\0')) {
            message = number > 0 ? rest : message;
            if (is_complaint)
                (void)FAIL_AT(has_begun ? &later : error, glsl_place_of_line(source, number, 1), "error: %s", message);
            else if (!has_begun)
                (void)FAIL_AT(error, first > 0 ? glsl_place_of_line(source, first, 1) : whole, "%s refuses it: %s",
                              tool, message);
            if (has_begun && (is_complaint || number > 0))
                error_append(error, MESSAGE_LINE_BREAK "%s", is_complaint ? later.message : message);
            else if (has_begun)
                error_append(error, MESSAGE_LINE_BREAK "%.*s", (int)strcspn(log, "\r\n"), log);
            else
                note_undeclared(&error->shader, message);
            has_begun = true;
            count++;
        }
        free(line);
    }
    if (!has_begun)
        (void)FAIL_AT(error, whole, "%s made nothing of it, and gives no reason", tool);
}
