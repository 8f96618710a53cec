/* Debian's readers of OBJ are in C++, and pass over a damaged number in silence. */
#include "scene/model/obj.h"

#include "base/hash.h"
#include "base/hash_map.h"
#include "base/text.h"

#include <string.h>
#include <strings.h>

/* Cutting a polygon into triangles, by ear clipping: a corner that turns the right way, with no other point in its
 * triangle, can be cut off. */

/* What is left of the polygon. */
typedef struct {
    const Vec3 *points;
    Vec3 normal;
    uint32_t *corners;
    size_t count;
} Outline;

/* Twice the polygon's area, along the normal from which it runs counter-clockwise. */
static Vec3 polygon_area_vector(const Vec3 *points, size_t count)
{
    Vec3 sum = {0};

    for (size_t i = 2; i < count; i++)
        sum = vec3_add(sum, vec3_cross(vec3_subtract(points[i - 1], points[0]), vec3_subtract(points[i], points[0])));
    return sum;
}

/* Above 0 if the way from a through b to c turns left. */
static double turn(const Outline *outline, Vec3 a, Vec3 b, Vec3 c)
{
    return vec3_dot(vec3_cross(vec3_subtract(b, a), vec3_subtract(c, a)), outline->normal);
}

static bool is_same(Vec3 a, Vec3 b)
{
    return a.x == b.x && a.y == b.y && a.z == b.z;
}

static bool is_ear(const Outline *outline, const uint32_t triangle[3])
{
    Vec3 a = outline->points[triangle[0]];
    Vec3 b = outline->points[triangle[1]];
    Vec3 c = outline->points[triangle[2]];

    if (turn(outline, a, b, c) <= 0)
        return is_same(a, b) || is_same(b, c) || is_same(c, a);

    /* An outline that goes in to a hole and out again passes through some points twice. */
    for (size_t i = 0; i < outline->count; i++) {
        Vec3 point = outline->points[outline->corners[i]];

        if (turn(outline, c, a, point) >= 0 && turn(outline, a, b, point) >= 0 && turn(outline, b, c, point) >= 0 &&
            !is_same(point, a) && !is_same(point, b) && !is_same(point, c))
            return false;
    }
    return true;
}

/* Fills `triangles` with the 3 × (count - 2) indices of triangles that turn the same way as the polygon, which may be
 * concave. One that crosses itself has no right answer, and gets some triangles all the same. Each test of a point is
 * taken from `budget`; false if that runs out. */
static bool polygon_triangulate(const Vec3 *points, size_t count, uint32_t *triangles, size_t *budget)
{
    Outline outline = {points, polygon_area_vector(points, count), memory_resize(NULL, count, sizeof(uint32_t)), count};
    uint32_t *corners = outline.corners;
    size_t misses = 0;

    for (size_t i = 0; i < count; i++)
        corners[i] = (uint32_t)i;
    for (size_t at = 1; outline.count >= 3 && *budget >= outline.count; at %= outline.count) {
        *budget -= outline.count;
        triangles[0] = corners[(at + outline.count - 1) % outline.count];
        triangles[1] = corners[at];
        triangles[2] = corners[(at + 1) % outline.count];
        if (outline.count == 3 || misses == outline.count || is_ear(&outline, triangles)) {
            memmove(&corners[at], &corners[at + 1], (--outline.count - at) * sizeof *corners);
            triangles += 3;
            misses = 0;
        } else {
            at++;
            misses++;
        }
    }
    free(corners);
    return outline.count < 3;
}

/* From the text to its lists of points and faces. */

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

#define SPACES " \t\v\f\r\x1a" /* the last is how DOS ends a file */
#define LARGEST_NUMBER 1e30

static const char *const KEYWORDS[OBJ_LISTS] = {"v", "vt", "vn"};

