#include "glsl/tools.h"

#include "base/disk_cache.h"
#include "base/file_write.h"
#include "base/hash.h"
#include "base/interrupt.h"
#include "base/path.h"
#include "base/process.h"
#include "glsl/spirv.h"

#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#define CACHE "translations"

static void replace_all(Text *text, const char *old, const char *new)
{
    Text changed = {0};
    const char *rest = text_string(text);

    for (const char *found; (found = strstr(rest, old)) != NULL; rest = found + strlen(old))
        text_printf(&changed, "%.*s%s", (int)(found - rest), rest, new);
    text_append(&changed, rest);
    text_free(text);
    *text = changed;
}

typedef struct {
    const char *in, *out, *stage;
} Fillings;

/* Returns 0, or an errno value if it did not start. `out` is open, and is the file of that path. */
static int run(const char *const *words, size_t count, Fillings fillings, int out, ToolResult *result)
{
    StringList arguments = {0};
    bool names_output = false;

    for (size_t i = 0; i < count; i++) {
        Text word = {0};

        names_output = names_output || strstr(words[i], "{out}") != NULL;
        text_append(&word, words[i]);
        replace_all(&word, "{stage}", fillings.stage);
        replace_all(&word, "{out}", fillings.out);
        replace_all(&word, TOOL_INPUT, fillings.in);
        ARRAY_PUSH(&arguments, text_release(&word));
    }
    ARRAY_PUSH(&arguments, NULL);

    bool has_failed = false;
    int cause = process_run_to(arguments.items, names_output ? -1 : out, &result->messages, &has_failed);
    int written = cause == 0 && !has_failed ? open(fillings.out, O_RDONLY | O_CLOEXEC) : -1;
    if (written >= 0) {
        descriptor_read(written, &result->output);
        close(written);
    }
    replace_all(&result->messages, fillings.in, TOOL_INPUT);
    string_list_free(&arguments);
    return cause;
}

/* Changes when the program is replaced. It is 0 if none is on PATH. */
static uint64_t identify(const char *program)
{
    const char *variable = getenv("PATH");
    const char *folders = variable != NULL ? variable : "/usr/bin";
    uint64_t identity = 0;

    for (; identity == 0 && *folders != '\0'; folders += strspn(folders, ":")) {
        char *path = string_printf("%.*s/%s", (int)strcspn(folders, ":"), folders, program);
        struct stat status;

        if (access(path, X_OK) == 0 && stat(path, &status) == 0)
            identity =
                hash_number(hash_number(hash_string(0, path), (uint64_t)status.st_size), (uint64_t)status.st_mtime);
        folders += strcspn(folders, ":");
        free(path);
    }
    return identity;
}

/* The two files are in memory, so nothing is left behind however the process ends. */
static int run_in_memory(const char *const *words, size_t count, const Text *input, ToolResult *result)
{
    enum { SPARE_DESCRIPTOR = 3 };
    int in = memfd_create("input", 0);
    int out = memfd_create("output", 0);
    char paths[2][32];

    snprintf(paths[0], sizeof paths[0], "/proc/self/fd/%d", in);
    snprintf(paths[1], sizeof paths[1], "/proc/self/fd/%d", out);

    int cause = in < SPARE_DESCRIPTOR || out < SPARE_DESCRIPTOR || !descriptor_write(in, input->data, input->length)
                    ? EBADF
                    : run(words, count, (Fillings){paths[0], paths[1], ""}, out, result);
    close(in);
    close(out);
    return cause;
}

static bool check_interrupt(Error *error)
{
    if (interrupt_signal() != 0)
        error_set(error, ERROR_INTERRUPTED, "interrupted");
    return interrupt_signal() == 0;
}

bool tool_run(const char *const *words, const char *package, const Text *input, ToolResult *result, Error *error)
{
    uint64_t key = hash_bytes(identify(words[0]), input->data, input->length);
    size_t count = 0;

    for (; words[count] != NULL; count++)
        key = hash_string(key, words[count]);
    if (disk_cache_get(CACHE, key, &result->output))
        return true;

    int cause = run_in_memory(words, count, input, result);
    if (cause != 0)
        return FAIL_ENVIRONMENT(error, "this shader needs %s, which did not start (%s); install the package %s",
                                words[0], strerror(cause), package);
    if (spirv_is_module(&result->output))
        spirv_drop_source(&result->output);
    if (result->output.length > 0)
        disk_cache_put(CACHE, key, &result->output);
    return check_interrupt(error);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    (void)status, (void)kind, (void)walk;
    (void)remove(path);
    return 0;
}

/* Many translators go by the files' extensions, so these two are in a temporary folder. */
bool tool_run_users(const StringList *words, const char *name, const char *stage, const Text *input, ToolResult *result,
                    Error *error)
{
    enum { OPEN_FOLDERS = 8 };
    const char *parent = getenv("TMPDIR");
    char *folder = path_join(parent != NULL && parent[0] == '/' ? parent : "/tmp", "emberbake-XXXXXX");

    if (mkdtemp(folder) == NULL) {
        error_set(error, ERROR_ENVIRONMENT, "cannot create %s for --translate: %s; set TMPDIR", folder,
                  strerror(errno));
        free(folder);
        return false;
    }

    char *in = path_join(folder, name);
    char *out = string_printf("%s.spv", in);
    int descriptor = open(out, O_WRONLY | O_CREAT | O_CLOEXEC, 0600);
    bool ok = file_write(in, text_string(input), input->length, error);
    int cause =
        ok ? run((const char *const *)words->items, words->count, (Fillings){in, out, stage}, descriptor, result) : 0;

    close(descriptor);
    nftw(folder, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
    free(out);
    free(in);
    free(folder);
    if (cause != 0)
        return FAIL_ENVIRONMENT(error, "--translate names %s, which did not start (%s); install it, or give its path",
                                words->items[0], strerror(cause));
    return ok && check_interrupt(error);
}

void tool_result_free(ToolResult *result)
{
    text_free(&result->output);
    text_free(&result->messages);
}
