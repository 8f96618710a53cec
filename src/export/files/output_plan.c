#include "export/files/output_plan.h"

#include "base/file.h"
#include "base/file_write.h"
#include "base/hash.h"
#include "base/interrupt.h"
#include "base/path.h"
#include "export/files/frame_files.h"
#include "load/named_files.h"

static uint64_t hash_identity(FileIdentity identity)
{
    return hash_number(identity.device, identity.node);
}

void output_plan_add_input(OutputPlan *plan, const char *path)
{
    FileIdentity identity = file_identity(path);

    if (identity.exists)
        hash_map_add(&plan->inputs, hash_identity(identity), "");
}

void output_plan_add_broken_scene(OutputPlan *plan, const char *path, const OpenOptions *options)
{
    StringList files = {0};

    named_files_find(path, options, &files);
    for (size_t i = 0; i < files.count; i++)
        output_plan_add_input(plan, files.items[i]);
    string_list_free(&files);
}

/* Outputs come folder by folder, so the latest is remembered. */
static char *real_path(OutputPlan *plan, const char *path)
{
    char *folder = path_folder(path);

    if (plan->folder == NULL || !string_equal(plan->folder, folder)) {
        free(plan->folder);
        free(plan->real_folder);
        plan->folder = string_copy(folder);
        plan->real_folder = file_resolve(folder);
    }
    free(folder);

    char *joined = path_join(plan->real_folder, path_name(path));
    char *real = file_is_link(joined) ? file_resolve(joined) : string_copy(joined);
    free(joined);
    return real;
}

bool output_plan_fail_named_twice(const OutputPlan *plan, const char *path, const char *first, const char *second,
                                  Error *error)
{
    char *stems[] = {path_stem(first), path_stem(second)};

    if (string_equal(first, second))
        error_set(error, ERROR_INPUT, "%s: two outputs would have this name; %s", path, plan->advice);
    else if (string_equal(stems[0], stems[1]))
        error_set(error, ERROR_INPUT,
                  "%s: two outputs would have this name, as %s and %s are named alike; rename one, or run them apart",
                  path, first, second);
    else
        error_set(error, ERROR_INPUT, "%s: two outputs would have this name, one for %s and one for %s; %s", path,
                  first, second, plan->advice);
    free(stems[0]);
    free(stems[1]);
    return false;
}

static bool check_name(const OutputPlan *plan, const Output *output, const char *real, Error *error)
{
    uint64_t hash = hash_string(0, real);
    const char *other = hash_map_get(&plan->files, hash);

    if (other == NULL)
        other = hash_map_get(&plan->folders, hash);
    return interrupt_check(error) &&
           (other == NULL || output_plan_fail_named_twice(plan, output->path, other, output->origin, error));
}

/* The folders that hold a file cannot be files too. */
static bool take_folders(OutputPlan *plan, const Output *output, const char *real, Error *error)
{
    char *folder = path_folder(real);
    uint64_t hash = hash_string(0, folder);
    const char *other = hash_map_get(&plan->files, hash);
    bool ok = other != NULL ? output_plan_fail_named_twice(plan, folder, other, output->origin, error)
                            : hash_map_add(&plan->folders, hash, output->origin) != NULL ||
                                  take_folders(plan, output, folder, error);

    free(folder);
    return ok;
}

static bool take_name(OutputPlan *plan, const Output *output, const char *real, Error *error)
{
    char *folded = string_fold_case(real);
    const char *other = hash_map_add(&plan->folded_names, hash_string(0, folded), output->origin);

    if (other != NULL && !plan->warned_of_case)
        string_list_warn(
            &plan->warnings, (Place){.file = output->path},
            "an output for %s has this name in another letter case; on macOS and Windows the two are one file", other);
    plan->warned_of_case = plan->warned_of_case || other != NULL;
    free(folded);
    hash_map_add(&plan->files, hash_string(0, real), output->origin);
    return take_folders(plan, output, real, error);
}

