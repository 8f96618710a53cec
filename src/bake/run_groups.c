#include "bake/run_groups.h"

#include "base/hash.h"

static bool differ(const char *a, const char *b)
{
    return a != NULL && !string_equal(a, b);
}

/* With the variant, the value, the view and the seed, where those differ within the group. The clips of a lone run need
 * no name but their own, and then the pattern is empty. */
static char *name_pattern(const Batch *batch, const TakeGroup *group)
{
    const Take first = group->takes.items[0];
    struct {
        bool scene, variant, value, view, seed;
    } by = {0};

    FOR_EACH (const Take, take, &group->takes) {
        by.scene |= take->scene->path != first.scene->path;
        by.variant |= differ(take->scene->variant, first.scene->variant);
        by.value |= differ(take->scene->value, first.scene->value);
        by.view |= differ(take->scene->view, first.scene->view);
        by.seed |= batch->options->seeds.given && take->seed != first.seed;
    }
    bool is_lone = !by.scene && !by.variant && !by.value && !by.view && !by.seed;
    return string_printf("%s%s%s%s%s", is_lone && batch->options->clips ? "" : "{scene}",
                         by.variant ? "_{variant}" : "", by.value ? "_{value}" : "", by.view ? "_{view}" : "",
                         by.seed ? "_{seed}" : "");
}

static void name_takes(const Batch *batch, TakeGroup *group)
{
    char *pattern = name_pattern(batch, group);

    FOR_EACH (const Take, take, &group->takes) {
        char *run = template_expand(pattern, take_values(*take));
        const char *clip = clip_name(take->scene->clip);

        ARRAY_PUSH(&group->names,
                   clip != NULL ? string_printf("%s%s%s", run, pattern[0] != '\0' ? "_" : "", clip) : string_copy(run));
        free(run);
    }
    free(pattern);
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
        TemplateValues values = take_values(group->takes.items[0]); /* for its seed and its view */

        values.scene = scene->name;
        values.value = scene->value != NULL ? scene->value : values.value;
        values.variant = scene->variant != NULL ? scene->variant : values.variant;
        char *path = template_expand(batch->options->output, values);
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
