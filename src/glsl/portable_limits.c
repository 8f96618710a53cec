#include "glsl/portable_limits.h"

#include <math.h>
#include <string.h>

typedef struct {
    const char *title;
    int attributes, varyings, outputs, blocks, block_bytes;
    int uniforms[STAGE_COUNT], samplers[STAGE_COUNT];
} Limits;

static const Limits WEBGL_1 = {"WebGL 1 and ES 2.0 promise", 8, 8, 1, 0, 0, {128, 0, 16}, {0, 0, 8}};
static const Limits WEBGL_2 = {"WebGL 2 and ES 3.0 promise", 16, 15, 4, 12, 16384, {256, 0, 224}, {16, 0, 16}};

enum { COLUMNS = 4, MOST_PIECES = 1 << 14 };

/* Packing. */

/* A rectangle that cannot be split: a variable that is no struct, with all the elements of an array one under another.
 */
typedef struct {
    int width;
    double rows;
} Piece;

/* What a stage has of one kind. */
typedef struct {
    ARRAY(Piece) pieces;
    double rows, samplers; /* the first as if no two pieces shared one */
    const char *largest;
    double largest_rows;
} Tally;

/* A mat2 takes two whole rows, and a matrix that is not square takes as much as the next larger square one. */
static void add_pieces(Tally *tally, const Symbol *variable, double copies)
{
    int side = variable->columns > variable->rows ? variable->columns : variable->rows;
    bool is_matrix = variable->columns > 1;
    Piece piece = {is_matrix && side == 2 ? COLUMNS : side, (is_matrix ? side : 1) * symbol_count(variable)};

    FOR_EACH (const Symbol, member, &variable->members)
        add_pieces(tally, member, copies * symbol_count(variable));
    if (symbol_is_sampler(variable)) {
        tally->samplers += copies * symbol_count(variable);
    } else if (variable->members.count == 0) {
        tally->rows += copies * piece.rows;
        for (size_t i = 0; (double)i < copies && tally->pieces.count < MOST_PIECES; i++)
            ARRAY_PUSH(&tally->pieces, piece);
    }
}

static void tally_add(Tally *tally, const Symbol *variable)
{
    double before = tally->rows;

    add_pieces(tally, variable, 1);
    if (tally->rows - before > tally->largest_rows) {
        tally->largest = variable->name;
        tally->largest_rows = tally->rows - before;
    }
}

static int widest_and_longest_first(const void *a, const void *b)
{
    const Piece *first = a;
    const Piece *second = b;

    return first->width != second->width ? second->width - first->width
                                         : (first->rows < second->rows) - (first->rows > second->rows);
}

/* Wide pieces go down from the top left, and pairs that find no room there go up from the bottom right. So the free
 * rows of each column are always together. A single column goes where it leaves the least room. */
static bool pieces_fit(const Tally *tally, double rows)
{
    double room[COLUMNS] = {rows, rows, rows, rows};

    FOR_EACH (const Piece, piece, &tally->pieces) {
        int column = piece->width == 2 && piece->rows > room[0] ? 2 : 0;

        for (int i = 1; piece->width == 1 && i < COLUMNS; i++)
            if (room[i] >= piece->rows && (room[column] < piece->rows || room[i] < room[column]))
                column = i;
        if (piece->rows > room[column])
            return false;
        for (int i = 0; i < piece->width; i++)
            room[column + i] -= piece->rows;
    }
    return true;
}

/* The limit, if they fit in it; or else the fewest rows that they fit in. */
static double rows_needed(Tally *tally, int limit)
{
    double rows = limit;

    if (tally->pieces.count > 0)
        qsort(tally->pieces.items, tally->pieces.count, sizeof(Piece), widest_and_longest_first);
    if (tally->rows >= MOST_PIECES)
        return tally->rows;
    while (!pieces_fit(tally, rows))
        rows++;
    return rows;
}

/* The layout std140. */

static double rounded_up(double bytes, double multiple)
{
    return ceil(bytes / multiple) * multiple;
}

static double alignment_of(const Symbol *variable)
{
    return variable->elements > 0 || variable->members.count > 0 || variable->columns > 1 || variable->rows > 2
               ? 16
               : 4 * variable->rows;
}

