#include "harness/golden_plan.h"

#include "base/path.h"
#include "harness/golden.h"
#include "harness/golden_folder.h"

/* What is left of a manifest that --update is to mend. Other programs have files of that name too. */
#define DAMAGED_MANIFEST_SIGNATURE                                                                                     \
    MANIFEST_SIGNATURE "|{\"version\": 1}|*\"simulation\":*\"images\":|*\"images\":*\"simulation\":|<<<<<<<"

static void add_recorded(const StringList *paths, const char *origin, GoldenFiles *goldens)
{
    for (size_t i = 0; i < paths->count; i++)
        ARRAY_PUSH(&goldens->files,
                   (GoldenFile){{.path = arena_string(&goldens->arena, paths->items[i]), .origin = origin}, true});
}

void golden_files_of_update(const char *root, const char *name, const Scene *scene, const char *origin,
                            GoldenFiles *goldens)
{
    const char *folder = arena_adopt(&goldens->arena, path_join(root, name));
    StringList recorded = {0};

    shelf_list_files(folder, &recorded);
    add_recorded(&recorded, origin, goldens);
    for (int frame = 0; frame < scene->frames; frame++) {
        MapSet maps = golden_wants_frame(scene, frame) ? scene->test.maps | 1U << MAP_NONE : 0;

        for (MapKind map = 0; map < MAP_COUNT; map++) {
            const char *path =
                map_set_has(maps, map) ? arena_adopt(&goldens->arena, shelf_image_path(folder, frame, map)) : NULL;

            if (path != NULL && !string_list_contains(&recorded, path))
                ARRAY_PUSH(&goldens->files, (GoldenFile){{path, origin, .kind = OUTPUT_GOLDEN}, false});
        }
    }
    if (recorded.count == 0)
        ARRAY_PUSH(&goldens->files, (GoldenFile){{arena_adopt(&goldens->arena, path_join(folder, MANIFEST_NAME)),
                                                  origin, OUTPUT_TEXT, DAMAGED_MANIFEST_SIGNATURE, "{\"version\": 1,"},
                                                 false});
    string_list_free(&recorded);
}

void golden_files_of_pruning(const char *folder, GoldenFiles *goldens)
{
    StringList recorded = {0};

    shelf_list_files(folder, &recorded);
    add_recorded(&recorded, "--prune", goldens);
    string_list_free(&recorded);
}

bool golden_files_plan(const GoldenFiles *goldens, OutputPlan *plan, Error *error)
{
    FOR_EACH (const GoldenFile, file, &goldens->files)
        if (file->is_recorded ? !output_plan_add_own(plan, file->output.path, file->output.origin, error)
                              : !output_plan_add(plan, &file->output, error))
            return false;
    return true;
}

void golden_files_free(GoldenFiles *goldens)
{
    free(goldens->files.items);
    arena_free(&goldens->arena);
    *goldens = (GoldenFiles){0};
}