static bool check_not_input(const OutputPlan *plan, const Output *output, const char *real, Error *error)
{
    FileIdentity identity = file_identity(real);

    return !identity.exists || hash_map_get(&plan->inputs, hash_identity(identity)) == NULL ||
           FAIL_INPUT(error,
                      "%s: the output for %s would overwrite a file that this command reads; choose another name",
                      output->path, output->origin);
}

static bool check_folder(const char *path, Error *error)
{
    char *folder = path_folder(path);
    bool ok =
        file_is_folder(folder) || string_equal(folder, path) ||
        (file_exists(folder) ? FAIL_ENVIRONMENT(error, "%s: cannot create the folder: a file has that name", folder)
                             : check_folder(folder, error));

    free(folder);
    return ok;
}

static bool check_disk(const OutputPlan *plan, const Output *output, const char *real, Error *error)
{
    Output resolved = *output;

    if (!file_exists(real))
        return check_folder(output->path, error);
    if (file_is_folder(real))
        return FAIL_ENVIRONMENT(error, "%s: cannot write: a folder has that name", output->path);

    resolved.path = real;
    const char *obstacle = plan->overwrite ? NULL : ownership_describe_obstacle(&resolved);
    return obstacle == NULL ||
           FAIL_INPUT(error, "%s: the output for %s would overwrite %s; choose another name, or add --overwrite",
                      output->path, output->origin, obstacle);
}

enum { CHECK_INPUTS = 1, CHECK_DISK = 2, TAKE_NAME = 4 };

static bool plan_output(OutputPlan *plan, const Output *output, unsigned steps, Error *error)
{
    if (file_is_stream(output->path))
        return true;

    char *real = real_path(plan, output->path);
    bool ok = check_name(plan, output, real, error) &&
              ((steps & CHECK_INPUTS) == 0 || check_not_input(plan, output, real, error)) &&
              ((steps & CHECK_DISK) == 0 || check_disk(plan, output, real, error)) &&
              ((steps & TAKE_NAME) == 0 || take_name(plan, output, real, error));

    free(real);
    return ok;
}

bool output_plan_add(OutputPlan *plan, const Output *output, Error *error)
{
    if (!plan_output(plan, output, CHECK_INPUTS | CHECK_DISK | TAKE_NAME, error))
        return false;
    if (output->kind != OUTPUT_PAGE && image_file_inspect(output->path).role != IMAGE_PLAIN)
        string_list_warn(&plan->warnings, (Place){.file = output->path},
                         "the output for %s replaces a page of a sheet, whose metadata will no longer describe it; "
                         "remove that, or choose another name",
                         output->origin);
    return true;
}

bool output_plan_try(OutputPlan *plan, const Output *output, Error *error)
{
    return plan_output(plan, output, CHECK_INPUTS | CHECK_DISK, error);
}

bool output_plan_reserve(OutputPlan *plan, const char *path, const char *origin, Error *error)
{
    return plan_output(plan, &(Output){.path = path, .origin = origin}, TAKE_NAME, error);
}

bool output_plan_add_own(OutputPlan *plan, const char *path, const char *origin, Error *error)
{
    return plan_output(plan, &(Output){.path = path, .origin = origin}, CHECK_INPUTS | TAKE_NAME, error);
}

bool output_plan_has(OutputPlan *plan, const char *path)
{
    char *real = real_path(plan, path);
    bool found = hash_map_get(&plan->files, hash_string(0, real)) != NULL;

    free(real);
    return found;
}

void output_plan_free(OutputPlan *plan)
{
    string_list_free(&plan->warnings);
    hash_map_free(&plan->inputs);
    hash_map_free(&plan->files);
    hash_map_free(&plan->folders);
    hash_map_free(&plan->folded_names);
    free(plan->folder);
    free(plan->real_folder);
    *plan = (OutputPlan){0};
}
