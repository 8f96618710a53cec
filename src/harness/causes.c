#include "harness/causes.h"

#include "base/hash.h"
#include "harness/facts.h"

#include <string.h>

/* How much of two emitters is the same, the most first. It tells one that was renamed from one that is gone and another
 * that is new. */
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

/* An emitter's name seeds its particles, so a rename is enough to change their hashes. Today's hashes replace the
 * recorded ones, or the change would be reported twice. */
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

/* Fills the empty `renamed` with the recorded facts, as they would be under today's names. Appends a line for each
 * emitter that was renamed. */
static void apply_renames(const Manifest *recorded, const Manifest *current, Manifest *renamed, StringList *lines)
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

/* One comparison of two manifests, to which each explain_ function adds what it finds. */
typedef struct {
    const Manifest *recorded, *current;
    StringList *lines;
    unsigned causes;
    StringList lone_prefixes; /* of the keys of emitters that only one side has */
} Findings;

static bool is_found(const Findings *findings, Cause cause)
{
    return (findings->causes & 1U << cause) != 0;
}

static void report(Findings *findings, Cause cause, char *what)
{
    char *line = string_printf("%s: %s", cause_name(cause), what);

    findings->causes |= 1U << cause;
    if (string_list_contains(findings->lines, line))
        free(line);
    else
        ARRAY_PUSH(findings->lines, line);
    free(what);
}

/* `key` is from the simulation's facts. */
static void report_simulation(Findings *findings, const char *key, const char *what)
{
    report(findings, CAUSE_SIMULATION,
           string_equal(key, GAS_KEY) ? string_printf("the gas %s", what)
                                      : string_printf("the emitter '%s' %s", key, what));
}

static void find_lone_emitters(Findings *findings, const Manifest *side, const Manifest *other, const char *what)
{
    const Facts *emitters = &side->sections[SECTION_SIMULATION];

    for (size_t i = 0; i < emitters->count; i++) {
        if (manifest_find(other, SECTION_SIMULATION, emitters->items[i].key) == NULL) {
            report_simulation(findings, emitters->items[i].key, what);
            ARRAY_PUSH(&findings->lone_prefixes, string_printf(EMITTER_PREFIX, emitters->items[i].key));
        }
    }
}

static void explain_simulation(Findings *findings)
{
    const Facts *emitters = &findings->current->sections[SECTION_SIMULATION];

    find_lone_emitters(findings, findings->current, findings->recorded, "is new");
    find_lone_emitters(findings, findings->recorded, findings->current, "is gone");
    for (size_t i = 0; i < emitters->count; i++) {
        const char *now = emitters->items[i].value;
        const char *before = manifest_find(findings->recorded, SECTION_SIMULATION, emitters->items[i].key);
        size_t same = 0;

        while (before != NULL && now[same] != '\0' && now[same] == before[same])
            same++;
        if (before != NULL && now[same] != '\0' && before[same] != '\0') {
            char *what = string_printf("first diverges at frame %zu", same / STATE_WIDTH);

            report_simulation(findings, emitters->items[i].key, what);
            free(what);
        }
    }
}

static bool belongs_to_lone_emitter(const Findings *findings, const char *key)
{
    for (size_t i = 0; i < findings->lone_prefixes.count; i++)
        if (string_starts_with(key, findings->lone_prefixes.items[i]) || string_equal(key, ORDER_KEY))
            return true;
    return false;
}

static bool has_details(const Manifest *manifest, const char *prefix)
{
    FOR_EACH (const Fact, fact, &manifest->sections[SECTION_DETAILS])
        if (string_starts_with(fact->key, prefix))
            return true;
    return false;
}

static void list_unmatched(const Manifest *side, const Manifest *other, const char *prefix, StringList *changed)
{
    FOR_EACH (const Fact, fact, &side->sections[SECTION_DETAILS])
        if (string_starts_with(fact->key, prefix) && !manifest_holds(other, SECTION_DETAILS, fact) &&
            !string_list_contains(changed, fact->key))
            ARRAY_PUSH(changed, string_copy(fact->key));
}

/* Names what changed within the key, where the manifests tell. */
static void explain_key(Findings *findings, const char *key)
{
    char *prefix = string_printf("%s.", key);
    StringList changed = {0};

    if (has_details(findings->recorded, prefix) && has_details(findings->current, prefix)) {
        list_unmatched(findings->current, findings->recorded, prefix, &changed);
        list_unmatched(findings->recorded, findings->current, prefix, &changed);
    }
    if (changed.count == 0)
        ARRAY_PUSH(&changed, string_copy(key));
    for (size_t i = 0; i < changed.count; i++)
        report(findings, CAUSE_APPEARANCE, string_printf("%s changed", changed.items[i]));
    string_list_free(&changed);
    free(prefix);
}