static double bytes_of(const Symbol *variable)
{
    double bytes = variable->members.count > 0 ? 0
                   : variable->columns == 1    ? 4 * variable->rows
                                               : 16 * (variable->is_row_major ? variable->rows : variable->columns);

    FOR_EACH (const Symbol, member, &variable->members)
        bytes = rounded_up(bytes, alignment_of(member)) + bytes_of(member);
    return variable->elements > 0 || variable->members.count > 0 ? rounded_up(bytes, 16) * symbol_count(variable)
                                                                 : bytes;
}

/* The counts. */

static const Limits *limits_of(const PortableStage *stage)
{
    return portable_stage_is_webgl_1(stage) ? &WEBGL_1 : &WEBGL_2;
}

static bool check_count(const PortableStage *stage, const char *name, double count, int limit, const char *what,
                        Error *error)
{
    return count <= limit ||
           NOT_PORTABLE(error, portable_stage_place_of_name(stage, name != NULL ? name : ""),
                        "it uses %.0f %s, and %s only %d; use fewer", count, what, limits_of(stage)->title, limit);
}

static bool check_uniforms(const PortableStage *stage, Error *error)
{
    const Limits *limits = limits_of(stage);
    Tally tally = {0};
    double blocks = 0;
    bool ok = true;

    FOR_EACH (const Symbol, uniform, &stage->tree.variables) {
        if (symbol_is(uniform, "block")) {
            blocks += symbol_count(uniform);
            ok = ok && check_count(stage, uniform->members.items[0].name, bytes_of(uniform) / symbol_count(uniform),
                                   limits->block_bytes, "bytes in one uniform block", error);
        } else if (uniform->is_used &&
                   (uniform->storage == STORED_UNIFORM || string_equal(uniform->name, "gl_DepthRange"))) {
            tally_add(&tally, uniform);
        }
    }
    ok = ok && check_count(stage, NULL, blocks, limits->blocks, "uniform blocks", error) &&
         check_count(stage, tally.largest, rows_needed(&tally, limits->uniforms[stage->kind]),
                     limits->uniforms[stage->kind], "vectors of uniforms", error) &&
         check_count(stage, NULL, tally.samplers, limits->samplers[stage->kind],
                     stage->kind == VERTEX_STAGE ? "textures in a vertex shader" : "textures", error);
    free(tally.pieces.items);
    return ok;
}

/* The built-in inputs take room too. */
static bool check_varyings(const PortableStage *fragment, Error *error)
{
    int limit = limits_of(fragment)->varyings;
    bool has_built_in = false;
    Tally tally = {0};

    FOR_EACH (const Symbol, input, &fragment->tree.variables) {
        bool is_built_in = string_equal(input->name, "gl_FragCoord") || string_equal(input->name, "gl_PointCoord") ||
                           string_equal(input->name, "gl_FrontFacing");

        has_built_in |= is_built_in;
        if (input->is_used && (input->storage == STORED_IN || is_built_in))
            tally_add(&tally, input);
    }

    bool ok = check_count(fragment, tally.largest, rows_needed(&tally, limit), limit,
                          has_built_in ? "vectors of varyings, with the built-in ones" : "vectors of varyings", error);
    free(tally.pieces.items);
    return ok;
}

/* Attributes and colour outputs are not packed. In ES 3.00 those that are not used count too. */
static bool check_locations(const PortableStage *stage, Storage storage, int limit, const char *what, Error *error)
{
    const char *last = NULL;
    double count = 0;

    FOR_EACH (const Symbol, variable, &stage->tree.variables) {
        double size = variable->columns * symbol_count(variable);

        if (variable->storage != storage || (portable_stage_is_webgl_1(stage) && !variable->is_used))
            continue;
        if (variable->location >= 0 && (double)variable->location + size > limit)
            return NOT_PORTABLE(error, portable_stage_place_of_name(stage, variable->name),
                                "'%s' reaches location %.0f, and %s only %d %s; use a lower one", variable->name,
                                (double)variable->location + size - 1, limits_of(stage)->title, limit, what);
        count += size;
        last = variable->name;
    }
    return check_count(stage, last, count, limit, what, error);
}

bool portable_check_limits(const PortableStage *stage, Error *error)
{
    const Limits *limits = limits_of(stage);

    return (stage->kind == VERTEX_STAGE
                ? check_locations(stage, STORED_IN, limits->attributes, "attributes", error)
                : check_varyings(stage, error) &&
                      check_locations(stage, STORED_OUT, limits->outputs, "colour outputs", error)) &&
           check_uniforms(stage, error);
}
