#include "import/designer/settings.h"

#include <strings.h>

enum { MOST_SETTINGS = 500 };

Setting *settings_find(const Settings *settings, const char *name)
{
    for (size_t i = 0; i < settings->count; i++)
        if (strcasecmp(settings->items[i].name, name) == 0)
            return &settings->items[i];
    return NULL;
}

bool settings_add(const Reading *reading, Settings *settings, const char *name, const char *text, Place place)
{
    Arena *arena = &reading->import->arena;
    const Setting *earlier = settings_find(settings, name);

    if (earlier != NULL)
        return string_equal(earlier->text, text) ||
               FAIL_AT(reading->error, place, "'%.60s' is given twice, with different values; keep one", name);
    if (settings->count == MOST_SETTINGS)
        return FAIL_AT(reading->error, place, "more than %d settings, so this is no particle effect", MOST_SETTINGS);
    ARRAY_PUSH(settings, (Setting){arena_string(arena, name), arena_string(arena, text), place, false});
    return true;
}