/* A key at its default has no hash, so one that only `side` has has changed too. */
static void explain_appearance(Findings *findings, const Manifest *side, const Manifest *other)
{
    FOR_EACH (const Fact, fact, &side->sections[SECTION_APPEARANCE])
        if (!manifest_holds(other, SECTION_APPEARANCE, fact) && !belongs_to_lone_emitter(findings, fact->key))
            explain_key(findings, fact->key);
}

/* Whether the recorded manifest has the settings, the parameters, the keys and the defaults. */
static bool keys_were_recorded(const Findings *findings)
{
    return findings->recorded->sections[SECTION_SETTINGS].count > 0;
}

/* Either value is NULL if the key is left out. */
static char *describe_change(const char *key, const char *before, const char *now)
{
    before = before != NULL ? before : "at its default";
    now = now != NULL ? now : "at its default";
    if (facts_value_is_hashed(before) || facts_value_is_hashed(now))
        return string_printf("%s changed", key);
    return string_printf("%s was %s, and is now %s", key, before, now);
}

static bool differs(const Findings *findings, Section section, const char *key)
{
    const char *before = manifest_find(findings->recorded, section, key);
    const char *now = manifest_find(findings->current, section, key);

    return before != NULL && now != NULL ? !string_equal(before, now) : before != now;
}

/* A setting that only one side has is of another version, or counts only in some scenes. Those that shaders read are
 * part of the appearance too, and are reported as that. */
static void explain_settings(Findings *findings, Cause cause)
{
    FOR_EACH (const Fact, setting, &findings->current->sections[SECTION_SETTINGS]) {
        const char *before = manifest_find(findings->recorded, SECTION_SETTINGS, setting->key);

        if (before != NULL && !string_equal(before, setting->value) &&
            !differs(findings, SECTION_APPEARANCE, setting->key))
            report(findings, cause, describe_change(setting->key, before, setting->value));
    }
}

static void explain_keys(Findings *findings, Cause cause, const Manifest *side)
{
    FOR_EACH (const Fact, fact, &side->sections[SECTION_KEYS])
        if (differs(findings, SECTION_KEYS, fact->key) && !belongs_to_lone_emitter(findings, fact->key))
            report(findings, cause,
                   describe_change(fact->key, manifest_find(findings->recorded, SECTION_KEYS, fact->key),
                                   manifest_find(findings->current, SECTION_KEYS, fact->key)));
}

/* A parameter may reach keys of any kind, so its line has no cause of its own. */
static void list_parameters(const Findings *findings, StringList *lines)
{
    FOR_EACH (const Fact, parameter, &findings->current->sections[SECTION_PARAMS]) {
        const char *before = manifest_find(findings->recorded, SECTION_PARAMS, parameter->key);

        if (before != NULL && !string_equal(before, parameter->value)) {
            char *change = describe_change(parameter->key, before, parameter->value);

            ARRAY_PUSH(lines, string_printf("parameter: %s", change));
            free(change);
        }
    }
}

/* Whether the key at the path, or one that holds it, is reported for its value. */
static bool value_changed(const Findings *findings, const char *path)
{
    char *key = string_copy(path);
    bool changed = false;

    for (char *end = key + strlen(key); end != NULL && !changed; end = strrchr(key, '.')) {
        *end = '\0';
        changed = differs(findings, SECTION_APPEARANCE, key) || differs(findings, SECTION_KEYS, key);
    }
    free(key);
    return changed;
}

/* Most keys mean the same at their default as left out, so they are named only if `every` is set. */
static void explain_defaults(Findings *findings, const Manifest *side, bool every, Cause cause)
{
    FOR_EACH (const Fact, fact, &side->sections[SECTION_DEFAULTS])
        if ((every || fact->is_telling) && differs(findings, SECTION_DEFAULTS, fact->key) &&
            !value_changed(findings, fact->key) && !belongs_to_lone_emitter(findings, fact->key))
            report(findings, cause,
                   string_printf("%s was %s, which can matter even with the default value", fact->key,
                                 side == findings->current ? "added" : "removed"));
}

