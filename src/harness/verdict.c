#include "harness/verdict.h"

#include "base/path.h"
#include "base/printable.h"
#include "image/png.h"

#include <stdio.h>
#include <string.h>

const char *status_name(Status status)
{
    static const char *const names[] = {"pass", "fail", "missing", "error"};

    return names[status];
}

const char *cause_name(Cause cause)
{
    static const char *const names[] = {"simulation", "appearance", "shader", "texture", "driver", "emberbake"};

    return names[cause];
}

Verdict verdict_for_same(const Verdict *verdict)
{
    Verdict same = {string_copy(verdict->name), string_copy(verdict->path), verdict->shader, verdict->shader_before,
                    .is_gone = verdict->is_gone};

    if (!verdict->is_decided)
        same.outcome = verdict->outcome;
    return same;
}

char *verdict_golden_folder(const Verdict *verdict, const char *root)
{
    char *name = verdict->shader != NULL ? suite_shader_goldens(verdict->shader) : string_copy(verdict->name);
    char *folder = path_join(root, name);

    free(name);
    return folder;
}

void verdict_worsen(Verdict *verdict, Status status)
{
    static const int badness[] = {[STATUS_PASS] = 0, [STATUS_MISSING] = 1, [STATUS_FAIL] = 2, [STATUS_ERROR] = 3};

    if (badness[status] > badness[verdict->outcome.status])
        verdict->outcome.status = status;
}

void verdict_set_error(Verdict *verdict, const Error *error)
{
    verdict->outcome.status = STATUS_ERROR;
    verdict->outcome.error = *error;
    message_split_lines(error->message, &verdict->details);
}

static Extent extent_of(const Image *image)
{
    return image != NULL ? (Extent){image->width, image->height} : (Extent){0};
}

/* A picture that cannot be encoded is left out of the report; the verdict stands. */
static void keep_image(const Image *image, Text *png)
{
    Error error;

    if (image != NULL && !image_encode_png(image, png, &error))
        text_free(png);
}

static void describe(const Comparison *comparison, bool same_size, Text *line)
{
    const Difference *difference = &comparison->difference;

    if (comparison->probe[0] != '\0')
        text_printf(line, "probe %s", comparison->probe);
    else if (comparison->frame >= 0)
        text_printf(line, "frame %d", comparison->frame);
    if (comparison->map != MAP_NONE)
        text_printf(line, ", %s map", MAPS[comparison->map].name);
    if (comparison->output[0] != '\0')
        text_printf(line, ", output %s", comparison->output);
    text_append(line, comparison->frame >= 0 ? ": " : "");
    if (comparison->status == STATUS_MISSING)
        text_append(line, comparison->frame >= 0            ? "no golden"
                          : comparison->expected.width == 0 ? "only in the second folder"
                                                            : "only in the first folder");
    else if (!same_size)
        text_printf(line, "the sizes differ: expected %d x %d, got %d x %d", comparison->expected.width,
                    comparison->expected.height, comparison->actual.width, comparison->actual.height);
    else
        text_printf(line, "%zu pixel%s; the largest difference is %.3g levels, at x %d, y %d%s", difference->differing,
                    difference->differing == 1 ? " differs" : "s differ", difference->largest, difference->x,
                    difference->y, difference->in_coverage ? ", in how much of the background is hidden" : "");
    if (comparison->status == STATUS_PASS)
        text_printf(line, "; up to %zu may, on another driver", comparison->allowed);
}

