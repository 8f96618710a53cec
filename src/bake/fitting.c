#include "bake/fitting.h"

#include "base/hash.h"

#include <string.h>

struct FitGroup {
    ARRAY(const SceneSummary *) members;
    Extent smallest;
    uint64_t hash;
};

static bool gathers_runs(const Options *options)
{
    return options->command == COMMAND_SHEET || options->command == COMMAND_STRIP;
}

static Span fitted_seeds(const Options *options, Take take)
{
    bool share = options->seeds.given && gathers_runs(options) && strstr(options->output, "{seed}") == NULL;

    return share ? options->seeds : (Span){options->seeds.given, take.seed, take.seed};
}

static uint64_t group_key(const Options *options, const SceneSummary *scene)
{
    if (!gathers_runs(options))
        return hash_number(0, scene->family);

    TemplateValues values = take_values((Take){scene, scene->seed});
    values.view = "";
    char *path = template_expand(options->output, values);
    uint64_t key = hash_string(0, path);

    free(path);
    return key;
}

Fitting fitting_make(const Options *options, const SceneSummaries *scenes)
{
    Fitting fitting = {.options = options, .first = scenes->items};
    HashMap by_key = {0};

    fitting.group_of = arena_allocate(&fitting.arena, scenes->count, sizeof(FitGroup *));
    FOR_EACH (const SceneSummary, scene, scenes) {
        uint64_t key = group_key(options, scene);
        FitGroup *group = (FitGroup *)hash_map_get(&by_key, key);
        const int run[] = {scene->frames, options->seeds.given ? 0 : scene->seed};

        if (group == NULL) {
            group = arena_allocate(&fitting.arena, 1, sizeof *group);
            group->smallest = scene->size;
            hash_map_add(&by_key, key, group);
            ARRAY_PUSH(&fitting.groups, group);
        }
        ARRAY_PUSH(&group->members, scene);
        group->smallest = (Extent){(int)maths_min(group->smallest.width, scene->size.width),
                                   (int)maths_min(group->smallest.height, scene->size.height)};
        group->hash = hash_bytes(hash_number(group->hash, scene->hash), run, sizeof run);
        fitting.group_of[scene - scenes->items] = group;
    }
    hash_map_free(&by_key);
    return fitting;
}

void fitting_free(Fitting *fitting)
{
    for (size_t i = 0; i < fitting->groups.count; i++)
        free(fitting->groups.items[i]->members.items);
    free(fitting->groups.items);
    hash_map_free(&fitting->found);
    arena_free(&fitting->arena);
}

/* A sweep of the size asks for one picture at several resolutions. */
static bool scales_by_pixel(const Options *options)
{
    return options->sweep == NULL || !string_starts_with(options->sweep, "size=");
}

uint64_t fitting_hash(const Fitting *fitting, Take take)
{
    Span seeds = fitted_seeds(fitting->options, take);
    const int numbers[] = {seeds.given ? seeds.first : -1, seeds.given ? seeds.last : -1,
                           scales_by_pixel(fitting->options)};

    return hash_bytes(fitting->group_of[take.scene - fitting->first]->hash, numbers, sizeof numbers);
}

typedef struct {
    const Options *options;
    const FitGroup *group;
    Span seeds;
    Scene *scene; /* the latest that was opened */
} Runs;

static Scene *open_run(void *context, size_t run, int *frames, Error *error)
{
    Runs *runs = context;
    size_t members = runs->group->members.count;
    const SceneSummary *member = runs->group->members.items[run % members];

    *frames = member->frames;
    scene_destroy(runs->scene);
    runs->scene = take_open(runs->options, (Take){member, runs->seeds.first + (int)(run / members)}, NULL, error);
    return runs->scene;
}

const Fit *fitting_find(Fitting *fitting, Take take, FitJob job, StringList *warnings, Error *error)
{
    uint64_t hash = fitting_hash(fitting, take);
    const Fit *known = hash_map_get(&fitting->found, hash);
    if (known != NULL)
        return known;

    Runs runs = {fitting->options, fitting->group_of[take.scene - fitting->first], fitted_seeds(fitting->options, take),
                 NULL};
    Fit *fit = arena_allocate(&fitting->arena, 1, sizeof *fit);

    job.open = open_run;
    job.context = &runs;
    job.runs = runs.group->members.count * ((size_t)runs.seeds.last - (size_t)runs.seeds.first + 1);
    job.smallest = runs.group->smallest;
    job.by_pixel = scales_by_pixel(fitting->options);
    bool ok = fit_find(&job, fit, error);

    scene_destroy(runs.scene);
    if (!ok)
        return NULL;
    if (fit->is_boundless)
        string_list_warn(warnings, (Place){.file = take.scene->path},
                         "something is drawn to the edge of any view, such as a pass over the whole picture, so --fit "
                         "goes by the particles' sizes alone");
    hash_map_add(&fitting->found, hash, fit);
    return fit;
}
