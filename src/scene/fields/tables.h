/* The field tables. SCENE_TABLE leads to all the others. */
#pragma once

#include "scene/fields/field.h"
#include "scene/model/scene.h"

extern const Table SCENE_TABLE, LIT_TABLE, GLOW_TABLE, FEEDS_TABLE, EMITTER_TABLE;
extern const Table FORCE_TABLE, PATH_TABLE, COLLIDER_TABLE, DEATH_TABLE;
extern const Table SPRITE_TABLE, BLEND_TABLE, FLICKER_TABLE, TRAIL_TABLE, FACING_TABLE;
extern const Table DISSOLVE_TABLE, MESH_TABLE, BEAM_TABLE;
extern const Table SHADER_TABLE, EXTRA_TEXTURE_TABLE, PASS_TABLE, BUFFER_TABLE;

/* The types of a shader's keys. The first four hold Bindings. */
extern const FieldType TYPE_ATTRIBUTES, TYPE_UNIFORMS, TYPE_DEFINES, TYPE_TEXTS, TYPE_STRINGS;

/* Appends a record as YAML, one key a line. */
void record_write(const FieldWriter *writer, const Table *table, const void *record);

/* Appends a record on one line. */
void record_write_inline(const FieldWriter *writer, const Table *table, const void *record);

typedef void KeyVisitor(void *context, const char *key, const char *value);

/* Calls `visit` with each key that the writer would write, and with its value as text. The writer needs no text. */
void record_each_key(const FieldWriter *writer, const Table *table, const void *record, KeyVisitor *visit,
                     void *context);

/* Whether the record gives this key, and DEFAULTS_LEFT_OUT leaves it out. */
bool record_gives_default(const Field *field, const void *record);

/* A collider's form and colour, without how particles respond to it. */
void collider_write_look(const Collider *collider, const FieldWriter *writer);

/* "shader", "blur" and so on. */
const char *pass_type_name(const Pass *pass);

/* All of them but "shader", and then NULL. */
const char *const *pass_built_in_types(void);

/* One of the numbers of a built-in type, by its key. */
double pass_number(const Pass *pass, const char *key);

/* The reference page, as Markdown, and the JSON Schema for editors. */
void tables_write_reference(Text *text);
void tables_write_schema(Text *text);