Comparison *verdict_compare(Verdict *verdict, Pair pair)
{
    Comparison comparison = {
        pair.frame,     STATUS_MISSING, extent_of(pair.expected), extent_of(pair.actual), .allowed = pair.allowed,
        .map = pair.map};
    bool both = pair.expected != NULL && pair.actual != NULL;
    bool same_size = both && image_same_size(pair.expected, pair.actual);

    snprintf(comparison.probe, sizeof comparison.probe, "%s", pair.probe != NULL ? pair.probe : "");
    snprintf(comparison.output, sizeof comparison.output, "%s", pair.output != NULL ? pair.output : "");
    if (same_size)
        comparison.difference = image_compare(pair.expected, pair.actual, pair.rule);
    if (both)
        comparison.status = same_size && comparison.difference.differing <= pair.allowed ? STATUS_PASS : STATUS_FAIL;

    if (comparison.status != STATUS_PASS || comparison.difference.differing > 0) {
        Text line = {0};

        describe(&comparison, same_size, &line);
        ARRAY_PUSH(&verdict->details, text_release(&line));
    }
    if (comparison.status != STATUS_PASS && pair.keep_images) {
        Image heat_map = same_size ? image_heat_map(pair.expected, pair.actual, pair.rule) : (Image){0};

        keep_image(pair.expected, &comparison.pngs[VIEW_EXPECTED]);
        keep_image(pair.actual, &comparison.pngs[VIEW_ACTUAL]);
        keep_image(same_size ? &heat_map : NULL, &comparison.pngs[VIEW_HEAT_MAP]);
        image_free(&heat_map);
    }

    verdict->outcome.tolerance = pair.rule.tolerance;
    verdict_worsen(verdict, comparison.status);
    ARRAY_PUSH(&verdict->comparisons, comparison);
    return &verdict->comparisons.items[verdict->comparisons.count - 1];
}

static void pack_strings(const StringList *strings, Text *bytes)
{
    text_append_bytes(bytes, &strings->count, sizeof strings->count);
    for (size_t i = 0; i < strings->count; i++)
        text_append_bytes(bytes, strings->items[i], strlen(strings->items[i]) + 1);
}

void verdict_pack(const Verdict *verdict, Text *bytes)
{
    text_append_bytes(bytes, &verdict->outcome, sizeof verdict->outcome);
    pack_strings(&verdict->details, bytes);
    pack_strings(&verdict->warnings, bytes);
    pack_strings(&verdict->written, bytes);
    pack_strings(&verdict->removed, bytes);
    for (size_t i = 0; i < verdict->comparisons.count; i++) {
        const Comparison *comparison = &verdict->comparisons.items[i];

        text_append_bytes(bytes, comparison, sizeof *comparison);
        for (int view = 0; view < VIEW_COUNT; view++)
            text_append_bytes(bytes, comparison->pngs[view].data, comparison->pngs[view].length);
    }
}

static const char *unpack(const char *bytes, void *value, size_t size)
{
    memcpy(value, bytes, size);
    return bytes + size;
}

static const char *unpack_strings(const char *bytes, StringList *strings)
{
    size_t count = 0;

    for (bytes = unpack(bytes, &count, sizeof count); count > 0; count--, bytes += strlen(bytes) + 1)
        ARRAY_PUSH(strings, string_copy(bytes));
    return bytes;
}

void verdict_unpack(Verdict *verdict, const Text *bytes)
{
    const char *next = unpack(bytes->data, &verdict->outcome, sizeof verdict->outcome);

    next = unpack_strings(unpack_strings(next, &verdict->details), &verdict->warnings);
    next = unpack_strings(unpack_strings(next, &verdict->written), &verdict->removed);
    while (next < bytes->data + bytes->length) {
        Comparison comparison;

        next = unpack(next, &comparison, sizeof comparison);
        for (int view = 0; view < VIEW_COUNT; view++) {
            size_t length = comparison.pngs[view].length;

            comparison.pngs[view] = (Text){0};
            text_append_bytes(&comparison.pngs[view], next, length);
            next += length;
        }
        ARRAY_PUSH(&verdict->comparisons, comparison);
    }
}

void verdict_limit_images(Verdict *verdict, size_t most)
{
    size_t count = 0;

    FOR_EACH (Comparison, comparison, &verdict->comparisons) {
        count += comparison->pngs[VIEW_EXPECTED].length + comparison->pngs[VIEW_ACTUAL].length > 0;
        for (int view = 0; (count > most || most == 0) && view < VIEW_COUNT; view++)
            text_free(&comparison->pngs[view]);
    }
}

void verdict_free(Verdict *verdict)
{
    verdict_limit_images(verdict, 0);
    free(verdict->comparisons.items);
    string_list_free(&verdict->details);
    string_list_free(&verdict->warnings);
    string_list_free(&verdict->written);
    string_list_free(&verdict->removed);
    free(verdict->name);
    free(verdict->path);
    *verdict = (Verdict){0};
}

void verdicts_free(Verdicts *verdicts)
{
    for (size_t i = 0; i < verdicts->count; i++)
        verdict_free(&verdicts->items[i]);
    free(verdicts->items);
    *verdicts = (Verdicts){0};
}
