/* The syntax of arithmetic, as in `1 - life_fraction` or `corner.xy * size`. The caller says what the names mean. */
#pragma once

#include "base/memory.h"

/* What a name stands for. */
typedef struct {
    const void *meaning; /* the caller's own; NULL if the name is unknown */
    size_t numbers;      /* in its value */
} Variable;

typedef Variable VariableFinder(const char *name);

typedef enum { FORMULA_NUMBER, FORMULA_VARIABLE, FORMULA_OPERATION } FormulaKind;

/* As in GLSL, it works on each number of a vector, and one number goes with them all. */
typedef struct Formula Formula;
struct Formula {
    FormulaKind kind;
    size_t numbers;   /* in its value */
    const char *text; /* as written; NULL in its parts */

    double number;
    const void *meaning; /* of a variable */
    const char *swizzle; /* letters that pick from a variable, or NULL for all of it */
    char operation;      /* + - * / or, in a binding, % */
    const Formula *left, *right;
};

/* A parse sets just one of these. */
typedef struct {
    const Formula *formula;
    const char *unknown_name;
    const char *mistake; /* any other, as the end of a message */
} ParsedFormula;

/* `text` must outlive the formula. */
ParsedFormula formula_parse(Arena *arena, const char *text, VariableFinder *find);

/* Which number of a vector a swizzle's letter picks. */
size_t swizzle_index(char letter);
