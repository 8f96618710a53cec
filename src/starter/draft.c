#include "starter/draft.h"

#include "base/file.h"
#include "base/path.h"
#include "glsl/program.h"

#include <ctype.h>
#include <string.h>

bool draft_add(Draft *draft, Entries *entries, Entry entry)
{
    FOR_EACH (const Entry, known, entries)
        if (string_equal(known->name, entry.name))
            return false;

    const char **choices = arena_allocate(&draft->arena, entry.choices.count + 1, sizeof *choices);
    for (size_t i = 0; i < entry.choices.count; i++)
        choices[i] = arena_string(&draft->arena, entry.choices.items[i]);
    ARRAY_PUSH(entries, (Entry){arena_string(&draft->arena, entry.name),
                                arena_string(&draft->arena, entry.value),
                                entry.remark,
                                {choices, entry.choices.count}});
    return true;
}

/* In quotes, unless YAML would surely read it as the same string. */
static void append_scalar(Text *text, const char *string)
{
    const char *end = string;

    while (isalnum((unsigned char)*end) || (*end != '\0' && strchr("_./", *end) != NULL) ||
           (*end == '-' && end > string))
        end++;
    if (*end == '\0' && end > string && !string_equal_in_any_case(string, "null"))
        text_append(text, string);
    else
        text_append_quoted(text, string);
}

static void append_path(Text *text, const Draft *draft, const char *path)
{
    bool stays = path[0] == '/' || string_equal(draft->folder, ".") || draft->folder[0] == '\0';
    char *from = file_resolve(draft->folder);
    char *to = file_resolve(path);
    char *between = path_between(from, to);

    append_scalar(text, stays ? path : between[0] != '\0' ? between : ".");
    free(between);
    free(to);
    free(from);
}

static void append_entries(Text *text, const char *key, const Entries *entries)
{
    bool has_key = false;

    FOR_EACH (const Entry, entry, entries) {
        bool is_first_choice = entry->choices.count == 0 || string_equal(entry->value, entry->choices.items[0]);

        if (string_equal(entry->value, AS_IT_IS))
            continue;
        if (!has_key)
            text_printf(text, "      %s:\n", key);
        has_key = true;
        text_append(text, "        ");
        append_scalar(text, entry->name);
        text_printf(text, ": %s  # %s\n", entry->value, is_first_choice ? entry->remark : "a guess");
    }
}

static void append_shader(Text *text, const Draft *draft)
{
    const Subject *subject = draft->subject;

    text_append(text, "    shader:\n");
    if (subject->dialect != NULL)
        text_printf(text, "      dialect: %s\n", subject->dialect->name);
    FOR_EACH (const Entry, entry, &draft->settings)
        if (!string_equal(entry->value, AS_IT_IS))
            text_printf(text, "      %s: %s  # %s\n", entry->name, entry->value, entry->remark);
    if (draft->version != NULL)
        text_printf(text, "      version: \"%s\"  # the first that it compiles as\n", draft->version);
    for (int stage = 0; stage < STAGE_COUNT; stage++) {
        if (subject->paths[stage] != NULL) {
            text_printf(text, "      %s: ", STAGE_NAMES[stage]);
            append_path(text, draft, subject->paths[stage]);
            text_append(text, "\n");
        }
        if (draft->preludes[stage] != NULL) {
            text_printf(text, "      %s_prelude: {text: ", STAGE_NAMES[stage]);
            text_append_quoted(text, draft->preludes[stage]);
            text_append(text, "}  # a guess at what your engine puts first\n");
        }
    }
    for (size_t i = 0; i < draft->include_paths.count; i++) {
        text_append(text, i == 0 ? "      include_paths: [" : ", ");
        append_path(text, draft, draft->include_paths.items[i]);
        text_append(text, i + 1 == draft->include_paths.count ? "]\n" : "");
    }
    append_entries(text, "replace", &draft->replace);
    append_entries(text, "defines", &draft->defines);
    append_entries(text, "attributes", &draft->attributes);
    append_entries(text, "uniforms", &draft->uniforms);
}

#define CAMERA(position) "camera: {type: perspective, position: " position ", target: [0, 0, 0], fov: 36.87}\n"
#define ONE_PARTICLE "emitters:\n  - name: subject\n    bursts: [{count: 1}]\n    life: 3.1\n    size: 2\n"
#define SHEET ONE_PARTICLE "    sprite: testcard\n    primitive: mesh\n    mesh: {shape: plane, segments: 64}\n"

static void append_scene(Text *text, const Subject *subject)
{
    static const char *const settings[] = {
        [USE_PASS] = "background_image: testcard\n",
        [USE_SPRITE] = CAMERA("[0, 0, 3]") ONE_PARTICLE "    sprite: testcard\n",
        [USE_BALL] = CAMERA("[0, 0, 4]") ONE_PARTICLE "    sprite: {texture: testcard2}\n"
                                                      "    primitive: mesh\n"
                                                      "    mesh: {shape: sphere, segments: 64}\n",
        [USE_SHEET] = CAMERA("[1.4, -1.2, 3.8]") SHEET,
        [USE_FLOOR] = CAMERA("[1.4, 2, 3.2]") SHEET "    facing: plane\n",
        [USE_POINTS] = "warmup: 2\n"
                       "camera: {type: perspective, position: [0, 0, 4], target: [0, 0, 0]}\n"
                       "emitters:\n"
                       "  - name: subject\n"
                       "    rate: 100\n"
                       "    life: 2\n"
                       "    direction: all\n"
                       "    speed: {min: 0.3, max: 0.8}\n"
                       "    size: {min: 0.1, max: 0.25}\n"
                       "    color: {palette: [orange, deepskyblue, white]}\n"
                       "    sprite: testcard\n"
                       "    primitive: point\n",
    };

    text_printf(text,
                "# A test of a %s shader. Check each guess, then approve it with `emberbake test FILE --update`.\n",
                subject->dialect != NULL ? subject->dialect->title : "GLSL");

    /* At whole seconds, many shaders would repeat one picture. */
    text_printf(text, "size: %s\nfps: 1.3\nframes: 5\ntest: {frames: [0, 1, 2, 3, 4]}\nbackground: \"#303038\"\n%s",
                subject->dialect != NULL && subject->dialect->is_wide ? "[320, 180]" : "[256, 256]",
                settings[subject->use]);
}

char *draft_write(const Draft *draft)
{
    Text text = {0};

    append_scene(&text, draft->subject);
    text_append(&text, draft->subject->use == USE_PASS ? "passes:\n  - name: subject\n" : "");
    append_shader(&text, draft);
    return text_release(&text);
}

char *draft_write_without_shader(const Draft *draft)
{
    Text text = {0};

    append_scene(&text, draft->subject);
    text_append(&text, draft->subject->use == USE_PASS ? "emitters: [{}]\n" : "");
    return text_release(&text);
}

void draft_free(Draft *draft)
{
    string_list_free(&draft->include_paths);
    free(draft->settings.items);
    free(draft->attributes.items);
    free(draft->uniforms.items);
    free(draft->defines.items);
    free(draft->replace.items);
    arena_free(&draft->arena);
}
