/* glslify's modules. Each has top-level names of its own, and exports one under the name that its user chooses. Macros
 * do the renaming, so that the text and its lines stay as they are. */
#pragma once

#include "base/text.h"

typedef struct {
    const char *name, *renamed;
} Renaming;

/* The names in force in one file. Zero is the main file's. */
typedef ARRAY(Renaming) Scope;

/* The scope of a module's text. `number` sets it apart from every other. */
Scope module_scope(const char *text, size_t number, Arena *arena);

/* What the module exports, as its scope has renamed it; NULL if it exports nothing. */
const char *module_export(const char *text, const Scope *scope, Arena *arena);

/* The lines that end one scope's macros and start another's. */
char *module_change_scope(const Scope *from, const Scope *to);