/* The rest of the format: names, materials, lines and curved surfaces; then two extensions, for creases and bones. */
static const char *const PASSED_OVER[] = {
    "o",   "g",     "mtllib",   "usemtl",   "maplib",     "usemap",    "l",    "p",     "vp",    "vc",   "mg", "cstype",
    "deg", "bmat",  "step",     "curv",     "curv2",      "surf",      "parm", "trim",  "hole",  "scrv", "sp", "end",
    "con", "bevel", "c_interp", "d_interp", "shadow_obj", "trace_obj", "lod",  "ctech", "stech", "t",    "vw",
};

typedef struct {
    Obj *obj;
    Error *error;
    const char *next, *line_start;
    Place place; /* of `word` */
    Text word;
    double group;
    size_t triangles;
} Parser;

static void pass_line_end(Parser *parser)
{
    parser->next = parser->line_start = string_next_line(parser->next);
    parser->place.line++;
}

/* A backslash at the end of a line joins the next one to it. */
static bool is_continuation(const char *at)
{
    return *at == '\\' && at[1 + strspn(at + 1, SPACES)] == '\n';
}

/* False at the end of the statement. */
static bool read_word(Parser *parser)
{
    for (parser->next += strspn(parser->next, SPACES); is_continuation(parser->next);
         parser->next += strspn(parser->next, SPACES))
        pass_line_end(parser);

    const char *start = parser->next;
    size_t length = *start == '#' ? 0 : strcspn(start, SPACES "\n#");
    if (length > 0 && is_continuation(start + length - 1))
        length--;
    parser->next += length;
    parser->place.column = (int)(start - parser->line_start) + 1;
    text_clear(&parser->word);
    text_append_bytes(&parser->word, start, length);
    return length > 0;
}

static bool read_number(Parser *parser, double *value)
{
    const char *word = parser->word.data;

    if (!string_to_number(word, value))
        return FAIL_AT(parser->error, parser->place, "'%.40s' is not a number; %s", word,
                       strchr(word, ',') != NULL ? "write a decimal point, and spaces between numbers"
                                                 : "correct it, or export the model again");
    return fabs(*value) <= LARGEST_NUMBER ||
           FAIL_AT(parser->error, parser->place, "%g is past the limit of %g; correct it", *value, LARGEST_NUMBER);
}

/* What exporters write for the normal of a face with no area: nan, -nan(ind), -1.#IND00 and the like. */
static bool is_undefined(const Parser *parser)
{
    const char *word = parser->word.data + (parser->word.data[0] == '-');

    return strncasecmp(word, "nan", 3) == 0 || (string_equal(word, "1.") && *parser->next == '#');
}

/* Numbers past the third are a weight or a colour. */
static bool read_point(Parser *parser, int list)
{
    const size_t needed = list == OBJ_TEXTURE ? 1 : 3;
    double values[4] = {0};
    size_t count = 0;

    for (; read_word(parser); count++) {
        if (list == OBJ_NORMAL && is_undefined(parser)) {
            ARRAY_PUSH(&parser->obj->lists[list], (Vec3){0});
            return true;
        }
        if (!read_number(parser, &values[count < 3 ? count : 3]))
            return false;
    }
    if (count < needed)
        return FAIL_AT(parser->error, parser->place, "'%s' needs %zu number%s, and has %zu; add what is missing",
                       KEYWORDS[list], needed, needed > 1 ? "s" : "", count);
    ARRAY_PUSH(&parser->obj->lists[list], (Vec3){values[0], values[1], values[2]});
    return true;
}

static bool fail_corner(const Parser *parser)
{
    return FAIL_AT(parser->error, parser->place,
                   "'%.40s' is not a corner of a face; write v, v/vt, v//vn or v/vt/vn, in whole numbers",
                   parser->word.data);
}

