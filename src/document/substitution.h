/* Puts parameters' values where a document says `$name`. Call these in the order in which they stand here. */
#pragma once

#include "document/formula.h"
#include "document/parameters.h"

typedef struct Substitution Substitution;

/* New nodes go into `arena`, and every failure into `error`. `find` knows the names that a formula may hold. */
Substitution *substitution_create(Arena *arena, VariableFinder *find, Error *error);

/* `params` is the value of that key. If it is NULL, nothing is ever replaced. */
bool substitution_declare(Substitution *substitution, Node *params);

/* For a change whose path starts with `params`. */
bool substitution_change(Substitution *substitution, const Change *change);

/* Works out each parameter's value, which may use the others'. */
bool substitution_settle(Substitution *substitution);

/* Fills in a node and all within it. A name that was not declared stays as it is. */
bool substitution_apply(Substitution *substitution, Node *node);

/* Once the scene has been read: warns of unused parameters and of likely slips. A use in `variants` counts. */
Parameters substitution_finish(Substitution *substitution, const Node *variants, StringList *warnings);

/* Or once it has been refused: says so in the error, if a parameter or an undeclared name is the cause. */
void substitution_explain_failure(const Substitution *substitution);

void substitution_destroy(Substitution *substitution);
