#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void error_set(Error *error, ErrorKind kind, const char *format, ...)
{
    Error fresh = {.kind = kind}; /* the arguments may point into `error` */
    char cause_format[sizeof fresh.message];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(fresh.message, sizeof fresh.message, format, arguments);
    va_end(arguments);

    snprintf(cause_format, sizeof cause_format, "%.*s", (int)strcspn(format, ";"), format);
    va_start(arguments, format);
    fresh.cause_length = vsnprintf(NULL, 0, cause_format, arguments);
    va_end(arguments);
    *error = fresh;
}

void error_append(Error *error, const char *format, ...)
{
    size_t length = strlen(error->message);
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(error->message + length, sizeof error->message - length, format, arguments);
    va_end(arguments);
}

void error_locate(Error *error, Place place)
{
    Error worded;

    if (place.line > 0)
        error_set(&worded, error->kind, "%s:%d:%d: %s", place.file, place.line, place.column, error->message);
    else
        error_set(&worded, error->kind, "%s: %s", place.file, error->message);
    error->cause_length += (int)(strlen(worded.message) - strlen(error->message));
    memcpy(error->message, worded.message, sizeof error->message);
    snprintf(error->file, sizeof error->file, "%s", place.file);
    error->line = place.line;
    error->column = place.column;
}

bool error_blame(Error *error, const char *key)
{
    if (error->key[0] == '\0')
        snprintf(error->key, sizeof error->key, "%s", key);
    return false;
}
