#include "harness/audit.h"

#include "base/file.h"
#include "base/random.h"
#include "glsl/live_lines.h"
#include "load/cost.h"

#include <string.h>

/* `options` differs from the runner's only in its shaders, and in what it reports to. */
static Verdict test_scene(const Audit *audit, Device *device, size_t index, GoldenOptions options)
{
    const Verdict *asked = &audit->scenes->items[index];
    Verdict verdict = verdict_for_same(asked);

    options.auditing = true;
    runner_test(device, &options, &verdict);
    return verdict;
}

/* Its name, text, live lines and the file that holds it inline, as strings; then the rest of its ShaderText. */
static void pack_file(const CompiledFile *file, Text *bytes)
{
    const char *holder = file->shader.inline_place.start.file;

    text_printf(bytes, "%s%c%s%c%s%c%s%c", file->shader.name, '\0', file->shader.text, '\0', file->live, '\0',
                holder != NULL ? holder : "", '\0');
    text_append_bytes(bytes, &file->shader, sizeof file->shader);
}

/* Inline text that no line of the user's holds, such as a container's own passes. */
static bool is_generated(ShaderText shader)
{
    return shader.inline_place.start.file != NULL && shader.inline_place.start.line == 0 && !shader.is_stock;
}

/* Sends each file that is compiled; an empty name; then the verdict. */
static void run_unchanged(void *context, Device *device, size_t index, Text *bytes)
{
    const Audit *audit = context;
    ShaderUsage usage = {.wants_lines = true};
    GoldenOptions options = audit->golden;

    options.cache = NULL;
    options.usage = &usage;
    Verdict verdict = test_scene(audit, device, index, options);
    FOR_EACH (const CompiledFile, file, &usage.compiled)
        if (!is_generated(file->shader))
            pack_file(file, bytes);
    text_append_bytes(bytes, "", 1);
    verdict_pack(&verdict, bytes);
    verdict_free(&verdict);
    usage_free(&usage);
}

static const char *next_string(const char *string)
{
    return string + strlen(string) + 1;
}

/* Returns where the next one starts. The strings are left in `bytes`. */
static const char *unpack_file(const char *bytes, CompiledFile *file)
{
    const char *text = next_string(bytes);
    const char *live = next_string(text);
    const char *holder = next_string(live);

    memcpy(&file->shader, next_string(holder), sizeof file->shader);
    file->shader.name = bytes;
    file->shader.text = text;
    file->shader.inline_place.start.file = holder[0] != '\0' ? holder : NULL;
    file->live = live;
    return next_string(holder) + sizeof file->shader;
}

static bool are_one_file(ShaderText a, ShaderText b)
{
    return a.is_scenes == b.is_scenes &&
           (string_equal(a.name, b.name) || (a.is_scenes && file_is_same(a.name, b.name)));
}

static void note_use(Audit *audit, size_t scene, const CompiledFile *file)
{
    size_t index = 0;

    while (index < audit->subjects.count && !are_one_file(audit->subjects.items[index].shader, file->shader))
        index++;
    if (index == audit->subjects.count)
        ARRAY_PUSH(&audit->subjects,
                   (AuditedShader){shader_text_copy(file->shader, &audit->arena),
                                   .live = arena_allocate(&audit->arena, audit->scenes->count, sizeof(char *))});

    AuditedShader *subject = &audit->subjects.items[index];
    if (!string_list_contains(&subject->names, file->shader.name))
        ARRAY_PUSH(&subject->names, string_copy(file->shader.name));

    char **known = &subject->live[scene];
    if (*known == NULL)
        *known = arena_string(&audit->arena, file->live);
    for (size_t line = 0; file->live[line] != '\0' && (*known)[line] != '\0'; line++)
        if (file->live[line] == LINE_COMPILED)
            (*known)[line] = LINE_COMPILED;
}

static void collect_unchanged(void *context, size_t index, TaskResult result)
{
    Audit *audit = context;
    Text rest = {0};

    if (result.end == TASK_DONE) {
        const char *next = result.bytes->data;

        while (*next != '\0') {
            CompiledFile file;

            next = unpack_file(next, &file);
            note_use(audit, index, &file);
        }
        text_append_bytes(&rest, next + 1, result.bytes->length - (size_t)(next + 1 - result.bytes->data));
        result.bytes = &rest;
    }
    runner_decide(&audit->scenes->items[index], result, audit->runner->time_limit);
    text_free(&rest);

    size_t place = index;
    for (; place > 0 && audit->scenes->items[audit->order[place - 1]].outcome.seconds > result.seconds; place--)
        audit->order[place] = audit->order[place - 1];
    audit->order[place] = index;
}

