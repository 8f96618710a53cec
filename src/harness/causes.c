#include "harness/causes.h"

#include "harness/details.h"
#include "harness/facts.h"
#include "harness/renames.h"

typedef struct {
    const Manifest *recorded, *current;
    StringList *lines;
    unsigned causes;
    StringList lone_prefixes; /* of the keys of emitters that only one side has */
} Findings;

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

/* Names what changed within the key, where the manifests tell. */
static void explain_key(Findings *findings, const char *key)
{
    StringList changed = {0};

    details_list_changed(findings->recorded, findings->current, key, &changed);
    if (changed.count == 0)
        ARRAY_PUSH(&changed, string_copy(key));
    for (size_t i = 0; i < changed.count; i++)
        report(findings, CAUSE_APPEARANCE, string_printf("%s changed", changed.items[i]));
    string_list_free(&changed);
}

/* A key at its default has no hash, so one that only `side` has has changed too. */
static void explain_appearance(Findings *findings, const Manifest *side, const Manifest *other)
{
    FOR_EACH (const Fact, fact, &side->sections[SECTION_APPEARANCE])
        if (!manifest_holds(other, SECTION_APPEARANCE, fact) && !belongs_to_lone_emitter(findings, fact->key))
            explain_key(findings, fact->key);
}

/* One that only one side has came with a change of keys, which is reported as that. */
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
        report(
            findings, CAUSE_EMBERBAKE,
            string_printf("the goldens were drawn by version %s, and this is %s; the scene and its files are the same",
                          before, now));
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

unsigned causes_find(const Manifest *recorded, const Manifest *current, StringList *lines)
{
    Manifest renamed = {0};
    StringList renames = {0};
    Findings findings = {.recorded = &renamed, .current = current, .lines = lines};

    renames_apply(recorded, current, &renamed, &renames);
    for (size_t i = 0; i < renames.count; i++)
        report(&findings, CAUSE_SIMULATION, string_copy(renames.items[i]));
    explain_simulation(&findings);
    explain_appearance(&findings, current, &renamed);
    explain_appearance(&findings, &renamed, current);
    explain_shaders(&findings);
    explain_contents(&findings, SECTION_TEXTURES, CAUSE_TEXTURE);
    if (findings.causes == 0) {
        explain_contents(&findings, SECTION_DRIVER, CAUSE_DRIVER);
        explain_emberbake(&findings);
    }
    string_list_free(&findings.lone_prefixes);
    string_list_free(&renames);
    manifest_free(&renamed);
    return findings.causes;
}
