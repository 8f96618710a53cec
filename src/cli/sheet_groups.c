#include "cli/sheet_groups.h"

#include "base/hash.h"
#include "base/machine.h"
#include "base/path.h"
#include "export/cost.h"
#include "export/sheet_plan.h"

#include <limits.h>

static void group_takes(SheetGroups *groups, Batch *batch)
{
    HashMap by_path = {0};

    for (size_t i = 0; i < batch->take_count; i++) {
        Take take = batch_take(batch, i);
        char *path = template_expand(batch->options->output, take_values(take));
        SheetGroup *group = (SheetGroup *)hash_map_get(&by_path, hash_string(0, path));

        if (group == NULL) {
            group = memory_allocate(1, sizeof *group);
            group->files.path = arena_string(&batch->arena, path);
            hash_map_add(&by_path, hash_string(0, path), group);
            ARRAY_PUSH(groups, group);
        }
        ARRAY_PUSH(&group->takes, take);
        group->frames += (size_t)take.scene->frame_count;
        group->largest_frame = (Extent){(int)maths_max(group->largest_frame.width, take.scene->size.width),
                                        (int)maths_max(group->largest_frame.height, take.scene->size.height)};
        free(path);
    }
    hash_map_free(&by_path);
}

/* With the value and the seed, where those differ within the sheet. */
static const char *animation_pattern(const Batch *batch, const SheetGroup *group)
{
    const Take first = group->takes.items[0];
    bool by_value = false;
    bool by_seed = false;

    FOR_EACH (const Take, take, &group->takes) {
        by_value = by_value || (first.scene->value != NULL && !string_equal(take->scene->value, first.scene->value));
        by_seed = by_seed || (batch->options->seeds.given && take->seed != first.seed);
    }
    return by_value ? (by_seed ? "{scene}_{value}_{seed}" : "{scene}_{value}") : by_seed ? "{scene}_{seed}" : "{scene}";
}

static bool name_animations(Batch *batch, SheetGroup *group, Error *error)
{
    const char *pattern = animation_pattern(batch, group);
    HashMap origins = {0};
    bool ok = true;

    for (size_t i = 0; ok && i < group->takes.count; i++) {
        const char *origin = group->takes.items[i].scene->path;
        char *name = template_expand(pattern, take_values(group->takes.items[i]));
        const char *other = hash_map_add(&origins, hash_string(0, name), origin);

        ARRAY_PUSH(&group->animations, name);
        if (other != NULL)
            ok = output_plan_fail_named_twice(
                &batch->plan, arena_adopt(&batch->arena, string_printf("%s, animation '%s'", group->files.path, name)),
                other, origin, error);
    }
    hash_map_free(&origins);
    return ok &&
           sheet_check_names(group->files.path, group->files.formats, &group->animations, &batch->plan.warnings, error);
}

static uint64_t hash_inputs(const Batch *batch, const SheetGroup *group, const SheetOptions *options)
{
    uint64_t hash =
        hash_string(hash_number(sheet_options_hash(options), group->files.formats), path_name(group->files.path));

    for (size_t i = 0; i < group->takes.count; i++) {
        Take take = group->takes.items[i];

        hash = hash_string(hash_number(hash, batch_take_inputs(batch, take)), group->animations.items[i]);
        hash = hash_number(hash, (uint64_t)sheet_frame_digits(take.scene->frames));
    }
    return hash;
}

/* Every frame is held until the sheet is laid out. Trimming and merging save an unknown share of that. */
static bool check_memory(const SheetGroup *group, const SheetOptions *options, double available, StringList *warnings,
                         Error *error)
{
    double bytes = 0;

    FOR_EACH (const Take, take, &group->takes)
        bytes += (double)take->scene->frame_count * take->scene->size.width * take->scene->size.height * IMAGE_CHANNELS;
    if (bytes < available / 2)
        return true;

    char *needed = cost_describe_bytes(bytes);
    char *limit = cost_describe_bytes(available);
    char *message = string_printf("%zu frames of %d x %d take %s%s of memory, and there is %s here; lower 'frames' or "
                                  "'size', or bake it in parts with --range",
                                  group->frames, group->largest_frame.width, group->largest_frame.height,
                                  options->grid ? "" : "up to ", needed, limit);
    bool ok = !options->grid || bytes < available || FAIL_INPUT(error, "%s: %s", group->files.path, message);

    if (ok)
        string_list_warn(warnings, (Place){.file = group->files.path}, "%s", message);
    free(message);
    free(limit);
    free(needed);
    return ok;
}