static bool scene_reaches(const Audit *audit, size_t scene, const Mutant *mutant)
{
    const char *live = audit->subjects.items[mutant->subject].live[scene];

    return live != NULL && strlen(live) >= (size_t)mutant->mutation.line &&
           live[mutant->mutation.line - 1] == LINE_COMPILED;
}

static void list_mutants(Audit *audit, size_t subject)
{
    Mutations mutations = {0};

    mutations_find(audit->subjects.items[subject].shader.text, &mutations);
    for (size_t i = 0; i < mutations.count; i++) {
        Mutant mutant = {.subject = subject, .mutation = mutations.items[i]};
        size_t scene = 0;

        while (scene < audit->scenes->count && !scene_reaches(audit, scene, &mutant))
            scene++;
        if (scene < audit->scenes->count)
            ARRAY_PUSH(&audit->mutants, mutant);
        else
            audit->unreached++;
    }
    free(mutations.items);
}

/* Selection sampling, which keeps the order; then the shard's share of those. */
static void pick_mutants(Audit *audit)
{
    const AuditOptions *options = audit->options;
    size_t count = audit->mutants.count;
    size_t wanted = options->sample > 0 && options->sample < count ? options->sample : count;
    size_t picked = 0;

    audit->mutants.count = 0;
    for (size_t i = 0; i < count; i++)
        if (random_bits(random_bits(0, options->seed), i) % (count - i) < wanted - picked &&
            picked++ % (size_t)options->shards == (size_t)options->shard - 1)
            audit->mutants.items[audit->mutants.count++] = audit->mutants.items[i];
}

static bool is_wanted(const Audit *audit, const AuditedShader *subject)
{
    const StringList *only = audit->options->only;
    ShaderText shader = subject->shader;
    bool has_scenes = false;

    /* Those who audit only shaders have no use for the built-in ones. */
    FOR_EACH (const Verdict, test, audit->scenes)
        has_scenes = has_scenes || test->shader == NULL;
    if (only->count == 0 && !has_scenes && audit->runner->golden.shaders == NULL)
        return !shader.is_stock;
    for (size_t i = 0; i < subject->names.count; i++) {
        shader.name = subject->names.items[i];
        if (patterns_match_name(only, shader_place(shader, 0, 0).file))
            return true;
    }
    return !shader.is_stock && string_list_contains(only, AUDIT_OWN_SHADERS);
}

bool audit_prepare(Audit *audit, Error *error)
{
    Tasks tasks = runner_tasks(audit->runner, audit->scenes->count, audit->runner->needs, &audit->golden);

    audit->order = arena_allocate(&audit->arena, audit->scenes->count, sizeof *audit->order);
    tasks.run = run_unchanged;
    tasks.collect = collect_unchanged;
    tasks.context = audit;
    if (!supervisor_run(&tasks, error))
        return false;

    for (size_t i = 0; i < audit->subjects.count; i++)
        if (is_wanted(audit, &audit->subjects.items[i]))
            list_mutants(audit, i);
    pick_mutants(audit);
    return true;
}

static void run_mutant(void *context, Device *device, size_t index, Text *bytes)
{
    const Audit *audit = context;
    const Mutant *mutant = &audit->mutants.items[index];
    const AuditedShader *subject = &audit->subjects.items[mutant->subject];
    const ShaderSet *base = audit->runner->golden.shaders;
    char *text = mutation_apply(subject->shader.text, &mutant->mutation);
    GoldenOptions options = audit->golden;
    ShaderSet shaders = {0};
    Fate fate = FATE_SURVIVED;

    for (size_t i = 0; base != NULL && i < base->replacements.count; i++)
        shader_set_replace(&shaders, base->replacements.items[i].replaces, base->replacements.items[i].shader);
    for (size_t i = 0; i < subject->names.count; i++)
        shader_set_replace(
            &shaders, subject->names.items[i],
            (ShaderText){.name = subject->names.items[i], .text = text, .is_scenes = subject->shader.is_scenes});
    options.shaders = &shaders;
    options.monitor = (Monitor){0}; /* the mutants have a bar of their own */

    for (size_t i = 0; fate == FATE_SURVIVED && i < audit->scenes->count; i++) {
        if (!scene_reaches(audit, audit->order[i], mutant))
            continue;

        Verdict verdict = test_scene(audit, device, audit->order[i], options);
        if (verdict.outcome.status != STATUS_PASS)
            fate = verdict.outcome.status == STATUS_ERROR ? FATE_INVALID : FATE_CAUGHT;
        verdict_free(&verdict);
    }
    text_append_bytes(bytes, &fate, sizeof fate);
    shader_set_free(&shaders);
    free(text);
}

