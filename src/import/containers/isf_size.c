#include "import/containers/isf_size.h"

#include "scene/limits.h"

#include <ctype.h>
#include <string.h>

enum { LONGEST_EQUATION = 400 }; /* which also bounds how deep it goes */

typedef struct {
    const SceneText *scene;
    const char *next;
    const char *mistake; /* the first; or NULL */
} Evaluator;

static const struct {
    const char *name;
    double (*of_one)(double);
    double (*of_two)(double, double);
} FUNCTIONS[] = {
    {"floor", floor, NULL}, {"ceil", ceil, NULL}, {"round", round, NULL}, {"abs", fabs, NULL}, {"sqrt", sqrt, NULL},
    {"min", NULL, fmin},    {"max", NULL, fmax},  {"pow", NULL, pow},     {"mod", NULL, fmod},
};

static double fail(Evaluator *evaluator, const char *mistake)
{
    evaluator->mistake = evaluator->mistake != NULL ? evaluator->mistake : mistake;
    evaluator->next = "";
    return 0;
}

static bool take(Evaluator *evaluator, char sign)
{
    evaluator->next += strspn(evaluator->next, " \t");
    if (*evaluator->next != sign)
        return false;
    evaluator->next++;
    return true;
}

static double sum(Evaluator *evaluator);

static double variable(Evaluator *evaluator, const char *name)
{
    const Extent frame = evaluator->scene->outline->size;
    const Node *value = scene_text_value(evaluator->scene, name);
    double number = value != NULL && string_equal(value->text, "true");

    if (string_equal(name, "WIDTH") || string_equal(name, "HEIGHT"))
        return name[0] == 'W' ? frame.width : frame.height;
    if (value == NULL || !(number > 0 || string_equal(value->text, "false") || string_to_number(value->text, &number)))
        return fail(evaluator, "after a $, write WIDTH, HEIGHT or an input that is one number");
    return number;
}

static double call(Evaluator *evaluator, const char *name)
{
    for (size_t i = 0; i < COUNT_OF(FUNCTIONS); i++) {
        if (!string_equal(FUNCTIONS[i].name, name) || !take(evaluator, '('))
            continue;

        double value = sum(evaluator);
        if (FUNCTIONS[i].of_one != NULL)
            value = FUNCTIONS[i].of_one(value);
        while (FUNCTIONS[i].of_two != NULL && take(evaluator, ','))
            value = FUNCTIONS[i].of_two(value, sum(evaluator));
        return take(evaluator, ')') ? value : fail(evaluator, "a function's bracket is not closed");
    }
    return fail(evaluator, "the functions are floor, ceil, round, abs, sqrt, min, max, pow and mod, and a variable "
                           "starts with $");
}

static double factor(Evaluator *evaluator)
{
    if (take(evaluator, '-'))
        return -factor(evaluator);
    if (take(evaluator, '(')) {
        double value = sum(evaluator);

        return take(evaluator, ')') ? value : fail(evaluator, "a bracket is not closed");
    }

    bool is_variable = take(evaluator, '$');
    bool is_name = is_variable || isalpha((unsigned char)*evaluator->next);
    size_t length = is_name ? parameter_name_length(evaluator->next) : strspn(evaluator->next, "0123456789.");
    char *word = string_trimmed(evaluator->next, length);
    double value = 0;

    evaluator->next += length;
    if (is_name)
        value = is_variable ? variable(evaluator, word) : call(evaluator, word);
    else if (!string_to_number(word, &value))
        fail(evaluator, "a number is missing");
    free(word);
    return value;
}

static double product(Evaluator *evaluator)
{
    for (double value = factor(evaluator);;) {
        if (take(evaluator, '*'))
            value *= factor(evaluator);
        else if (take(evaluator, '/'))
            value /= factor(evaluator);
        else
            return value;
    }
}

static double sum(Evaluator *evaluator)
{
    for (double value = product(evaluator);;) {
        if (take(evaluator, '+'))
            value += product(evaluator);
        else if (take(evaluator, '-'))
            value -= product(evaluator);
        else
            return value;
    }
}

bool isf_size_of(const SceneText *scene, const Node *equation, int *side, Error *error)
{
    Evaluator evaluator = {scene, equation->text, NULL};
    double value = strlen(equation->text) <= LONGEST_EQUATION ? sum(&evaluator)
                                                              : fail(&evaluator, "keep it within 400 characters");

    if (*evaluator.next != '\0')
        fail(&evaluator, "join its parts with + - * / and brackets");
    if (evaluator.mistake != NULL)
        return FAIL_AT(error, equation->place, "'%s' cannot be '%.80s'; %s", equation->key, equation->text,
                       evaluator.mistake);
    if (isnan(value) || value >= LIMIT_CANVAS_SIDE + 1)
        return FAIL_AT(error, equation->place, "'%s' comes to %g; keep it within %d pixels", equation->key, value,
                       LIMIT_CANVAS_SIDE);
    *side = (int)maths_max(value, 1);
    return true;
}