/* What an older manifest tells of an emitter's keys. Returns whether some emitter's motion has other keys. */
static bool explain_emitters(Findings *findings, Cause cause)
{
    bool moved = false;

    FOR_EACH (const Fact, emitter, &findings->current->sections[SECTION_MOTION]) {
        const char *before = manifest_find(findings->recorded, SECTION_MOTION, emitter->key);
        char *shader = string_printf(EMITTER_PREFIX "vertex", emitter->key);
        bool was_drawn = manifest_find(findings->recorded, SECTION_SHADERS, shader) != NULL;
        bool is_drawn = manifest_find(findings->current, SECTION_SHADERS, shader) != NULL;

        if (before != NULL && was_drawn != is_drawn && findings->causes == 0)
            report(findings, CAUSE_APPEARANCE,
                   string_printf("the emitter '%s' is %s", emitter->key, is_drawn ? "now drawn" : "no longer drawn"));
        if (before != NULL && !string_equal(before, emitter->value)) {
            moved = true;
            if (cause == CAUSE_APPEARANCE && findings->causes == 0)
                report(findings, cause, string_printf("a key of the emitter '%s' changed", emitter->key));
        }
        free(shader);
    }
    return moved;
}

/* Names the keys that may have changed without an older manifest showing it. Returns whether there are any. */
static bool list_unrecorded_keys(Findings *findings, bool lacks_settings)
{
    Text keys = {0};

    if (lacks_settings)
        text_printf(&keys, "the seed (now %s), another top-level key or a parameter",
                    manifest_find(findings->current, SECTION_SETTINGS, "seed"));
    FOR_EACH (const Fact, fact, &findings->recorded->sections[SECTION_DEFAULTS])
        if (differs(findings, SECTION_DEFAULTS, fact->key))
            text_printf(&keys, "%s%s", keys.length > 0 ? ", or " : "", fact->key);
    FOR_EACH (const Fact, fact, &findings->current->sections[SECTION_DEFAULTS])
        if ((keys_were_recorded(findings) ? differs(findings, SECTION_DEFAULTS, fact->key) : fact->is_telling) &&
            !belongs_to_lone_emitter(findings, fact->key))
            text_printf(&keys, "%s%s", keys.length > 0 ? ", or " : "", fact->key);

    bool has_doubts = keys.length > 0;
    if (has_doubts)
        ARRAY_PUSH(findings->lines,
                   string_printf("the manifest is too old to tell whether you added or changed %s", keys.data));
    text_free(&keys);
    return has_doubts;
}

/* A file that only one manifest has came with a change of keys, which is reported as that. */
static void explain_contents(Findings *findings, Section section, Cause cause)
{
    const Facts *facts = &findings->current->sections[section];

    for (size_t i = 0; i < facts->count; i++) {
        const Fact *fact = &facts->items[i];
        const char *before = manifest_find(findings->recorded, section, fact->key);

        if (before != NULL && !string_equal(before, fact->value))
            report(findings, cause,
                   fact->file != NULL ? string_printf("%s changed", fact->file)
                                      : string_printf("the %s was %s, and is now %s", fact->key, before, fact->value));
    }
}

static const char *label_of(const Fact *shader)
{
    return shader->file != NULL ? shader->file : shader->key;
}

static bool is_built_in(const Manifest *manifest, const char *key)
{
    return manifest_find(manifest, SECTION_BUILT_IN, key) != NULL;
}

/* Built-in files come and go between versions, so one that is new is no change, unless the user has replaced it. */
static bool shader_changed(const Findings *findings, const Fact *shader)
{
    const char *before = manifest_find(findings->recorded, SECTION_SHADERS, shader->key);

    return before != NULL ? !string_equal(before, shader->value) : shader->is_replacement;
}

static bool is_ours_on_both_sides(const Findings *findings, const Fact *shader)
{
    return is_built_in(findings->recorded, shader->key) && is_built_in(findings->current, shader->key);
}

static void explain_shaders(Findings *findings)
{
    FOR_EACH (const Fact, shader, &findings->current->sections[SECTION_SHADERS])
        if (shader_changed(findings, shader) && !is_ours_on_both_sides(findings, shader))
            report(findings, CAUSE_SHADER,
                   string_printf("%s changed%s%s", label_of(shader), shader->pass != NULL ? ", in " : "",
                                 shader->pass != NULL ? shader->pass : ""));
}

