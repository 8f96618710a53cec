#include "harness/annotation.h"

#include "base/file.h"
#include "base/path.h"
#include "base/printable.h"
#include "harness/report.h"

#include <string.h>

/* All paths here are absolute. */
static bool is_within(const char *folder, const char *path)
{
    size_t length = string_equal(folder, "/") ? 0 : strlen(folder);

    return strncmp(path, folder, length) == 0 && (path[length] == '/' || path[length] == '\0');
}

/* The top folder of the repository that holds the path, or NULL. In a worktree or a submodule, .git is a file. Within
 * the workspace it is the outermost, which is the one that was checked out; or with no .git, the workspace itself. */
static char *find_repository(const char *path, const char *workspace)
{
    bool in_workspace = workspace != NULL && is_within(workspace, path);
    char *found = NULL;
    char *folder = string_copy(path);

    for (bool more = true; more;) {
        char *mark = path_join(folder, ".git");
        char *parent = path_folder(folder);

        if (file_exists(mark)) {
            free(found);
            found = string_copy(folder);
        }
        more = !string_equal(folder, parent) && (in_workspace ? !string_equal(folder, workspace) : found == NULL);
        free(mark);
        free(folder);
        folder = parent;
    }
    free(folder);
    return found == NULL && in_workspace ? string_copy(workspace) : found;
}

/* Absolute ways to the file: first with every link followed, then with fewer and fewer, since a link in a repository
 * may lead out of it. */
static void list_ways(const char *path, const char *rest, StringList *ways)
{
    const char *name = path_name(path);
    char *real = file_resolve(path);
    char *folder = path_folder(path);
    bool names_nothing = name[0] == '\0' || string_equal(name, ".");
    char *longer = names_nothing ? string_copy(rest) : string_printf("/%s%s", name, rest);

    ARRAY_PUSH(ways, string_printf("%s%s", string_equal(real, "/") ? "" : real, rest));
    if (!string_equal(folder, path) && !string_equal(name, ".."))
        list_ways(folder, longer, ways);
    free(longer);
    free(folder);
    free(real);
}

/* The repository that the command runs in comes first, then any other. With none, the path stands as it is. */
static char *path_in_repository(const char *path)
{
    const char *variable = getenv("GITHUB_WORKSPACE");
    char *workspace = variable != NULL && variable[0] != '\0' ? file_resolve(variable) : NULL;
    char *here = file_resolve(".");
    char *own = find_repository(here, workspace);
    char *found = NULL;
    StringList ways = {0};

    list_ways(path, "", &ways);
    for (size_t i = 0; found == NULL && own != NULL && i < ways.count; i++) {
        char *root = workspace != NULL ? find_repository(ways.items[i], workspace) : NULL;

        if (is_within(own, ways.items[i]))
            found = path_between(root != NULL && is_within(own, root) ? root : own, ways.items[i]);
        free(root);
    }
    for (size_t i = 0; found == NULL && i < ways.count; i++) {
        char *root = find_repository(ways.items[i], workspace);

        found = root != NULL ? path_between(root, ways.items[i]) : NULL;
        free(root);
    }
    string_list_free(&ways);
    free(own);
    free(here);
    free(workspace);
    return found != NULL ? found : string_copy(path);
}

#define SPECIAL_IN_MESSAGE "%"
#define SPECIAL_IN_PROPERTY "%:,"

/* GitHub undoes its own escapes before it writes to the log, so a control character gets the printable kind. */
static void append_escaped(Text *text, const char *string, const char *special)
{
    Text encoded = {0};

    for (; *string != '\0'; string++)
        text_printf(&encoded, strchr(special, *string) != NULL ? "%%%02X" : "%c", *string);
    text_append_printable(text, text_string(&encoded));
    text_free(&encoded);
}

void annotation_write(const Verdict *verdict, Text *text)
{
    const Error *error = &verdict->outcome.error;
    bool has_line = error->line > 0 && file_exists(error->file); /* a built-in shader is no file */
    const char *file = has_line ? error->file : verdict->path;

    text_append(text, "::error ");
    if (file[0] != '\0') {
        char *path = path_in_repository(file);

        text_append(text, "file=");
        append_escaped(text, path, SPECIAL_IN_PROPERTY "\r\n"); /* it must match the file's name */
        text_append(text, ",");
        free(path);
    }
    if (has_line)
        text_printf(text, "line=%d,", error->line);
    text_append(text, "title=");
    append_escaped(text, verdict->name, SPECIAL_IN_PROPERTY);
    text_append(text, "::");
    report_write_status(verdict, text);
    for (size_t i = 0; i < verdict->details.count; i++) {
        text_append(text, "%0A");
        append_escaped(text, verdict->details.items[i], SPECIAL_IN_MESSAGE);
    }
    text_append(text, "\n");
}
