/* The text of a Wavefront OBJ file, as its lists of points and faces. */
#pragma once

#include "base/error.h"
#include "base/memory.h"
#include "base/vector.h"
#include "scene/model/mesh.h"

enum { LIMIT_OBJ_MEGABYTES = 64, LIMIT_OBJ_TRIANGLES = 500000, LIMIT_OBJ_FACE_CORNERS = 4096 };

/* The lists that a corner refers to, in the order of `v/vt/vn`. */
enum { OBJ_POSITION, OBJ_TEXTURE, OBJ_NORMAL, OBJ_LISTS };

typedef struct {
    int numbers[OBJ_LISTS]; /* in each list, from 1; 0 if it has none there. It always has a position */
} ObjCorner;

typedef struct {
    size_t first, count; /* of the file's corners; at least 3 */
    double group;        /* its smoothing group; 0 for none */
    Place place;
} ObjFace;

typedef ARRAY(Vec3) ObjList;

/* Zero is the empty one. */
typedef struct {
    ObjList lists[OBJ_LISTS];
    ARRAY(ObjCorner) corners;
    ARRAY(ObjFace) faces;
} Obj;

/* `text` is from encoding_normalize, and `name` is for messages. On success there is a face, and every corner's
 * numbers are within the lists. Free `obj` either way. */
bool obj_parse(const char *text, const char *name, Obj *obj, Error *error);
void obj_free(Obj *obj);

/* An OBJ file as a model: in triangles, with normals, and fitted into the unit cube. */

/* `text` and `name` are as for obj_parse. `extent` is set to the model's sides. Free `model` either way. */
bool obj_read_model(const char *text, const char *name, MeshModel *model, Vec3 *extent, Error *error);

/* About how many times a face of a model file holds its texture, across and down. 1 each way for any other shape. */
Vec3 obj_model_repeats(const MeshShape *shape);

/* Whether its texture coordinates run past the texture's edge within a face. */
static inline bool obj_model_wraps(const MeshShape *shape)
{
    Vec3 repeats = obj_model_repeats(shape);

    return repeats.x > 1 || repeats.y > 1;
}
