/* The keys of a mesh. */
#include "base/encoding.h"
#include "base/file.h"
#include "base/path.h"
#include "scene/fields/assets.h"
#include "scene/fields/tables.h"
#include "scene/model/obj_model.h"

static const char *const SHAPES[] = {"sphere", "cube", "cylinder", "cone", "plane", "rock", "shard", "coin", NULL};

static const ModelFile *read_model_file(const FieldReader *reader, const Node *node)
{
    for (const ModelFile *known = reader->assets->last_model; known != NULL; known = known->earlier)
        if (string_equal(known->path, node->text))
            return known;

    const char *path = assets_find_file(reader, node);
    if (path == NULL)
        return NULL;

    ModelFile *file = arena_allocate(reader->arena, 1, sizeof *file);
    Text text = {0};
    bool is_read = text_file_read(path, LIMIT_OBJ_MEGABYTES * (size_t)MEGABYTE, &text, reader->error);
    bool ok = is_read && obj_read_model(text_string(&text), path, &file->model, &file->extent, reader->error);

    text_free(&text);
    arena_adopt(reader->arena, file->model.vertices.items);
    arena_adopt(reader->arena, file->model.indices.items);
    if (!is_read)
        error_locate(reader->error, node->place);
    if (!ok)
        return NULL;

    file->path = node->text;
    file->hash = model_hash(&file->model);
    file->is_closed = model_is_closed(&file->model);
    file->earlier = reader->assets->last_model;
    reader->assets->last_model = file;
    return file;
}

static bool read_shape(const FieldReader *reader, const Field *field, const Node *node, void *value)
{
    MeshShape *shape = value;
    int kind = 0;

    if (node->kind == NODE_SCALAR && path_has_extension(node->text, ".obj")) {
        *shape = (MeshShape){MESH_FILE, read_model_file(reader, node)};
        return shape->file != NULL;
    }
    if (node->kind == NODE_SCALAR && path_extension(node->text)[0] != '\0')
        return FAIL_AT(reader->error, node->place, "a mesh can be read only from an .obj file; export '%s' as one",
                       node->text);
    if (!field_read_word(reader, field, node, SHAPES, &kind)) {
        error_append(reader->error, "; or give the path of an .obj file");
        return false;
    }
    shape->kind = (MeshKind)kind;
    return true;
}

static void write_shape(const FieldWriter *writer, const Field *field, const void *value)
{
    const MeshShape *shape = value;

    (void)field;
    if (shape->file != NULL)
        field_write_file(writer, shape->file->path, shape->file->hash);
    else
        text_append(writer->text, SHAPES[shape->kind]);
}

static const FieldType TYPE_MODEL = {
    "model",
    "`sphere`, `cube`, `cylinder`, `cone`, `plane`, `rock`, `shard`, `coin`, or the path of an .obj file from the "
    "scene file's folder",
    "{\"anyOf\": [{\"enum\": [\"sphere\", \"cube\", \"cylinder\", \"cone\", \"plane\", \"rock\", \"shard\", "
    "\"coin\"]}, "
    "{\"type\": \"string\", \"pattern\": \"[.][oO][bB][jJ]$\"}]}",
    sizeof(MeshShape),
    read_shape,
    write_shape};

static bool mesh_finish(const FieldReader *reader, void *record)
{
    MeshLook *mesh = record;

    (void)reader;
    if (!GIVEN(mesh, "back_faces"))
        mesh->back_faces = mesh->shape.file != NULL ? !mesh->shape.file->is_closed : mesh->shape.kind == MESH_PLANE;
    return true;
}

const Table MESH_TABLE = {
    .name = "mesh",
    .help = "A solid shape, as wide and deep as the particle's `size` and as high as its `height`, with the sprite "
            "wrapped round it. Unless its blend adds or multiplies, it hides the particles behind it that are drawn "
            "later, and is `lit` by default. Only `supersample` smooths its edges. See [Meshes and "
            "beams](meshes-and-beams.md).",
    .size = sizeof(MeshLook),
    .shorthand = "shape",
    .finish = mesh_finish,
    .fields =
        (const Field[]){
            FIELD(MeshLook, shape, TYPE_MODEL,
                  "A cylinder and a cone stand along y, and a plane faces z. Each particle has a `rock` or a `shard` "
                  "of its own. A file's model is centred, and keeps its proportions.",
                  .initial = "sphere"),
            FIELD(MeshLook, segments, TYPE_INTEGER, "How many pieces go round it, or across a plane.", .initial = "32",
                  BETWEEN(3, 80)),
            FIELD(MeshLook, depth, TYPE_NUMBER, "Multiplies its size along its own z.", .initial = "1", AT_LEAST(0),
                  .flags = FIELD_ABOVE),
            FIELD(MeshLook, back_faces, TYPE_BOOLEAN,
                  "Draws the faces that are turned from the camera too. Default: only for a plane, or a file's model "
                  "that is not closed."),
            FIELD(MeshLook, shine, TYPE_NUMBER, "How brightly the scene's `light` glints on it, as on ice or metal.",
                  .initial = "0", BETWEEN(0, 100)),
            FIELD(MeshLook, rim, TYPE_NUMBER,
                  "How much opacity it loses where it faces the camera, as a bubble does. It then hides nothing.",
                  .initial = "0", BETWEEN(0, 1)),
            {0},
        },
};
