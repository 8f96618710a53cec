#include "harness/revision.h"

#include "base/glsl.h"
#include "base/hash.h"
#include "base/maths.h"
#include "base/path.h"
#include "base/process.h"

#include <string.h>

#define MODE_SUBMODULE "160000"
#define MODE_LINK "120000"
#define MODE_ABSENT "000000"

typedef enum {
    CHANGE_EDITED,  /* or deleted, or merely touched */
    CHANGE_LINK,    /* it was a symbolic link, and `object` is where it led */
    CHANGE_ADDED,   /* a file or a whole folder */
    CHANGE_UNKNOWN, /* a submodule that does not hold its earlier commit */
} ChangeKind;

typedef ARRAY(uint64_t) LineHashes;

typedef struct {
    const char *path; /* absolute */
    ChangeKind kind;
    bool is_gone;
    const char *repository, *object; /* where its earlier content is */
    Text content;                    /* once it has been read */
    LineHashes lines;                /* of that, once they are needed */
} FileChange;

struct Revision {
    const char *name, *root;
    ARRAY(FileChange) changes; /* sorted by path */
    FileOverlay overlay;
    Arena arena;
};

/* `arguments` ends with NULL. The output is left in `output`; or on failure, why. */
static bool run_git(const char *folder, const char *const *arguments, Text *output)
{
    const char *words[16] = {"git", "--no-optional-locks", "-C", folder};
    Text failure = {0};

    for (size_t i = 4; *arguments != NULL; i++)
        words[i] = *arguments++;
    text_clear(output);

    bool ok = process_run((char *const *)words, output, &failure);
    if (!ok) {
        text_free(output);
        *output = failure;
    }
    return ok;
}

#define GIT(folder, output, ...) run_git(folder, (const char *const[]){__VA_ARGS__, NULL}, output)

static const char *first_line(Revision *revision, const Text *output)
{
    return arena_adopt(&revision->arena,
                       string_printf("%.*s", (int)strcspn(text_string(output), "\n"), text_string(output)));
}

/* Listing what differs. */

static void add_change(Revision *revision, const char *repository, const char *name, ChangeKind kind,
                       const char *object)
{
    char *path = arena_adopt(&revision->arena, path_join(repository, name));

    if (path[strlen(path) - 1] == '/')
        path[strlen(path) - 1] = '\0';
    ARRAY_PUSH(&revision->changes,
               (FileChange){path, kind, kind == CHANGE_EDITED && !file_exists(path), repository, .object = object});
}

/* diff-index, unlike diff, never refreshes the index. Each entry is ":MODE MODE OBJECT OBJECT STATUS" and a path, the
 * earlier side first. */
static bool list_changes(Revision *revision, const char *repository, const char *commit, Text *output)
{
    Text inner = {0};

    if (!GIT(repository, output, "diff-index", "--raw", "-z", "--no-abbrev", "--no-renames", "--ignore-submodules=none",
             commit, "--"))
        return false;
    for (const char *entry = output->data; entry < output->data + output->length;) {
        const char *name = entry + strlen(entry) + 1;
        const char *start = entry + strlen(":" MODE_ABSENT " " MODE_ABSENT " ");
        const char *object = arena_adopt(&revision->arena, string_trimmed(start, strcspn(start, " ")));
        const char *path = arena_adopt(&revision->arena, path_join(repository, name));

        if (string_starts_with(entry, ":" MODE_SUBMODULE)) {
            if (!file_exists(arena_adopt(&revision->arena, path_join(path, ".git"))) ||
                !list_changes(revision, path, object, &inner))
                add_change(revision, repository, name, CHANGE_UNKNOWN, object);
        } else if (string_starts_with(entry, ":" MODE_LINK)) {
            if (GIT(repository, &inner, "cat-file", "blob", object))
                add_change(revision, repository, name, CHANGE_LINK,
                           arena_adopt(&revision->arena,
                                       path_join(arena_adopt(&revision->arena, path_folder(path)), inner.data)));
        } else {
            add_change(revision, repository, name,
                       string_starts_with(entry, ":" MODE_ABSENT) ? CHANGE_ADDED : CHANGE_EDITED, object);
        }
        entry = name + strlen(name) + 1;
    }
    text_free(&inner);

    if (!GIT(repository, output, "ls-files", "-z", "--others", "--directory"))
        return false;
    for (const char *name = output->data; name < output->data + output->length; name += strlen(name) + 1)
        add_change(revision, repository, name, CHANGE_ADDED, NULL);
    return true;
}

