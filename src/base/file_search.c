#include "base/file_search.h"

#include "base/file.h"
#include "base/path.h"

#include <ctype.h>
#include <string.h>

/* Between double quotes, "art\new.png" has lost its backslash to an escape. */
static char *with_slashes(const char *written)
{
    static const char escaped[] = "\a\b\t\n\v\f\r\x1b";
    static const char letters[] = "abtnvfre";
    Text path = {0};

    for (; *written != '\0'; written++) {
        const char *escape = strchr(escaped, *written);

        if (escape != NULL)
            text_printf(&path, "/%c", letters[escape - escaped]);
        else
            text_append_bytes(&path, *written == '\\' ? "/" : written, 1);
    }
    return text_release(&path);
}

/* Appends each path that `rest` leads to from `folder`. A name that is there as written needs no search. */
static void follow(const char *folder, const char *rest, StringList *found)
{
    enum { ENOUGH = 2 };

    rest += strspn(rest, "/");
    if (*rest == '\0') {
        if (found->count == 0 || !file_is_same(found->items[0], folder))
            ARRAY_PUSH(found, string_copy(folder));
        return;
    }

    char *name = string_printf("%.*s", (int)strcspn(rest, "/"), rest);
    char *exact = path_join(folder, name);
    StringList names = {0};
    Error not_a_folder;
    size_t before = found->count;

    if (file_exists(exact))
        follow(exact, rest + strlen(name), found);
    if (found->count == before)
        folder_list(folder, &names, &not_a_folder);
    for (size_t i = 0; i < names.count && found->count < ENOUGH; i++) {
        if (!string_equal(names.items[i], name) && string_equal_in_any_case(names.items[i], name)) {
            char *path = path_join(folder, names.items[i]);

            follow(path, rest + strlen(name), found);
            free(path);
        }
    }
    string_list_free(&names);
    free(exact);
    free(name);
}

char *file_search(const char *folder, const char *written, Error *error)
{
    char *path = with_slashes(written);
    bool has_drive = isalpha((unsigned char)path[0]) && path[1] == ':' && path[2] == '/';
    StringList found = {0};

    error->kind = ERROR_NONE;
    if (!has_drive)
        follow(path[0] == '/' ? "/" : folder, path, &found);
    for (const char *tail = path + 2; has_drive && tail != NULL && found.count == 0; tail = strchr(tail + 1, '/'))
        follow(folder, tail, &found);
    if (found.count > 1)
        error_set(error, ERROR_INPUT, "'%s' could be %s or %s; write it in the letter case of the one that you mean",
                  written, found.items[0], found.items[1]);

    char *result = found.count == 1 ? string_copy(found.items[0]) : NULL;
    string_list_free(&found);
    free(path);
    return result;
}
