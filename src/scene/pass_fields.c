/* The keys of passes and buffers. */
#include "scene/assets.h"
#include "scene/rules.h"
#include "scene/shader_complete.h"
#include "scene/tables.h"

static bool buffer_finish(const FieldReader *reader, void *record)
{
    Buffer *buffer = record;

    buffer->name = buffer->source->key;
    if (string_equal(buffer->name, PICTURE_NAME))
        return FAIL_AT(reader->error, buffer->source->key_place,
                       "'" PICTURE_NAME "' is the image so far, which every scene has; give this buffer another name");
    if (GIVEN(buffer, "size") && GIVEN(buffer, "scale"))
        return FAIL_AT(reader->error, node_place_of(buffer->source, "scale"),
                       "a buffer has a 'size' or a 'scale', not both; remove one");
    return buffer->initial.image == NULL ||
           assets_check_texture(reader, buffer->initial.image, node_place_of(buffer->source, "initial"));
}

const Table BUFFER_TABLE = {
    .name = "buffer",
    .help = "An image that passes write and shaders read. (0, 0) is its top left. See [Passes](passes.md).",
    .size = sizeof(Buffer),
    .finish = buffer_finish,
    .fields =
        (const Field[]){
            FIELD(Buffer, scale, TYPE_NUMBER, "Its size, as a share of the picture's.", .initial = "1",
                  BETWEEN(0, LIMIT_CANVAS_SIDE), .flags = FIELD_ABOVE),
            FIELD(Buffer, size, TYPE_EXTENT, "Its width and height, in place of a scale.", .unit = "pixels",
                  BETWEEN(1, LIMIT_CANVAS_SIDE)),
            FIELD(Buffer, format, TYPE_CHOICE, "`float` holds any number; `8bit` holds 256 levels from 0 to 1.",
                  .initial = "float", CHOICES("float", "8bit")),
            FIELD(Buffer, filter, TYPE_CHOICE, "How it is read between texels.", .initial = "linear",
                  CHOICES("linear", "nearest")),
            FIELD(Buffer, wrap, TYPE_CHOICE, "How it is read past its edges.", .initial = "clamp",
                  CHOICES("clamp", "repeat", "mirror")),
            FIELD(Buffer, keep, TYPE_BOOLEAN, "It lasts from frame to frame. Otherwise each frame starts it afresh.",
                  .initial = "false"),
            FIELD(Buffer, initial, TYPE_IMAGE,
                  "What it starts from, as stored, and stretched to its size. Default: zero."),
            {0},
        },
};

static bool pass_finish(const FieldReader *reader, void *record)
{
    Pass *pass = record;

    pass->blends = GIVEN(pass, "blend");
    if (pass->type == PASS_TYPE_SHADER && pass->shader.fragment.text == NULL)
        return FAIL_AT(reader->error, node_place_of(pass->source, "shader"),
                       "a pass's shader needs 'fragment'; add it");
    return shader_complete(reader, &pass->shader, true);
}

/* A built-in type is drawn by shaders/passes/TYPE.frag, which gets each of the type's keys as the uniform u_KEY. */
enum { PASS_TYPE_BLUR = PASS_TYPE_SHADER + 1 };

const Table PASS_TABLE = {
    .name = "pass",
    .help = "Runs a shader on every pixel of the picture or of a buffer. See [Passes](passes.md).",
    .size = sizeof(Pass),
    .finish = pass_finish,
    .fields =
        (const Field[]){
            FIELD(Pass, type, TYPE_CHOICE, "Your own `shader`, or a built-in one, which reads the picture.",
                  .initial = "shader", CHOICES("shader", "blur")),
            FIELD(Pass, name, TYPE_STRING,
                  "Names the pass in `--set` and in a failed test. Default: its place in the list, from 0."),
            FIELD(Pass, stage, TYPE_CHOICE, "Whether it runs before the emitters are drawn, or after.",
                  .initial = "after", CHOICES("before", "after")),
            FIELD(Pass, target, TYPE_STRING, "The buffer that it writes.", .initial = PICTURE_NAME),
            FIELD(Pass, blend, TYPE_RECORD,
                  "How its colour combines with what the target holds. Default: it replaces that.",
                  .table = &BLEND_TABLE, .flags = FIELD_KEPT),
            FIELD(Pass, repeat, TYPE_INTEGER, "How many times it runs.", .initial = "1", BETWEEN(1, LIMIT_PASS_RUNS)),
            FIELD(Pass, shader, TYPE_RECORD,
                  "With no vertex shader, the fragment shader gets `varying vec2 v_uv`, with (0, 0) at the top left.",
                  .table = &SHADER_TABLE, .kinds = KIND(PASS_TYPE_SHADER), .flags = FIELD_REQUIRED),
            FIELD_NAMED("radius", Pass, numbers[0], TYPE_NUMBER,
                        "How far light spreads: twice the standard deviation of the Gaussian.", .initial = "4",
                        .unit = "pixels", BETWEEN(0, 256), .kinds = KIND(PASS_TYPE_BLUR)),
            {0},
        },
};

const char *pass_type_name(const Pass *pass)
{
    return PASS_TABLE.fields[0].choices[pass->type];
}

const char *const *pass_built_in_types(void)
{
    return &PASS_TABLE.fields[0].choices[PASS_TYPE_SHADER + 1];
}

void pass_each_number(const Pass *pass, void (*visit)(void *context, const char *key, double value, bool in_pixels),
                      void *context)
{
    for (const Field *field = PASS_TABLE.fields; field->key != NULL; field++)
        if (field->type == &TYPE_NUMBER && field_applies(&PASS_TABLE, field, pass))
            visit(context, field->key, pass->numbers[(field->offset - offsetof(Pass, numbers)) / sizeof(double)],
                  field->unit != NULL && string_equal(field->unit, "pixels"));
}