static void collect_mutant(void *context, size_t index, TaskResult result)
{
    Audit *audit = context;

    audit->mutants.items[index].fate = FATE_CAUGHT;
    if (result.end == TASK_DONE)
        memcpy(&audit->mutants.items[index].fate, result.bytes->data, sizeof(Fate));
    if (audit->options->tried != NULL)
        audit->options->tried(audit->options->context);
}

bool audit_run(Audit *audit, Error *error)
{
    /* A survivor runs every scene. It must never run out of time, which would count as being caught. */
    const double slack = 10;
    TaskNeeds *needs = arena_allocate(&audit->arena, audit->mutants.count, sizeof *needs);
    Tasks tasks = runner_tasks(audit->runner, audit->mutants.count, needs, &audit->golden);
    double cached = cost_cache_bound() / 10;
    double bytes = 0;

    for (size_t i = 0; i < audit->scenes->count; i++) {
        tasks.time_limit += slack * audit->scenes->items[i].outcome.seconds;
        bytes = maths_max(bytes, audit->runner->needs[i].bytes);
    }

    /* No shader changes a simulation, so each worker keeps those of the golden frames. They are few and small. */
    audit->golden.cache = simulation_cache_create(cached);
    for (size_t i = 0; i < audit->mutants.count; i++)
        needs[i].bytes = bytes + cached;
    tasks.run = run_mutant;
    tasks.collect = collect_mutant;
    tasks.context = audit;

    bool ok = supervisor_run(&tasks, error);
    simulation_cache_destroy(audit->golden.cache);
    return ok;
}

size_t audit_count(const Audit *audit, Fate fate)
{
    size_t count = 0;

    for (size_t i = 0; i < audit->mutants.count; i++)
        count += audit->mutants.items[i].fate == fate;
    return count;
}

double audit_score(const Audit *audit)
{
    size_t valid = audit->mutants.count - audit_count(audit, FATE_INVALID);

    return valid > 0 ? 100 * (double)audit_count(audit, FATE_CAUGHT) / (double)valid : 0;
}

void audit_write_json(const Audit *audit, Text *text)
{
    const char *separator = "";

    text_printf(text,
                "  \"score\": %.2f,\n  \"caught\": %zu,\n  \"survived\": %zu,\n  \"invalid\": %zu,\n  "
                "\"unreached\": %zu,\n  \"survivors\": [",
                audit_score(audit), audit_count(audit, FATE_CAUGHT), audit_count(audit, FATE_SURVIVED),
                audit_count(audit, FATE_INVALID), audit->unreached);
    for (size_t i = 0; i < audit->mutants.count; i++) {
        const Mutant *mutant = &audit->mutants.items[i];
        const AuditedShader *subject = &audit->subjects.items[mutant->subject];
        if (mutant->fate != FATE_SURVIVED)
            continue;

        Place place = shader_place(subject->shader, mutant->mutation.line, mutant->mutation.column);
        char *change = mutation_describe(subject->shader.text, &mutant->mutation);
        text_printf(text, "%s\n    {\"file\": ", separator);
        text_append_quoted(text, place.file);
        text_printf(text, ", \"line\": %d, \"column\": %d, \"change\": ", place.line, place.column);
        text_append_quoted(text, change);
        text_append(text, "}");
        separator = ",";
        free(change);
    }
    text_append(text, "\n  ],\n");
}

void audit_free(Audit *audit)
{
    FOR_EACH (AuditedShader, subject, &audit->subjects)
        string_list_free(&subject->names);
    free(audit->subjects.items);
    free(audit->mutants.items);
    arena_free(&audit->arena);
}
