/* The text of a Wavefront OBJ file, as its lists of points and faces. */
#pragma once

#include "base/error.h"
#include "base/memory.h"
#include "base/vector.h"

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
