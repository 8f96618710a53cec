#include "cli/take_groups.h"

#include "base/hash.h"

/* With the value and the seed, where those differ within the group. */
static const char *name_pattern(const Batch *batch, const TakeGroup *group)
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

static void name_takes(const Batch *batch, TakeGroup *group)
{
    const char *pattern = name_pattern(batch, group);

    FOR_EACH (const Take, take, &group->takes)
        ARRAY_PUSH(&group->names, template_expand(pattern, take_values(*take)));
}

TakeGroups take_groups_find(Batch *batch)
{
    TakeGroups groups = {0};
    HashMap by_path = {0};

    for (size_t i = 0; i < batch->take_count; i++) {
        Take take = batch_take(batch, i);
        char *path = template_expand(batch->options->output, take_values(take));
        TakeGroup *group = (TakeGroup *)hash_map_get(&by_path, hash_string(0, path));

        if (group == NULL) {
            group = arena_allocate(&batch->arena, 1, sizeof *group);
            group->path = arena_string(&batch->arena, path);
            hash_map_add(&by_path, hash_string(0, path), group);
            ARRAY_PUSH(&groups, group);
        }
        ARRAY_PUSH(&group->takes, take);
        group->frames += (size_t)take.scene->frame_count;
        group->largest_frame = (Extent){(int)maths_max(group->largest_frame.width, take.scene->size.width),
                                        (int)maths_max(group->largest_frame.height, take.scene->size.height)};
        free(path);
    }
    for (size_t i = 0; i < groups.count; i++)
        name_takes(batch, groups.items[i]);
    hash_map_free(&by_path);
    return groups;
}

void take_groups_free(TakeGroups *groups)
{
    for (size_t i = 0; i < groups->count; i++) {
        free(groups->items[i]->takes.items);
        string_list_free(&groups->items[i]->names);
    }
    free(groups->items);
    *groups = (TakeGroups){0};
}

bool take_group_lacks_a_scene(Batch *batch, const TakeGroup *group)
{
    FOR_EACH (const SceneSummary, scene, &batch->broken) {
        char *path = template_expand(batch->options->output, take_values((Take){scene, group->takes.items[0].seed}));
        bool belongs = string_equal(path, group->path);

        free(path);
        if (belongs) {
            ARRAY_PUSH(&batch->plan.warnings,
                       string_printf("%s: not written, since %s belongs on it", group->path, scene->path));
            return true;
        }
    }
    return false;
}
