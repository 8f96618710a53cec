#include "bake/run_groups.h"

#include "base/hash.h"

static bool differ(const char *a, const char *b)
{
    return a != NULL && !string_equal(a, b);
}

/* With the variant, the value, the view and the seed, where those differ within the group. The clips of a lone run need
 * no name but their own, and then the pattern is empty. */
static char *name_pattern(const Batch *batch, const RunGroup *group)
{
    const Run first = group->runs.items[0];
    struct {
        bool scene, variant, value, view, seed;
    } by = {0};

    FOR_EACH (const Run, run, &group->runs) {
        by.scene |= run->summary->choice.path != first.summary->choice.path;
        by.variant |= differ(run->summary->variant, first.summary->variant);
        by.value |= differ(run->summary->choice.value, first.summary->choice.value);
        by.view |= differ(run->summary->view, first.summary->view);
        by.seed |= batch->request->seeds.given && run->seed != first.seed;
    }
    bool is_lone = !by.scene && !by.variant && !by.value && !by.view && !by.seed;
    return string_printf("%s%s%s%s%s", is_lone && batch->request->clips ? "" : "{scene}",
                         by.variant ? "_{variant}" : "", by.value ? "_{value}" : "", by.view ? "_{view}" : "",
                         by.seed ? "_{seed}" : "");
}

static void name_runs(const Batch *batch, RunGroup *group)
{
    char *pattern = name_pattern(batch, group);

    FOR_EACH (const Run, run, &group->runs) {
        char *name = template_expand(pattern, run_values(*run));
        const char *clip = clip_name(run->summary->shot.clip);

        ARRAY_PUSH(&group->names, clip != NULL ? string_printf("%s%s%s", name, pattern[0] != '\0' ? "_" : "", clip)
                                               : string_copy(name));
        free(name);
    }
    free(pattern);
}

RunGroups run_groups_find(Batch *batch)
{
    RunGroups groups = {0};
    HashMap by_path = {0};

    for (size_t i = 0; i < batch->run_count; i++) {
        Run run = batch_run(batch, i);
        char *path = template_expand(batch->request->output, run_values(run));
        RunGroup *group = (RunGroup *)hash_map_get(&by_path, hash_string(0, path));

        if (group == NULL) {
            group = arena_allocate(&batch->arena, 1, sizeof *group);
            group->path = arena_string(&batch->arena, path);
            hash_map_add(&by_path, hash_string(0, path), group);
            ARRAY_PUSH(&groups, group);
        }
        ARRAY_PUSH(&group->runs, run);
        group->frames += (size_t)run.summary->frame_count;
        group->largest_frame = (Extent){(int)maths_max(group->largest_frame.width, run.summary->size.width),
                                        (int)maths_max(group->largest_frame.height, run.summary->size.height)};
        free(path);
    }
    for (size_t i = 0; i < groups.count; i++)
        name_runs(batch, groups.items[i]);
    hash_map_free(&by_path);
    return groups;
}

void run_groups_free(RunGroups *groups)
{
    for (size_t i = 0; i < groups->count; i++) {
        free(groups->items[i]->runs.items);
        string_list_free(&groups->items[i]->names);
    }
    free(groups->items);
    *groups = (RunGroups){0};
}

bool run_group_lacks_a_scene(Batch *batch, const RunGroup *group)
{
    FOR_EACH (const SceneChoice, scene, &batch->broken) {
        const char *variant = choice_variant_name(batch->request, *scene);
        TemplateValues values = run_values(group->runs.items[0]); /* for its seed and its view */

        values.scene = scene->name;
        values.value = scene->value != NULL ? scene->value : values.value;
        values.variant = variant != NULL ? variant : values.variant;
        char *path = template_expand(batch->request->output, values);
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
