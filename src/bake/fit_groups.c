#include "bake/fit_groups.h"

#include "base/hash.h"
#include "base/hash_map.h"

#include <string.h>

struct FitGroup {
    ARRAY(const RunSummary *) members;
    uint64_t hash;
};

static bool gathers_runs(const BakeRequest *request)
{
    return request->kind == BAKE_SHEETS || request->kind == BAKE_STRIPS;
}

static uint64_t group_key(const BakeRequest *request, const RunSummary *summary)
{
    if (!gathers_runs(request))
        return hash_number(0, summary->family);

    TemplateValues values = run_values((Run){summary, summary->seed});
    values.view = "";
    char *path = template_expand(request->output, values);
    uint64_t key = hash_string(0, path);

    free(path);
    return key;
}

FitGroups fit_groups_find(const BakeRequest *request, const RunSummaries *summaries, Arena *arena)
{
    FitGroup **groups = arena_allocate(arena, summaries->count, sizeof(FitGroup *));
    HashMap by_key = {0};

    FOR_EACH (const RunSummary, summary, summaries) {
        uint64_t key = group_key(request, summary);
        FitGroup *group = (FitGroup *)hash_map_get(&by_key, key);
        const int run[] = {summary->frames, request->seeds.given ? 0 : summary->seed};

        if (group == NULL) {
            group = arena_allocate(arena, 1, sizeof *group);
            hash_map_add(&by_key, key, group);
        }
        ARRAY_PUSH(&group->members, summary);
        group->hash = hash_bytes(hash_number(group->hash, summary->hash), run, sizeof run);
        groups[summary - summaries->items] = group;
    }
    for (size_t i = 0; i < summaries->count; i++)
        if (groups[i]->members.items[0] == &summaries->items[i])
            arena_adopt(arena, groups[i]->members.items);
    hash_map_free(&by_key);
    return (FitGroups){request, summaries, groups};
}

static const FitGroup *group_of(const FitGroups *groups, Run run)
{
    return groups->of_summary[run.summary - groups->summaries->items];
}

/* If it is not `given`, each member has its own seed. */
static Span seeds_of(const BakeRequest *request, Run run)
{
    bool shares_seeds = request->seeds.given && gathers_runs(request) && strstr(request->output, "{seed}") == NULL;

    return shares_seeds ? request->seeds : (Span){request->seeds.given, run.seed, run.seed};
}

uint64_t fit_groups_key(const FitGroups *groups, Run run)
{
    const Span seeds = seeds_of(groups->request, run);
    const int numbers[] = {seeds.given ? seeds.first : -1, seeds.given ? seeds.last : -1,
                           request_fits_by_pixel(groups->request)};

    return hash_bytes(group_of(groups, run)->hash, numbers, sizeof numbers);
}

Runs fit_groups_runs(const FitGroups *groups, Run run)
{
    const FitGroup *group = group_of(groups, run);
    const Span seeds = seeds_of(groups->request, run);
    Runs runs = {0};

    for (long seed = seeds.first; seed <= seeds.last; seed++)
        for (size_t i = 0; i < group->members.count; i++)
            ARRAY_PUSH(&runs, (Run){group->members.items[i], seeds.given ? (int)seed : group->members.items[i]->seed});
    return runs;
}
