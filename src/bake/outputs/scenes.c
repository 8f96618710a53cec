#include "bake/batch.h"
#include "base/file_write.h"
#include "base/path.h"
#include "image/png.h"
#include "load/framing.h"

/* The first line, round the effect's name. It is the mark by which an imported scene is known. */
#define HEADING_START "# Imported from "
#define HEADING_END ". Units are the original's pixels.\n"

/* Points each texture at a name after the output's, never after anything in the effect. Appends each image once. */
static void name_textures(Scene *scene, const char *output, NamedImages *textures)
{
    Emitter *emitters = (Emitter *)scene->emitters.items;
    const char *stem = arena_adopt(&scene->arena, path_stem(output));
    const char *folder = arena_adopt(&scene->arena, path_folder(output));

    for (size_t i = 0; i < scene->emitters.count; i++) {
        ImageFile *texture = &emitters[i].sprite.texture;
        size_t first = 0;

        while (emitters[first].sprite.texture.image != texture->image)
            first++;
        if (texture->image == NULL || first < i) {
            texture->path = emitters[first].sprite.texture.path;
            continue;
        }

        NamedImage *named = arena_allocate(&scene->arena, 1, sizeof *named);
        texture->path = arena_adopt(&scene->arena, textures->count == 0
                                                       ? string_printf("%s.texture.png", stem)
                                                       : string_printf("%s.texture%zu.png", stem, textures->count + 1));
        *named = (NamedImage){arena_adopt(&scene->arena, path_join(folder, texture->path)), *texture->image};
        ARRAY_PUSH(textures, named);
    }
}

/* One effect, ready to be written. */
typedef struct {
    const char *source, *output;
    StringList paths;     /* the textures, then the scene */
    ARRAY(Text) contents; /* of each */
} Conversion;

static bool convert(Scene *scene, Conversion *conversion, Error *error)
{
    NamedImages textures = {0};
    Text yaml = {0};
    bool ok = true;

    if (scene->shot.framing.enabled)
        framing_write_keys(scene);
    name_textures(scene, conversion->output, &textures);
    for (size_t i = 0; ok && i < textures.count; i++) {
        ARRAY_PUSH(&conversion->paths, string_copy(textures.items[i]->path));
        ARRAY_PUSH(&conversion->contents, (Text){0});
        ok = image_encode_png(&textures.items[i]->image, &conversion->contents.items[i], error);
    }
    free(textures.items);

    text_append(&yaml, HEADING_START);
    text_append_quoted(&yaml, path_name(scene->path));
    text_append(&yaml, HEADING_END);
    scene_write(scene, &yaml);
    ARRAY_PUSH(&conversion->paths, string_copy(conversion->output));
    ARRAY_PUSH(&conversion->contents, yaml);
    return ok;
}

static void conversion_free(Conversion *conversion)
{
    FOR_EACH (Text, text, &conversion->contents)
        text_free(text);
    free(conversion->contents.items);
    string_list_free(&conversion->paths);
}

typedef ARRAY(Conversion) Conversions;

static void add_conversion(Batch *batch, Take take, const char *pattern, Conversions *conversions)
{
    Conversion conversion = {.source = take.scene->path,
                             .output = arena_adopt(&batch->arena, template_expand(pattern, take_values(take)))};
    Error error;

    if (batch_open(batch, take) == NULL)
        return;
    if ((take.scene->is_imported ||
         FAIL_INPUT(&error, "%s: a scene already, not a .plist, .pex or libGDX .p effect", take.scene->path)) &&
        convert(batch->scene, &conversion, &error)) {
        ARRAY_PUSH(conversions, conversion);
    } else {
        conversion_free(&conversion);
        batch_fail(batch, &error);
    }
}

static bool plan_conversion(OutputPlan *plan, const Conversion *conversion, Error *error)
{
    const Output scene = {conversion->output, conversion->source, .signature = HEADING_START "\"*\"" HEADING_END};
    bool ok = output_plan_add(plan, &scene, error);

    for (size_t i = 0; ok && i + 1 < conversion->paths.count; i++)
        ok = output_plan_add(plan, &(Output){conversion->paths.items[i], conversion->source, .kind = OUTPUT_IMAGE},
                             error);
    return ok;
}

static void write_conversion(Batch *batch, const Conversion *conversion)
{
    StagedFiles staged = {0};
    Error error;
    bool ok = true;

    for (size_t i = 0; ok && i < conversion->paths.count; i++)
        ok = staged_add(&staged, conversion->paths.items[i], conversion->contents.items[i].data,
                        conversion->contents.items[i].length, &error);
    if (ok && staged_commit(&staged, &error))
        batch_say(batch, "%s: imported as %s\n", conversion->source, conversion->output);
    else
        batch_fail(batch, &error);
    staged_free(&staged);
}

/* An effect's textures are known only once it is converted, so all are converted before any is written. */
static int run(const Options *options)
{
    Batch batch;
    Conversions conversions = {0};
    bool is_folder = path_name(options->output)[0] == '\0';
    char *pattern = string_printf("%s%s", options->output, is_folder ? "{scene}.yaml" : "");
    bool ok = batch_begin(&batch, options) && batch_check_pattern(&batch, pattern, false);
    Error error;

    for (size_t i = 0; ok && i < batch.take_count; i++)
        add_conversion(&batch, batch_take(&batch, i), pattern, &conversions);
    FOR_EACH (const Conversion, conversion, &conversions)
        ok = ok && (plan_conversion(&batch.plan, conversion, &error) || batch_fail(&batch, &error));
    batch_start_work(&batch, 0);
    FOR_EACH (Conversion, conversion, &conversions) {
        if (ok && !batch.halted)
            write_conversion(&batch, conversion);
        conversion_free(conversion);
    }
    free(conversions.items);
    free(pattern);
    return batch_end(&batch);
}

const Command IMPORT_COMMAND = {
    .name = "import",
    .operands = "FILE... -o SCENE.yaml",
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .needs_output = true,
    .summary = "convert a .plist, .pex or libGDX .p effect into a scene",
    .details = "Writes the scene with its textures beside it, in place of those of an earlier import. For several "
               "effects, put {scene} in the name, or end it with a slash. "
               "Every other command also takes these files as they are.",
    .example = "emberbake import fire.plist -o effects/fire.yaml",
    .run = run,
};
