/* The keys of a mesh. */
#include "scene/tables.h"

const Table MESH_TABLE = {
    .name = "mesh",
    .help = "A solid shape, as wide and deep as the particle's `size` and as high as its `height`, with the sprite "
            "wrapped round it. Unless its blend adds or multiplies, it hides the particles behind it that are drawn "
            "later. Only `supersample` smooths its edges.",
    .size = sizeof(MeshLook),
    .shorthand = "shape",
    .fields =
        (const Field[]){
            FIELD(MeshLook, shape, TYPE_CHOICE, "A cylinder and a cone stand along y, and a plane faces z.",
                  .initial = "sphere", CHOICES("sphere", "cube", "cylinder", "cone", "plane")),
            FIELD(MeshLook, segments, TYPE_INTEGER, "How many pieces go round it, or across a plane.", .initial = "32",
                  BETWEEN(3, 80)),
            FIELD(MeshLook, back_faces, TYPE_BOOLEAN,
                  "Draws the faces that are turned from the camera too. Default: only for a plane."),
            {0},
        },
};