/* A file that git has stopped tracking is listed twice, and its earlier content comes first. */
static int compare_changes(const void *a, const void *b)
{
    const FileChange *first = a;
    const FileChange *second = b;
    int order = strcmp(first->path, second->path);

    return order != 0 ? order : (int)first->kind - (int)second->kind;
}

/* Looking files up. */

static FileChange *first_from(const Revision *revision, const char *path)
{
    size_t low = 0;

    for (size_t high = revision->changes.count; low < high;) {
        size_t middle = (low + high) / 2;

        if (strcmp(revision->changes.items[middle].path, path) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low < revision->changes.count ? &revision->changes.items[low] : NULL;
}

static FileChange *change_at(const Revision *revision, const char *path)
{
    FileChange *found = first_from(revision, path);

    return found != NULL && string_equal(found->path, path) ? found : NULL;
}

/* The real path that a path had at the revision, when its links may have led elsewhere. */
static char *resolve_then(const Revision *revision, const char *path, int links_left)
{
    const char *name = path_name(path);

    if (links_left == 0 || name[0] == '\0' || name[0] == '.')
        return file_resolve(path);

    char *written = path_folder(path);
    char *folder = resolve_then(revision, written, links_left);
    char *joined = path_join(folder, name);
    const FileChange *change = change_at(revision, joined);
    char *real = change != NULL && change->kind == CHANGE_LINK ? resolve_then(revision, change->object, links_left / 2)
                 : change == NULL && file_is_link(joined)      ? file_resolve(joined)
                                                               : string_copy(joined);

    free(joined);
    free(folder);
    free(written);
    return real;
}

enum { MOST_LINKS = 16 };

/* That of the file, or of a whole folder that holds it; or NULL. */
static FileChange *find_change(const Revision *revision, const char *path)
{
    char *real = resolve_then(revision, path, MOST_LINKS);
    FileChange *found = change_at(revision, real);

    for (char *end = strrchr(real, '/'); found == NULL && end != NULL && end > real; end = strrchr(real, '/')) {
        *end = '\0';
        found = change_at(revision, real);
        found = found != NULL && found->kind >= CHANGE_ADDED ? found : NULL;
    }
    free(real);
    return found != NULL && found->kind != CHANGE_LINK ? found : NULL;
}

/* If a link has changed, the file on the disk that the path led to; otherwise NULL. */
static char *find_earlier_target(const Revision *revision, const char *path)
{
    char *real = resolve_then(revision, path, MOST_LINKS);

    if (!file_identity(real).exists || file_is_same(real, path)) {
        free(real);
        return NULL;
    }
    return real;
}

/* Appends the names in the folder that lead to a file of the revision's which differs today. */
static void list_edited(const Revision *revision, const char *folder, StringList *names)
{
    char *real = file_resolve(folder);
    char *prefix = path_join(real, "");
    const FileChange *end = revision->changes.count > 0 ? revision->changes.items + revision->changes.count : NULL;

    for (const FileChange *change = first_from(revision, prefix);
         change != NULL && change < end && string_starts_with(change->path, prefix); change++) {
        const char *rest = change->path + strlen(prefix);

        if (change->kind <= CHANGE_LINK && rest[0] != '.')
            ARRAY_PUSH(names, string_printf("%.*s", (int)strcspn(rest, "/"), rest));
    }
    free(prefix);
    free(real);
}

static Overlaid kind_of(const void *context, const char *path)
{
    const FileChange *change = find_change(context, path);
    StringList names = {0};

    if (change != NULL && change->kind != CHANGE_ADDED)
        return change->kind == CHANGE_EDITED || path_extension(path)[0] != '\0' ? OVERLAID_FILE : OVERLAID_NOTHING;
    if (!file_identity(path).exists)
        list_edited(context, path, &names);

    char *target = find_earlier_target(context, path);
    Overlaid kind = target != NULL && !file_is_folder(target) ? OVERLAID_FILE
                    : names.count > 0                         ? OVERLAID_FOLDER
                                                              : OVERLAID_NOTHING;
    free(target);
    string_list_free(&names);
    return kind;
}

/* The filters are those of a checkout, such as line ends and Git LFS. */
static bool read_earlier(const void *context, const char *path, Text *contents, Error *error)
{
    const Revision *revision = context;
    FileChange *change = find_change(revision, path);

    if (change == NULL || change->kind == CHANGE_ADDED) {
        char *target = find_earlier_target(revision, path);
        bool ok = file_read(target, SIZE_MAX, contents, error);

        free(target);
        return ok;
    }
    if (change->kind == CHANGE_UNKNOWN)
        return FAIL_ENVIRONMENT(
            error,
            "%s: at %s the submodule %s was at the commit %s, which it does not hold; fetch that in the submodule",
            path, revision->name, change->path, change->object);
    if (change->content.data == NULL) {
        char *option = string_printf("--path=%s", change->path + strlen(change->repository) + 1);
        bool ok = GIT(change->repository, &change->content, "cat-file", "--filters", option, change->object);

        free(option);
        if (!ok) {
            error_set(error, ERROR_ENVIRONMENT, "%s: git cannot give it as it was at %s %s", path, revision->name,
                      change->content.data);
            text_free(&change->content);
            return false;
        }
    }
    text_append_bytes(contents, change->content.data, change->content.length);
    return true;
}

static void relist(const void *context, const char *folder, StringList *names)
{
    StringList all = {0};

    for (size_t i = 0; i < names->count; i++) {
        char *path = path_join(folder, names->items[i]);

        if (!revision_lacks(context, path))
            ARRAY_PUSH(&all, string_copy(names->items[i]));
        free(path);
    }
    list_edited(context, folder, &all);
    string_list_sort(&all);
    string_list_free(names);
    for (size_t i = 0; i < all.count; i++)
        if (i == 0 || !string_equal(all.items[i], all.items[i - 1]))
            ARRAY_PUSH(names, string_copy(all.items[i]));
    string_list_free(&all);
}

bool revision_lacks(const Revision *revision, const char *path)
{
    const FileChange *change = find_change(revision, path);

    return change != NULL && change->kind == CHANGE_ADDED;
}

bool revision_differs(const Revision *revision, const char *path)
{
    Text earlier = {0};
    Error unreadable;
    bool differs = kind_of(revision, path) == OVERLAID_FILE && !(read_earlier(revision, path, &earlier, &unreadable) &&
                                                                 file_holds(path, earlier.data, earlier.length));

    text_free(&earlier);
    return differs;
}

bool revision_check_covers(const Revision *revision, const char *path, Error *error)
{
    char *way = file_path_from(revision->root, path);
    bool is_within = !string_starts_with(way, "../");

    free(way);
    return is_within ||
           FAIL_INPUT(error, "%s: it is outside the repository %s, so %s has no version of it; test it apart", path,
                      revision->root, revision->name);
}

/* Files that have moved. git would not see one that has not been added yet. */

static int compare_hashes(const void *a, const void *b)
{
    return (*(const uint64_t *)a > *(const uint64_t *)b) - (*(const uint64_t *)a < *(const uint64_t *)b);
}

/* Sorted, and without the lines that any two small shaders have. */
static LineHashes hash_lines(const Text *text)
{
    LineHashes hashes = {0};

    ARRAY_RESERVE(&hashes, 1);
    for (const char *line = text_string(text); *line != '\0'; line = string_next_line(line)) {
        char *trimmed = string_trimmed(line, strcspn(line, "\n"));

        if (strlen(trimmed) > strlen("void main(void) {") &&
            glsl_find_name("in out varying attribute uniform precision layout", trimmed, strcspn(trimmed, " (")) ==
                NULL &&
            trimmed[0] != '#')
            ARRAY_PUSH(&hashes, hash_string(0, trimmed));
        free(trimmed);
    }
    qsort(hashes.items, hashes.count, sizeof *hashes.items, compare_hashes);
    return hashes;
}

static double share_in_common(const LineHashes *a, const LineHashes *b)
{
    size_t common = 0;

    for (size_t i = 0, k = 0; b->items != NULL && i < a->count && k < b->count;) {
        int order = compare_hashes(&a->items[i], &b->items[k]);

        common += order == 0;
        i += order <= 0;
        k += order >= 0;
    }
    return (double)common / maths_max(maths_max((double)a->count, (double)b->count), 1);
}

/* As in git, a file has moved if it keeps most of its lines. Keeping its name counts for as much. */
char *revision_earlier_path(const Revision *revision, const char *path)
{
    if (!revision_lacks(revision, path))
        return string_copy(path);

    Text text = {0};
    Error unreadable;
    const char *best = NULL;
    double most = 0.5;

    file_read(path, MEGABYTE, &text, &unreadable);

    LineHashes lines = hash_lines(&text);
    FOR_EACH (FileChange, change, &revision->changes) {
        if (!change->is_gone || !string_equal(path_extension(change->path), path_extension(path)))
            continue;
        text_clear(&text);
        if (change->lines.capacity == 0 && read_earlier(revision, change->path, &text, &unreadable))
            change->lines = hash_lines(&text);

        double likeness =
            share_in_common(&lines, &change->lines) + 0.51 * string_equal(path_name(path), path_name(change->path));
        best = likeness > most ? change->path : best;
        most = maths_max(most, likeness);
    }
    free(lines.items);
    text_free(&text);
    return best != NULL ? file_path_from(".", best) : NULL;
}

/* Finding the revision. */

static bool find_repository(Revision *revision, const StringList *paths, Text *output, Error *error)
{
    /* A hook runs with these set, and git would then take any folder that it is run in for the top one. */
    unsetenv("GIT_INDEX_FILE");
    if (getenv("GIT_WORK_TREE") == NULL)
        unsetenv("GIT_DIR");
    if (!GIT(".", output, "--version"))
        return FAIL_ENVIRONMENT(error, "--against needs git %s; install the package `git`", output->data);
    for (size_t i = 0; revision->root == NULL && i < paths->count; i++) {
        const char *folder = paths->items[i];

        while (!file_is_folder(folder) && !string_equal(folder, "."))
            folder = arena_adopt(&revision->arena, path_folder(folder));
        if (GIT(folder, output, "rev-parse", "--show-toplevel"))
            revision->root = arena_adopt(&revision->arena, file_resolve(first_line(revision, output)));
    }
    return revision->root != NULL ||
           FAIL_INPUT(error, "%s: --against needs it to be in a git repository that git will read %s", paths->items[0],
                      text_string(output));
}

static bool find_commit(Revision *revision, Text *output, Error *error)
{
    const char *name = revision->name;
    const char *wanted = arena_adopt(&revision->arena, string_printf("%s^{commit}", name));

    if (name[0] != '-' && name[0] != '^' && GIT(revision->root, output, "rev-parse", "--verify", "--quiet", wanted))
        return true;
    if (GIT(revision->root, output, "rev-parse", "--is-shallow-repository") && string_starts_with(output->data, "true"))
        return FAIL_INPUT(
            error,
            "--against: '%s' is not in %s, which is a shallow clone; fetch it, as with `git fetch --depth 1 "
            "origin BRANCH` and --against FETCH_HEAD, or clone with `fetch-depth: 0` on GitHub or `GIT_DEPTH: 0` on "
            "GitLab",
            name, revision->root);
    return FAIL_INPUT(error, "--against: git knows no revision '%s' in %s; check its name, or run `git fetch`", name,
                      revision->root);
}

Revision *revision_create(const char *name, const StringList *paths, Error *error)
{
    Revision *revision = memory_allocate(1, sizeof *revision);
    Text output = {0};

    revision->name = arena_string(&revision->arena, name);
    revision->overlay = (FileOverlay){kind_of, read_earlier, relist, revision};

    bool ok = find_repository(revision, paths, &output, error) && find_commit(revision, &output, error) &&
              (list_changes(revision, revision->root, first_line(revision, &output), &output) ||
               FAIL_ENVIRONMENT(error, "--against: git cannot list what has changed since %s %s", name, output.data));
    text_free(&output);
    if (!ok) {
        revision_destroy(revision);
        return NULL;
    }
    if (revision->changes.count > 0)
        qsort(revision->changes.items, revision->changes.count, sizeof(FileChange), compare_changes);
    return revision;
}

void revision_destroy(Revision *revision)
{
    if (revision == NULL)
        return;
    FOR_EACH (FileChange, change, &revision->changes) {
        text_free(&change->content);
        free(change->lines.items);
    }
    free(revision->changes.items);
    arena_free(&revision->arena);
    free(revision);
}

const char *revision_name(const Revision *revision)
{
    return revision->name;
}

const FileOverlay *revision_overlay(const Revision *revision)
{
    return &revision->overlay;
}
