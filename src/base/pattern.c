#include "base/pattern.h"

#include "base/file.h"
#include "base/path.h"

#include <fnmatch.h>
#include <string.h>

#define SPECIAL "*?[{\\"

enum { MOST_CHOICES = 256 };

typedef enum { MATCH_NONE, MATCH_FOLDER, MATCH_FILE } Match;

/* The first `wanted` that no backslash or inner brace hides, or NULL. */
static const char *find_plain(const char *text, const char *wanted)
{
    for (int depth = 0; *text != '\0'; text++) {
        if (depth == 0 && strchr(wanted, *text) != NULL)
            return text;
        depth += (*text == '{') - (*text == '}' && depth > 0);
        text += text[0] == '\\' && text[1] != '\0';
    }
    return NULL;
}

/* Appends a pattern with no braces for each choice. */
static void list_choices(const char *pattern, StringList *choices)
{
    const char *open = find_plain(pattern, "{");
    const char *close = open != NULL ? find_plain(open + 1, "}") : NULL;

    if (close == NULL)
        ARRAY_PUSH(choices, string_copy(pattern));
    for (const char *at = open; close != NULL && at < close && choices->count < MOST_CHOICES;) {
        const char *end = find_plain(at + 1, ",}");
        char *choice =
            string_printf("%.*s%.*s%s", (int)(open - pattern), pattern, (int)(end - at - 1), at + 1, close + 1);

        list_choices(choice, choices);
        free(choice);
        at = end;
    }
}

static const char *past_dots(const char *path)
{
    while (path[0] == '/' || (path[0] == '.' && (path[1] == '/' || path[1] == '\0')))
        path++;
    return path;
}

static Match match(const char *pattern, const char *path)
{
    pattern = past_dots(pattern);
    path = past_dots(path);
    if (*pattern == '\0' || *path == '\0')
        return *pattern != '\0' ? MATCH_NONE : *path != '\0' ? MATCH_FOLDER : MATCH_FILE;

    size_t length = strcspn(pattern, "/");
    const char *next = path + strcspn(path, "/");
    if (length == 2 && string_starts_with(pattern, "**")) {
        if (string_starts_with(past_dots(pattern + 2), "**/"))
            return match(pattern + 2, path);

        Match here = match(pattern + 2, path);
        return here != MATCH_NONE ? here : match(pattern, next);
    }

    char *part = string_printf("%.*s", (int)length, pattern);
    char *name = string_printf("%.*s", (int)(next - path), path);
    bool fits = string_equal(part, name) || fnmatch(part, name, 0) == 0;

    free(part);
    free(name);
    return fits ? match(pattern + length, next) : MATCH_NONE;
}

bool pattern_matches(const char *pattern, const char *path)
{
    StringList choices = {0};
    bool found = string_equal(pattern, path);

    if (!found)
        list_choices(pattern, &choices);
    for (size_t i = 0; !found && i < choices.count; i++)
        found = match(choices.items[i], path) != MATCH_NONE;
    string_list_free(&choices);
    return found;
}

/* The first parts of the pattern, as far as they stand for one path. */
static char *fixed_part(const char *pattern)
{
    const char *end = find_plain(pattern, "*?[");
    Text path = {0};

    while (end != NULL && end > pattern && end[-1] != '/')
        end--;
    for (const char *at = pattern; *at != '\0' && at != end; at++) {
        at += at[0] == '\\' && at[1] != '\0';
        text_append_bytes(&path, at, 1);
        if (string_equal(path.data, "./"))
            text_clear(&path);
    }
    text_append(&path, "");
    return text_release(&path);
}

static bool any_name(const char *name)
{
    (void)name;
    return true;
}

static bool find_choice(const char *folder, const char *pattern, bool (*wanted)(const char *), StringList *paths,
                        Error *error)
{
    char *fixed = fixed_part(pattern);
    char *start = path_join(folder, fixed[0] != '\0' ? fixed : ".");
    StringList below = {0};
    bool ok = !file_is_folder(start) || folder_walk(start, any_name, &below, error);

    if (file_exists(start) && !file_is_folder(start))
        ARRAY_PUSH(paths, string_copy(fixed));
    for (size_t i = 0; i < below.count; i++) {
        char *path = path_join(fixed, below.items[i]);
        Match found = match(pattern, path);
        char *whole = path_join(folder, path);
        bool is_listed = file_is_folder(whole) ? found != MATCH_NONE || strstr(pattern, "**") != NULL
                                               : found == MATCH_FILE || (found == MATCH_FOLDER && wanted(whole));

        free(whole);
        if (is_listed)
            ARRAY_PUSH(paths, path);
        else
            free(path);
    }
    string_list_free(&below);
    free(start);
    free(fixed);
    return ok;
}

bool pattern_find(const char *folder, const char *pattern, bool (*wanted)(const char *path), StringList *paths,
                  Error *error)
{
    StringList choices = {0};
    bool ok = true;

    list_choices(pattern, &choices);
    for (size_t i = 0; ok && i < choices.count; i++)
        ok = find_choice(folder, choices.items[i], wanted != NULL ? wanted : any_name, paths, error);
    string_list_sort(paths);
    string_list_free(&choices);
    return ok;
}

char *pattern_escape(const char *path)
{
    Text pattern = {0};

    text_append(&pattern, "");
    text_append_escaped(&pattern, path, SPECIAL);
    return text_release(&pattern);
}