static bool read_corner(Parser *parser, ObjCorner *corner)
{
    const long largest = 1000000000;
    const char *at = parser->word.data;

    for (int list = 0; list < OBJ_LISTS && *at != '\0'; list++) {
        long count = (long)parser->obj->lists[list].count;
        char *end = NULL;
        long number = strtol(at, &end, 10);

        if ((*end != '/' && *end != '\0') || (end == at && list == OBJ_POSITION) || number > largest)
            return fail_corner(parser);
        if (number == 0 && list == OBJ_POSITION) /* elsewhere, some exporters write 0 for none */
            return FAIL_AT(parser->error, parser->place, "there is no vertex 0; OBJ counts them from 1");
        if (number < -count)
            return FAIL_AT(parser->error, parser->place,
                           "%ld counts back past the first '%s', of %ld so far; correct it", number, KEYWORDS[list],
                           count);
        corner->numbers[list] = (int)(number < 0 ? count + 1 + number : number);
        at = end + (*end == '/');
    }
    return *at == '\0' || fail_corner(parser);
}

static bool read_face(Parser *parser)
{
    Obj *obj = parser->obj;
    ObjFace face = {.first = obj->corners.count, .group = parser->group, .place = parser->place};

    for (; read_word(parser); face.count++) {
        ObjCorner corner = {0};

        if (face.count == LIMIT_OBJ_FACE_CORNERS)
            return FAIL_AT(parser->error, face.place, "this face is past the limit of %d corners; export triangles",
                           LIMIT_OBJ_FACE_CORNERS);
        if (!read_corner(parser, &corner))
            return false;
        ARRAY_PUSH(&obj->corners, corner);
    }
    if (face.count < 3)
        return FAIL_AT(parser->error, face.place, "a face needs 3 corners, and this has %zu; add what is missing",
                       face.count);

    parser->triangles += face.count - 2;
    if (parser->triangles > LIMIT_OBJ_TRIANGLES)
        return FAIL_AT(parser->error, face.place, "the model passes the limit of %d triangles here; simplify it",
                       LIMIT_OBJ_TRIANGLES);
    ARRAY_PUSH(&obj->faces, face);
    return true;
}

static bool read_smoothing(Parser *parser)
{
    bool is_off = !read_word(parser) || strcasecmp(parser->word.data, "off") == 0;

    parser->group = !is_off;
    return is_off || strcasecmp(parser->word.data, "on") == 0 || read_number(parser, &parser->group);
}

/* An unknown word is refused, since it may be a damaged `v`, and then every later face would take the wrong points. */
static bool read_statement(Parser *parser)
{
    const char *word = parser->word.data;

    for (int list = 0; list < OBJ_LISTS; list++)
        if (string_equal(word, KEYWORDS[list]))
            return read_point(parser, list);
    if (string_equal(word, "f") || string_equal(word, "fo"))
        return read_face(parser);
    if (string_equal(word, "s"))
        return read_smoothing(parser);

    for (size_t i = 0; i < COUNT_OF(PASSED_OVER); i++) {
        if (string_equal(word, PASSED_OVER[i])) {
            while (read_word(parser))
                continue;
            return true;
        }
    }
    return FAIL_AT(parser->error, parser->place,
                   "a line of an OBJ file cannot start with '%.40s'; start it with v, vt, vn or f and a space, or with "
                   "# for a comment",
                   word);
}

/* A face may stand before the points that it uses, so this waits for the end. A number into a list that the file does
 * not have at all is dropped: exporters leave those behind. */
static bool check_face(Obj *obj, const ObjFace *face, Error *error)
{
    for (size_t i = face->first; i < face->first + face->count; i++) {
        for (int list = 0; list < OBJ_LISTS; list++) {
            int *number = &obj->corners.items[i].numbers[list];
            size_t count = obj->lists[list].count;

            if (count == 0 && list != OBJ_POSITION)
                *number = 0;
            if ((size_t)*number > count)
                return FAIL_AT(error, face->place, "this face uses '%s' number %d, but the file has %zu; correct it",
                               KEYWORDS[list], *number, count);
        }
    }
    return true;
}

