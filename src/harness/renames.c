#include "harness/renames.h"

#include "base/hash.h"
#include "harness/facts.h"

#include <string.h>

/* How much of two emitters is the same, the most first. */
typedef enum {
    SAME_IN_ALL,
    SAME_MOTION,
    SAME_LOOK_AND_PLACE, /* and the manifest is too old to hold the motion */
    UNLIKE
} Likeness;

/* What follows "emitters.NAME." in a key of that emitter; otherwise NULL. */
static const char *key_within(const char *key, const char *emitter)
{
    char *prefix = string_printf(EMITTER_PREFIX, emitter);
    const char *rest = string_starts_with(key, prefix) ? key + strlen(prefix) : NULL;

    free(prefix);
    return rest;
}

/* The hash of the order of passes takes in the emitter's name, so it is left out. */
static uint64_t hash_look(const Manifest *manifest, const char *emitter)
{
    uint64_t sum = 0;

    FOR_EACH (const Fact, fact, &manifest->sections[SECTION_APPEARANCE]) {
        const char *key = key_within(fact->key, emitter);

        if (key != NULL && !string_equal(key, PASS_ORDER_KEY))
            sum += hash_string(hash_string(0, key), fact->value);
    }
    return sum;
}

static Likeness compare(const Manifest *recorded, size_t old_place, const Manifest *current, size_t new_place)
{
    const char *old_name = recorded->sections[SECTION_SIMULATION].items[old_place].key;
    const char *new_name = current->sections[SECTION_SIMULATION].items[new_place].key;
    const char *old_motion = manifest_find(recorded, SECTION_MOTION, old_name);
    const char *new_motion = manifest_find(current, SECTION_MOTION, new_name);
    bool same_look = hash_look(recorded, old_name) == hash_look(current, new_name);

    if (string_equal(old_name, GAS_KEY) || string_equal(new_name, GAS_KEY))
        return UNLIKE;
    if (old_motion == NULL || new_motion == NULL)
        return same_look && old_place == new_place ? SAME_LOOK_AND_PLACE : UNLIKE;
    return !string_equal(old_motion, new_motion) ? UNLIKE : same_look ? SAME_IN_ALL : SAME_MOTION;
}

/* The name seeds the particles, so today's stand in for the recorded ones: the new name is why they differ. */
static void rename_emitter(Manifest *manifest, Fact *emitter, const Manifest *current, const Fact *today)
{
    for (Section section = 0; section < SECTION_COUNT; section++) {
        FOR_EACH (Fact, fact, &manifest->sections[section]) {
            const char *key = key_within(fact->key, emitter->key);
            if (key == NULL)
                continue;

            fact->key = arena_adopt(&manifest->arena, string_printf(EMITTER_PREFIX "%s", today->key, key));
            if (string_equal(key, PASS_ORDER_KEY) && manifest_find(current, section, fact->key) != NULL)
                fact->value = manifest_find(current, section, fact->key);
        }
    }
    *emitter = *today;
}

static void rename_those_alike(const Manifest *current, Likeness likeness, Manifest *renamed, StringList *lines)
{
    const Facts *before = &renamed->sections[SECTION_SIMULATION];
    const Facts *now = &current->sections[SECTION_SIMULATION];

    for (size_t i = 0; i < before->count; i++) {
        for (size_t k = 0; k < now->count && manifest_find(current, SECTION_SIMULATION, before->items[i].key) == NULL;
             k++) {
            if (manifest_find(renamed, SECTION_SIMULATION, now->items[k].key) != NULL ||
                compare(renamed, i, current, k) != likeness)
                continue;
            ARRAY_PUSH(lines, string_printf("the emitter '%s' %s renamed '%s', which gives it other random numbers",
                                            before->items[i].key,
                                            likeness == SAME_LOOK_AND_PLACE ? "seems to have been" : "was",
                                            now->items[k].key));
            rename_emitter(renamed, &before->items[i], current, &now->items[k]);
        }
    }
}

void renames_apply(const Manifest *recorded, const Manifest *current, Manifest *renamed, StringList *lines)
{
    size_t earlier_lines = lines->count;

    renamed->emberbake = recorded->emberbake;
    for (Section section = 0; section < SECTION_COUNT; section++)
        manifest_copy_section(renamed, recorded, section);
    for (Likeness likeness = 0; likeness < UNLIKE; likeness++)
        rename_those_alike(current, likeness, renamed, lines);
    if (lines->count > earlier_lines)
        facts_renew_order(renamed);
}
