#include "bake/sheet_groups.h"

#include "base/hash.h"
#include "base/machine.h"
#include "base/path.h"
#include "export/sheet/sheet_files.h"
#include "load/cost.h"

#include <limits.h>

static bool check_names(Batch *batch, const SheetGroup *group, Error *error)
{
    HashMap origins = {0};
    bool ok = true;

    for (size_t i = 0; ok && i < group->members->takes.count; i++) {
        const char *origin = group->members->takes.items[i].scene->path;
        const char *name = group->members->names.items[i];
        const char *other = hash_map_add(&origins, hash_string(0, name), origin);

        if (other != NULL)
            ok = output_plan_fail_named_twice(
                &batch->plan, arena_adopt(&batch->arena, string_printf("%s, animation '%s'", group->files.path, name)),
                other, origin, error);
    }
    hash_map_free(&origins);
    return ok && sheet_check_names(group->files.path, group->files.formats, &group->members->names,
                                   &batch->plan.warnings, error);
}

static uint64_t hash_inputs(const Batch *batch, const SheetGroup *group, const SheetOptions *options)
{
    uint64_t hash =
        hash_string(hash_number(sheet_options_hash(options), group->files.formats), path_name(group->files.path));

    for (size_t i = 0; i < group->members->takes.count; i++) {
        Take take = group->members->takes.items[i];

        hash = hash_string(hash_number(hash, batch_take_inputs(batch, take)), group->members->names.items[i]);
        hash = hash_number(hash, (uint64_t)sheet_frame_digits(take.scene->frames));
    }
    return hash;
}

/* Every frame is held until the sheet is laid out. Trimming and merging save an unknown share of that. */
static bool check_memory(const SheetGroup *group, const SheetOptions *options, double available, StringList *warnings,
                         Error *error)
{
    double pixel_bytes = options->pixels == PIXELS_8BIT ? IMAGE_CHANNELS : 2 * IMAGE_CHANNELS;
    int images = 1;
    double bytes = 0;

    for (MapKind map = 0; map < MAP_COUNT; map++)
        images += map_set_has(sheet_maps(options), map);
    FOR_EACH (const Take, take, &group->members->takes)
        bytes += (double)take->scene->frame_count * take->scene->size.width * take->scene->size.height * pixel_bytes *
                 images;
    if (bytes < available / 2)
        return true;

    char *needed = cost_describe_bytes(bytes);
    char *limit = cost_describe_bytes(available);
    char *message = string_printf("%zu frames of %d x %d take %s%s of memory, and there is %s here; lower 'frames' or "
                                  "'size', or bake it in parts with --range",
                                  group->members->frames, group->members->largest_frame.width,
                                  group->members->largest_frame.height, options->grid ? "" : "up to ", needed, limit);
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
    Extent cell = {group->members->largest_frame.width + 2 * options->extrude,
                   group->members->largest_frame.height + 2 * options->extrude};

    return (int)maths_min((double)pack_count_grid_pages(cell, group->members->frames, options->rules), INT_MAX);
}

static bool plan_group(Batch *batch, SheetGroup *group, size_t index, const SheetOptions *options, double memory,
                       Error *error)
{
    if (!sheet_check_path(group->files.path, group->files.formats, error) || !check_names(batch, group, error))
        return false;
    FOR_EACH (const Take, take, &group->members->takes)
        if (!options->trim && !sheet_check_fit(options, take->scene->size, take->scene->path, error))
            return false;

    sheet_warn_of_alpha(group->files.path, group->files.formats, options->alpha, &batch->plan.warnings);
    group->files.inputs = hash_inputs(batch, group, options);
    group->is_pending = batch_owns(batch, index) && !take_group_lacks_a_scene(batch, group->members) &&
                        !(batch->options->skip_existing && sheet_files_are_current(&group->files));
    group->planned_pages = options->grid ? count_grid_pages(group, options) : 1;
    return (!group->is_pending || check_memory(group, options, memory, &batch->plan.warnings, error)) &&
           sheet_plan_pages(&batch->plan, &group->files, take_group_origin(group->members), 0, group->planned_pages,
                            group->is_pending ? PAGES_TO_WRITE : PAGES_OF_ANOTHER_RUN, error);
}

/* How many pages packed frames take shows only once they are drawn, and most sheets take one. So an obstacle to a later
 * page gets a warning now, and stops the sheet only if that page is needed. */
static void warn_of_later_pages(Batch *batch, const SheetGroup *group, const SheetOptions *options)
{
    Error obstacle;

    if (!sheet_plan_pages(&batch->plan, &group->files, take_group_origin(group->members), group->planned_pages,
                          count_grid_pages(group, options), PAGES_PERHAPS_NEEDED, &obstacle))
        string_list_warn(&batch->plan.warnings, (Place){.file = group->files.path},
                         "it may need more than one page, and would then be refused: %s", obstacle.message);
}

bool sheet_groups_plan(SheetGroups *groups, Batch *batch, const TakeGroups *takes, const SheetOptions *options,
                       unsigned formats, Error *error)
{
    double memory = machine_memory();

    FOR_EACH (TakeGroup *const, members, takes)
        ARRAY_PUSH(groups, (SheetGroup){*members, {(*members)->path, formats, sheet_maps(options), 0}, 0, false});
    for (size_t i = 0; i < groups->count; i++)
        if (!plan_group(batch, &groups->items[i], i, options, memory, error))
            return false;
    FOR_EACH (const SheetGroup, group, groups)
        if (group->is_pending)
            warn_of_later_pages(batch, group, options);
    return true;
}