/* On success there is a face, and every corner's numbers are within the lists. Free `obj` either way. */
static bool obj_parse(const char *text, const char *name, Obj *obj, Error *error)
{
    Parser parser = {obj, error, text, text, .place = {name, 1, 1}};
    bool ok = true;

    for (; ok && *parser.next != '\0'; pass_line_end(&parser))
        ok = !read_word(&parser) || read_statement(&parser);
    text_free(&parser.word);

    for (size_t i = 0; ok && i < obj->faces.count; i++)
        ok = check_face(obj, &obj->faces.items[i], error);
    return ok && (obj->faces.count > 0 ||
                  FAIL_AT(error, (Place){.file = name}, "this model has no faces ('f' lines); export it as polygons"));
}

static void obj_free(Obj *obj)
{
    for (int list = 0; list < OBJ_LISTS; list++)
        free(obj->lists[list].items);
    free(obj->corners.items);
    free(obj->faces.items);
    *obj = (Obj){0};
}

/* From those lists to a model. */

enum { TRIANGULATION_BUDGET = 200000000 }; /* a few seconds */

typedef struct {
    const Obj *obj;
    MeshModel *model;
    Vec3 *points;       /* one for each of the file's corners, fitted */
    Vec3 *normal_sums;  /* likewise; only the first corner at a point in a smoothing group uses its own */
    HashMap first_sums; /* from a point and a group to that sum */
    HashMap vertices;   /* from a vertex's bytes to its place in the model */
    size_t budget;
} Builder;

static Vec3 face_normal(const Builder *builder, const ObjFace *face)
{
    return vec3_unit(polygon_area_vector(&builder->points[face->first], face->count));
}

static Vec3 *normal_sum(Builder *builder, const ObjFace *face, size_t corner)
{
    uint64_t point = (uint64_t)builder->obj->corners.items[corner].numbers[OBJ_POSITION];
    const Vec3 *first = hash_map_add(&builder->first_sums, hash_bytes(point, &face->group, sizeof face->group),
                                     &builder->normal_sums[corner]);

    return &builder->normal_sums[first != NULL ? (size_t)(first - builder->normal_sums) : corner];
}

/* Each face counts by its angle at the point, so it does not matter how a surface was cut up. */
static void add_to_normals(Builder *builder, const ObjFace *face)
{
    const Vec3 *points = &builder->points[face->first];
    Vec3 normal = face_normal(builder, face);

    for (size_t i = 0; i < face->count; i++) {
        Vec3 next = vec3_subtract(points[(i + 1) % face->count], points[i]);
        Vec3 last = vec3_subtract(points[(i + face->count - 1) % face->count], points[i]);
        double degrees = maths_heading_degrees(vec3_dot(next, last), vec3_length(vec3_cross(next, last)));
        Vec3 *sum = normal_sum(builder, face, face->first + i);

        *sum = vec3_along(*sum, normal, degrees);
    }
}

/* Zero if the corner has none in that list. */
static Vec3 listed(const Obj *obj, size_t corner, int list)
{
    int number = obj->corners.items[corner].numbers[list];

    return number > 0 ? obj->lists[list].items[number - 1] : (Vec3){0};
}

/* A face that lies in another tile of its texture is brought back to the first, so that few models need it to repeat.
 */
static Vec3 tile_of(const Obj *obj, const ObjFace *face)
{
    Vec3 sum = {0};

    for (size_t i = 0; i < face->count; i++)
        sum = vec3_add(sum, listed(obj, face->first + i, OBJ_TEXTURE));

    Vec3 mean = vec3_scale(sum, 1 / (double)face->count);
    return (Vec3){mean.x == 1 ? 0 : floor(mean.x), mean.y == 1 ? 0 : floor(mean.y), 0};
}

/* Returns its index, which is that of an equal vertex if there is one. */
static uint32_t add_vertex(Builder *builder, ModelVertex vertex)
{
    MeshModel *model = builder->model;
    ModelVertex *spare = &model->vertices.items[model->vertices.count];
    const ModelVertex *equal = hash_map_add(&builder->vertices, hash_bytes(0, &vertex, sizeof vertex), spare);

    if (equal != NULL)
        return (uint32_t)(equal - model->vertices.items);
    *spare = vertex;
    return (uint32_t)model->vertices.count++;
}