static void explain_emberbake(Findings *findings)
{
    const char *before = findings->recorded->emberbake;
    const char *now = findings->current->emberbake;

    if (!string_equal(before, now)) {
        report(findings, CAUSE_EMBERBAKE,
               string_printf(
                   "the goldens were drawn by version %s, and this is %s; the scene and its files are the same%s",
                   before, now, keys_were_recorded(findings) ? "" : ", as far as that version's manifest tells"));
        return;
    }
    FOR_EACH (const Fact, shader, &findings->current->sections[SECTION_SHADERS])
        if (shader_changed(findings, shader))
            report(findings, CAUSE_EMBERBAKE, string_printf("its built-in %s changed", label_of(shader)));
}

bool causes_same_driver(const Manifest *recorded, const Manifest *current)
{
    StringList lines = {0};
    Findings findings = {.recorded = recorded, .current = current, .lines = &lines};

    explain_contents(&findings, SECTION_DRIVER, CAUSE_DRIVER);
    string_list_free(&lines);
    return findings.causes == 0;
}

/* The changes that may well be harmless, and so are named only for a failure. `cause` is what a key's change counts as.
 * Returns whether the manifests leave it open that the user changed something. */
static bool explain_failure(Findings *findings, Cause cause, bool diverges, bool has_explanation)
{
    if (!keys_were_recorded(findings)) {
        bool moved = explain_emitters(findings, cause);

        return (diverges || !has_explanation) && !moved && findings->lone_prefixes.count == 0 &&
               list_unrecorded_keys(findings, diverges);
    }

    size_t earlier_lines = findings->lines->count;
    explain_defaults(findings, findings->current, false, cause);
    if (has_explanation || findings->lines->count > earlier_lines)
        return false;

    /* Another version may have asked for other keys, so what it did not record may have been there. */
    if (!string_equal(findings->recorded->emberbake, findings->current->emberbake))
        return list_unrecorded_keys(findings, false);
    explain_defaults(findings, findings->current, true, cause);
    explain_defaults(findings, findings->recorded, true, cause);
    return false;
}

static void move_lines(StringList *from, StringList *to)
{
    for (size_t i = 0; i < from->count; i++)
        ARRAY_PUSH(to, from->items[i]);
    free(from->items);
}

/* What the user changed comes first, and then what follows from it. */
static unsigned find(const Manifest *recorded, const Manifest *current, bool failed, StringList *lines)
{
    Manifest renamed = {0};
    StringList renames = {0};
    StringList particles = {0};
    StringList changes = {0};
    Findings findings = {.recorded = &renamed, .current = current, .lines = &particles};

    apply_renames(recorded, current, &renamed, &renames);
    explain_simulation(&findings);
    bool diverges = is_found(&findings, CAUSE_SIMULATION);
    Cause of_keys = diverges ? CAUSE_SIMULATION : CAUSE_APPEARANCE;

    findings.lines = &changes;
    for (size_t i = 0; i < renames.count; i++)
        report(&findings, CAUSE_SIMULATION, string_copy(renames.items[i]));
    if (keys_were_recorded(&findings)) {
        explain_settings(&findings, of_keys);
        explain_keys(&findings, of_keys, current);
        explain_keys(&findings, of_keys, &renamed);
    }
    size_t results = particles.count;
    move_lines(&particles, &changes);
    explain_appearance(&findings, current, &renamed);
    explain_appearance(&findings, &renamed, current);
    explain_shaders(&findings);
    explain_contents(&findings, SECTION_TEXTURES, CAUSE_TEXTURE);

    bool has_explanation = changes.count > results || findings.lone_prefixes.count > 0;
    bool has_doubts = failed && explain_failure(&findings, of_keys, diverges, has_explanation);
    if (findings.causes != 0) {
        list_parameters(&findings, lines);
    } else {
        if (has_doubts)
            ARRAY_PUSH(&changes,
                       string_printf("if not, suspect the change from version %s, which drew the goldens, to %s",
                                     recorded->emberbake, current->emberbake));
        explain_contents(&findings, SECTION_DRIVER, CAUSE_DRIVER);
        if (!has_doubts)
            explain_emberbake(&findings);
    }
    move_lines(&changes, lines);
    string_list_free(&findings.lone_prefixes);
    string_list_free(&renames);
    manifest_free(&renamed);
    return findings.causes;
}

unsigned causes_find(const Manifest *recorded, const Manifest *current, StringList *lines)
{
    return find(recorded, current, false, lines);
}

unsigned causes_of_failure(const Manifest *recorded, const Manifest *current, StringList *lines)
{
    return find(recorded, current, true, lines);
}
