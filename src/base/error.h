/* Failures travel up as values: a function that can fail fills an Error and returns false or NULL. */
#pragma once

#include <stdbool.h>

#define PRINTF_LIKE(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

typedef enum {
    ERROR_NONE,
    ERROR_INPUT,       /* the user's files or arguments */
    ERROR_ENVIRONMENT, /* the driver, the disk or another program */
    ERROR_INTERRUPTED,
} ErrorKind;

/* A position in a user's file. Lines and columns count from 1; line 0 means the file as a whole. */
typedef struct {
    const char *file;
    int line;
    int column;
} Place;

/* The mistakes that a caller may be able to mend by itself. */
typedef enum {
    REASON_OTHER,
    REASON_NOT_WHOLE, /* a fraction, where a whole number is needed */
    REASON_NO_MATCH,  /* a name that stands for nothing in the scene */
} ErrorReason;

/* Why a shader was refused, as far as a caller can act on it. Several may hold at once. */
typedef struct {
    bool cannot_feed;      /* it has an input of a kind that emberbake has no values for */
    bool lacks_precision;  /* it sets no default precision for floats */
    char macros[256];      /* the names in capitals that it uses and nothing defines, each followed by a space */
    bool tests_macros;     /* it is an #if that uses those */
    char undeclared[64];   /* the variable or function that its first error is for want of; or "" */
    bool computes_globals; /* it gives a global a first value that is no constant, as browsers allow and ES does not */
    bool is_in_vertex;     /* it is the vertex stage that does not compile */
} ShaderFault;

/* The message is for people. Whatever a program needs to know is in the other members. */
typedef struct {
    ErrorKind kind;
    ErrorReason reason;
    char message[2048]; /* starts with the place, if there is one */
    int cause_length;   /* of the part of the message that says what is wrong, before any advice */
    char file[512];     /* of that place, or "". It is a copy, so an error may outlive its scene or its process */
    int line, column;
    char key[64]; /* the key or the parameter whose value was refused, or "" */
    ShaderFault shader;
} Error;

void error_set(Error *error, ErrorKind kind, const char *format, ...) PRINTF_LIKE(3);

/* Adds to the end of the message. */
void error_append(Error *error, const char *format, ...) PRINTF_LIKE(2);

/* Sets the place, and puts "file:line:column: " before the message. */
void error_locate(Error *error, Place place);

/* Sets the key, unless the error has one already. It is false, to follow a failure: `read(...) || error_blame(...)`. */
bool error_blame(Error *error, const char *key);

/* Each sets the error and is false, for `return FAIL_INPUT(...)`. Messages read "what is wrong; what to do". */
#define FAIL_INPUT(error, ...) (error_set(error, ERROR_INPUT, __VA_ARGS__), false)
#define FAIL_ENVIRONMENT(error, ...) (error_set(error, ERROR_ENVIRONMENT, __VA_ARGS__), false)
#define FAIL_AT(error, place, ...) (error_set(error, ERROR_INPUT, __VA_ARGS__), error_locate(error, place), false)

/* The same as FAIL_AT, for a shader's input that emberbake cannot feed. */
#define FAIL_CANNOT_FEED(error, ...) ((void)FAIL_AT(error, __VA_ARGS__), (error)->shader.cannot_feed = true, false)