static bool add_face(Builder *builder, const ObjFace *face, Error *error)
{
    const Obj *obj = builder->obj;
    MeshModel *model = builder->model;
    Vec3 flat = vec3_unit_or(face_normal(builder, face), (Vec3){0, 0, 1});
    Vec3 tile = tile_of(obj, face);
    size_t end = model->indices.count + 3 * (face->count - 2);

    ARRAY_RESERVE(&model->indices, end);
    if (!polygon_triangulate(&builder->points[face->first], face->count, &model->indices.items[model->indices.count],
                             &builder->budget))
        return FAIL_AT(error, face->place,
                       "the faces up to this one have too many corners to cut up; export triangles");

    for (; model->indices.count < end; model->indices.count++) {
        uint32_t *index = &model->indices.items[model->indices.count];
        size_t corner = face->first + *index;
        Vec3 fallback = face->group != 0 ? vec3_unit_or(*normal_sum(builder, face, corner), flat) : flat;
        Vec3 place = vec3_subtract(listed(obj, corner, OBJ_TEXTURE), tile);
        ModelVertex vertex = {.position = builder->points[corner],
                              .normal = vec3_unit_or(listed(obj, corner, OBJ_NORMAL), fallback),
                              .corner = {(float)(place.x - 0.5), (float)(place.y - 0.5)}};

        if (obj->corners.items[corner].numbers[OBJ_TEXTURE] == 0)
            model_vertex_project(&vertex, flat);
        *index = add_vertex(builder, vertex);
    }
    return true;
}

static bool build(Builder *builder, Vec3 *extent, Error *error)
{
    const Obj *obj = builder->obj;

    for (size_t i = 0; i < obj->corners.count; i++)
        builder->points[i] = listed(obj, i, OBJ_POSITION);
    *extent = model_fit_points(builder->points, obj->corners.count);
    if (vec3_length(*extent) == 0)
        return FAIL_AT(error, obj->faces.items[0].place,
                       "this face and all the others lie at one point; export the model larger");

    /* The map points into the vertices, so they must never move. */
    ARRAY_RESERVE(&builder->model->vertices, obj->corners.count + 1);
    FOR_EACH (const ObjFace, face, &obj->faces)
        if (face->group != 0)
            add_to_normals(builder, face);
    FOR_EACH (const ObjFace, face, &obj->faces)
        if (!add_face(builder, face, error))
            return false;
    model_find_tangents(builder->model);
    return true;
}

bool obj_read_model(const char *text, const char *name, MeshModel *model, Vec3 *extent, Error *error)
{
    Obj obj = {0};
    Builder builder = {.obj = &obj, .model = model, .budget = TRIANGULATION_BUDGET};
    bool ok = obj_parse(text, name, &obj, error);

    if (ok) {
        builder.points = memory_allocate(obj.corners.count, sizeof(Vec3));
        builder.normal_sums = memory_allocate(obj.corners.count, sizeof(Vec3));
        ok = build(&builder, extent, error);
    }
    free(builder.points);
    free(builder.normal_sums);
    hash_map_free(&builder.first_sums);
    hash_map_free(&builder.vertices);
    obj_free(&obj);
    return ok;
}

Vec3 obj_model_repeats(const MeshShape *shape)
{
    const double slack = 0.01; /* exporters let coordinates stray a little past the edge */
    Vec3 repeats = {1, 1, 0};

    for (size_t i = 0; shape->file != NULL && i < shape->file->model.vertices.count; i++) {
        const float *corner = shape->file->model.vertices.items[i].corner;

        repeats.x = maths_max(repeats.x, ceil(fabsf(corner[0]) + 0.5 - slack));
        repeats.y = maths_max(repeats.y, ceil(fabsf(corner[1]) + 0.5 - slack));
    }
    return repeats;
}