static int count_grid_pages(const SheetGroup *group, const SheetOptions *options)
{
    Extent cell = {group->largest_frame.width + 2 * options->extrude,
                   group->largest_frame.height + 2 * options->extrude};

    return (int)maths_min((double)pack_count_grid_pages(cell, group->frames, options->rules), INT_MAX);
}

/* Without one of its animations, a sheet must not replace one that has them all. */
static bool lacks_a_scene(Batch *batch, const SheetGroup *group)
{
    FOR_EACH (const SceneSummary, scene, &batch->broken) {
        char *path = template_expand(batch->options->output, take_values((Take){scene, group->takes.items[0].seed}));
        bool belongs = string_equal(path, group->files.path);

        free(path);
        if (belongs) {
            ARRAY_PUSH(&batch->plan.warnings,
                       string_printf("%s: not written, since %s belongs on it", group->files.path, scene->path));
            return true;
        }
    }
    return false;
}

static bool plan_group(Batch *batch, SheetGroup *group, size_t index, const SheetOptions *options, double memory,
                       Error *error)
{
    if (!sheet_check_path(group->files.path, group->files.formats, error) || !name_animations(batch, group, error))
        return false;
    FOR_EACH (const Take, take, &group->takes)
        if (!options->trim && !sheet_check_fit(options, take->scene->size, take->scene->path, error))
            return false;

    group->files.inputs = hash_inputs(batch, group, options);
    group->is_pending = batch_owns(batch, index) && !lacks_a_scene(batch, group) &&
                        !(batch->options->skip_existing && sheet_files_are_current(&group->files));
    group->planned_pages = options->grid ? count_grid_pages(group, options) : 1;
    return (!group->is_pending || check_memory(group, options, memory, &batch->plan.warnings, error)) &&
           sheet_plan_pages(&batch->plan, &group->files, sheet_group_origin(group), 0, group->planned_pages,
                            group->is_pending ? PAGES_TO_WRITE : PAGES_OF_ANOTHER_RUN, error);
}

/* How many pages packed frames take shows only once they are drawn, and most sheets take one. So an obstacle to a later
 * page gets a warning now, and stops the sheet only if that page is needed. */
static void warn_of_later_pages(Batch *batch, const SheetGroup *group, const SheetOptions *options)
{
    Error obstacle;

    if (!sheet_plan_pages(&batch->plan, &group->files, sheet_group_origin(group), group->planned_pages,
                          count_grid_pages(group, options), PAGES_PERHAPS_NEEDED, &obstacle))
        string_list_warn(&batch->plan.warnings, (Place){.file = group->files.path},
                         "it may need more than one page, and would then be refused: %s", obstacle.message);
}

bool sheet_groups_plan(SheetGroups *groups, Batch *batch, const SheetOptions *options, unsigned formats, Error *error)
{
    double memory = machine_memory();

    group_takes(groups, batch);
    for (size_t i = 0; i < groups->count; i++) {
        groups->items[i]->files.formats = formats;
        groups->items[i]->files.motion_vectors = options->motion_vectors;
        if (!plan_group(batch, groups->items[i], i, options, memory, error))
            return false;
    }
    for (size_t i = 0; i < groups->count; i++)
        if (groups->items[i]->is_pending)
            warn_of_later_pages(batch, groups->items[i], options);
    return true;
}

void sheet_groups_free(SheetGroups *groups)
{
    for (size_t i = 0; i < groups->count; i++) {
        free(groups->items[i]->takes.items);
        string_list_free(&groups->items[i]->animations);
        free(groups->items[i]);
    }
    free(groups->items);
    *groups = (SheetGroups){0};
}
