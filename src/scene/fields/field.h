/* The field table's machinery. A Table describes one kind of YAML map and the struct that it fills; its rows drive
 * reading, validation, writing, hashing, the reference page and the JSON Schema. */
#pragma once

#include "document/expect.h"
#include "scene/limits.h"
#include "scene/model/values.h"

#include <stddef.h>

typedef struct Field Field;
typedef struct Assets Assets;

typedef struct {
    Arena *arena;
    Assets *assets;
    Error *error;
} FieldReader;

/* How a file that a key names is written. For hashing, moving a file must change nothing. */
typedef enum { FILES_BY_PATH, FILES_LEFT_OUT, FILES_BY_CONTENT } FileNaming;

/* Which keys are written: all, those that are FIELD_LOOK or lead to some, or those that are neither look nor note. */
typedef enum { PART_ALL, PART_LOOK, PART_MOTION } KeyPart;

/* What becomes of a key that the scene gives with its default value. Any code may go by whether a key is there, so
 * only the first choice is sure to describe the same picture. The second is for writing out an imported effect:
 * the importers spell out many defaults, and the user's own keys are the overrides. */
typedef enum { DEFAULTS_WRITTEN, DEFAULTS_OF_OVERRIDES, DEFAULTS_LEFT_OUT } DefaultKeys;

typedef struct {
    Text *text;
    KeyPart part;
    DefaultKeys defaults;
    FileNaming files;
    const char *old_folder, *new_folder; /* if they are given, paths are moved from the one to the other */
} FieldWriter;

typedef struct {
    const char *name;   /* in the reference page and under the schema's $defs */
    const char *help;   /* how it is written */
    const char *schema; /* JSON Schema */
    size_t size;        /* of the struct member; 0 for records */
    bool (*read)(const FieldReader *reader, const Field *field, const Node *node, void *value);
    void (*write)(const FieldWriter *writer, const Field *field, const void *value); /* on one line */
} FieldType;

/* Each struct that a Table describes starts with `const Node *source`: the map that it was read from, for messages,
 * or NULL if the key was absent and the struct holds defaults. A switch has `bool enabled` next. */
typedef struct {
    const char *name;
    const char *help;
    const Field *fields; /* ends with a NULL key; a first row "type" picks the rows whose `kinds` apply */
    size_t size;
    const char *shorthand;                             /* a lone value stands for {shorthand: value} */
    bool is_switch;                                    /* its presence turns something on; true stands for {} */
    bool is_root;                                      /* it is the top level of a file */
    bool (*finish)(const FieldReader *, void *record); /* rules between keys, and derived values */
} Table;

enum {
    FIELD_REQUIRED = 1 << 0,
    FIELD_ABOVE = 1 << 1,   /* the range leaves out its minimum */
    FIELD_NONZERO = 1 << 2, /* a vector that needs a direction */
    FIELD_CUBE = 1 << 3,    /* a vector where one number stands for all three */
    FIELD_LOOK = 1 << 4,    /* affects drawing only, apart from the cases in sim/cache.c */
    FIELD_NOTE = 1 << 5,    /* affects neither the simulation nor drawing */
    FIELD_UNREAD = 1 << 6,  /* an image that its record's `finish` reads, since other keys say how */
};

struct Field {
    const char *key;
    const FieldType *type;
    size_t offset;
    size_t size;
    const char *help;
    const char *initial; /* the default, as YAML; without one the member stays zero */
    const char *unit;
    double min, max; /* both 0: any number within LIMIT_MAGNITUDE. For a list, `max` bounds its length */
    unsigned flags;
    unsigned kinds;             /* KIND(type) of each type that has this key; 0 for all */
    const char *const *choices; /* of a TYPE_CHOICE, in the enum's order, ending with NULL */
    const Table *table;         /* of a TYPE_RECORD, TYPE_LIST or TYPE_NAMED */
};

/* Rows. After the type comes the help, then any members by name. */
#define FIELD_NAMED(name, Struct, member, value_type, ...)                                                             \
    {                                                                                                                  \
        .key = (name), .type = &(value_type), .offset = offsetof(Struct, member),                                      \
        .size = sizeof(((Struct *)NULL)->member), .help = __VA_ARGS__                                                  \
    }
#define FIELD(Struct, member, ...) FIELD_NAMED(#member, Struct, member, __VA_ARGS__)
#define KIND(type) (1U << (type))
#define AT_LEAST(least) .min = (least), .max = LIMIT_MAGNITUDE
#define BETWEEN(least, most) .min = (least), .max = (most)
#define CHOICES(...)                                                                                                   \
    .choices = (const char *const[])                                                                                   \
    {                                                                                                                  \
        __VA_ARGS__, NULL                                                                                              \
    }

extern const FieldType TYPE_BOOLEAN, TYPE_INTEGER, TYPE_NUMBER, TYPE_STRING, TYPE_CHOICE, TYPE_RATIO, TYPE_EXTENT;
extern const FieldType TYPE_VECTOR, TYPE_DIRECTION, TYPE_POINTS, TYPE_INTEGERS, TYPE_VARIED, TYPE_VARIED_VECTOR;
extern const FieldType TYPE_LIFE; /* a Varied, or the word "scene", which scene_finish works out */
extern const FieldType TYPE_COLOR, TYPE_COLOR_CHOICE;
extern const FieldType TYPE_EASING, TYPE_CURVE, TYPE_COLOR_CURVE, TYPE_NUMBER_TRACK, TYPE_VECTOR_TRACK;
extern const FieldType TYPE_IMAGE, TYPE_RECORD, TYPE_LIST;
extern const FieldType
    TYPE_NAMED; /* a LIST_OF records, written as a map from their names; a name is its source's key */

/* Any LIST_OF, as the machinery sees it. */
typedef struct {
    const void *items;
    size_t count;
} AnyList;

/* Fills a zeroed record from a map, or with defaults if `node` is NULL. */
bool record_read(const FieldReader *reader, const Table *table, const Node *node, void *record);

/* Fills a zeroed value with the row's default. */
bool field_read_initial(const FieldReader *reader, const Field *field, void *value);

/* Whether the row belongs to the record's type. */
bool field_applies(const Table *table, const Field *field, const void *record);

/* "0 to 1", "above 0" and the like; nothing for a row with no range. */
void field_describe_range(const Field *field, Text *text);

/* For FieldType readers. Each names the key in its message. */
bool field_fail_expected(const FieldReader *reader, const Field *field, const Node *node, const char *expected);
bool field_read_number(const FieldReader *reader, const Field *field, const Node *node, double *value);
bool field_read_any_number(const FieldReader *reader, const Field *field, const Node *node, double *value);
bool field_read_word(const FieldReader *reader, const Field *field, const Node *node, const char *const *words,
                     int *index);

/* For FieldType writers: a file, as the writer asks. `hash` is of its content, and is needed only for that. */
void field_write_file(const FieldWriter *writer, const char *path, uint64_t hash);

/* For FieldType writers: "[a, b, c]". */
void field_write_numbers(const FieldWriter *writer, const double *values, size_t count);
