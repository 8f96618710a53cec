#include "draw/sprites.h"

#include "base/noise.h"
#include "base/random.h"
#include "image/testcard.h"

/* x and y run from -1 to 1 across the cell, y upwards. */
typedef struct {
    double x, y, radius;
    int cell;
} Spot;

typedef Color (*Painter)(Spot spot);

/* 1 in the middle, meeting 0 at `distance` 1 with no visible rim. */
static double bell(double distance)
{
    double inside = maths_max(1 - distance * distance, 0);

    return inside * inside * inside;
}

static Color white(double alpha)
{
    return (Color){{1, 1, 1, maths_clamp(alpha, 0, 1)}};
}

static Color paint_soft(Spot spot)
{
    return white(bell(spot.radius));
}

static Color paint_square(Spot spot)
{
    (void)spot;
    return white(1);
}

static Color paint_disc(Spot spot)
{
    return white((1 - spot.radius) * 128 + 0.5);
}

static Color paint_hard_disc(Spot spot)
{
    return white(spot.radius <= 1);
}

static Color paint_ring(Spot spot)
{
    return white(bell((spot.radius - 0.84) / 0.16));
}

/* A ray along x that thins and dims towards its tip. */
static double ray(double along, double across, double length, double width)
{
    double left = maths_max(1 - fabs(along) / length, 0);

    return left * bell(across / (width * (0.25 + 0.75 * left * left)));
}

static Color paint_star(Spot spot)
{
    const double diagonal = 0.7071;
    double u = (spot.x + spot.y) * diagonal;
    double v = (spot.x - spot.y) * diagonal;
    double rays = ray(spot.x, spot.y, 1, 0.16) + ray(spot.y, spot.x, 1, 0.16) +
                  0.45 * (ray(u, v, 0.55, 0.12) + ray(v, u, 0.55, 0.12));

    return white(1 - maths_exp(-1.4 * rays - 3 * bell(spot.radius / 0.24) - 0.3 * bell(spot.radius / 0.7)));
}

/* A hot core in a faint halo, with a slight cross so that its turning shows. */
static Color paint_spark(Spot spot)
{
    double cross = ray(spot.x, spot.y, 1, 0.2) + 0.6 * ray(spot.y, spot.x, 0.7, 0.2);

    return white(1 - maths_exp(-4 * bell(spot.radius / 0.34) - 0.3 * bell(spot.radius) - 0.4 * cross));
}

static Color paint_puff(Spot spot)
{
    uint64_t key = random_bits(1, (uint64_t)spot.cell);
    double lumps = noise_fractal(key, 1.7 * spot.x, 1.7 * spot.y, 5);
    double grain = noise_fractal(random_bits(key, 0), 2.6 * spot.x, 2.6 * spot.y, 4);
    double body = maths_smooth_step(0.95, 0.15, spot.radius - 0.32 * lumps) * maths_smooth_step(1, 0.7, spot.radius);
    double grey = maths_clamp(0.88 + 0.14 * lumps + 0.1 * grain, 0, 1);

    return (Color){{grey, grey, grey, body * maths_clamp(0.8 + 0.35 * grain, 0, 1)}};
}

/* The distance to the stroke of `length` that leaves (start, 0) at an angle. */
static double stroke_distance(double x, double y, double start, Angle angle, double length)
{
    double along = maths_clamp((x - start) * angle.cosine + y * angle.sine, 0, length);

    return vec3_length((Vec3){x - start - along * angle.cosine, y - along * angle.sine, 0});
}

static Color paint_snowflake(Spot spot)
{
    static const double branches[][2] = {{0.26, 0.26}, {0.48, 0.27}, {0.68, 0.17}}; /* where on the arm, how long */
    double distance = 1;

    for (int arm = 0; arm < 6; arm++) {
        Angle turn = maths_angle(arm / 6.0 + 0.25);
        double x = spot.x * turn.cosine + spot.y * turn.sine;
        double y = fabs(spot.y * turn.cosine - spot.x * turn.sine);

        distance = maths_min(distance, stroke_distance(x, y, 0, (Angle){1, 0}, 0.9));
        for (size_t i = 0; i < COUNT_OF(branches); i++)
            distance =
                maths_min(distance, 0.012 + stroke_distance(x, y, branches[i][0], (Angle){0.5, 0.866}, branches[i][1]));
    }
    return white(maths_smooth_step(0.062, 0.028, distance) + 0.25 * bell(spot.radius));
}

/* A spark that swells into a ragged tongue, cools from white through yellow to red, and tears apart. */
static Color paint_flame(Spot spot)
{
    double stage = spot.cell / 63.0;
    double reach = 0.22 + 0.7 * maths_smooth_step(0, 0.4, stage);
    double rough = maths_smooth_step(0, 0.35, stage);
    double swirl = noise_fractal(2, 1.3 * spot.x + stage, 0.9 * spot.y - 2.2 * stage, 2);
    double x = spot.x + 0.26 * rough * swirl;
    double tongues = noise_fractal(3, 2.6 * x, 1.2 * spot.y - 3.2 * stage, 3);
    double narrowing = 1.2 + 0.55 * rough * spot.y;
    double body = 1 - vec3_length((Vec3){x * narrowing, spot.y, 0}) / reach;
    double fuel = body + 0.5 * rough * tongues - 0.5 * maths_smooth_step(0.45, 1, stage);
    double heat = maths_clamp(fuel * (1.9 - 1.2 * stage) + 0.25 * (1 - stage), 0, 1.5);
    double alpha = maths_smooth_step(0, 0.45, fuel) * maths_smooth_step(1, 0.8, spot.radius) *
                   (1 - 0.8 * maths_smooth_step(0.6, 1, stage));

    return (Color){{0.7 + 0.3 * maths_smooth_step(0, 0.4, heat), 0.14 + 0.8 * maths_smooth_step(0.05, 1.3, heat),
                    0.03 + 0.72 * maths_smooth_step(0.6, 1.5, heat), alpha}};
}

static Color paint_testcard(Spot spot)
{
    Color color;

    testcard_color((1 + spot.x) / 2, (1 - spot.y) / 2, color.channels);
    return color;
}

static const struct {
    Painter paint;
    int cell_side; /* texels */
} BUILT_IN[] = {
    [SPRITE_SOFT] = {paint_soft, 128},  [SPRITE_SQUARE] = {paint_square, 1},
    [SPRITE_DISC] = {paint_disc, 256},  [SPRITE_RING] = {paint_ring, 128},
    [SPRITE_STAR] = {paint_star, 128},  [SPRITE_SPARK] = {paint_spark, 128},
    [SPRITE_PUFF] = {paint_puff, 128},  [SPRITE_SNOWFLAKE] = {paint_snowflake, 128},
    [SPRITE_FLAME] = {paint_flame, 64}, [SPRITE_TESTCARD] = {paint_testcard, TESTCARD_SIDE},
};

static FloatImage paint_built_in(const Sprite *sprite)
{
    SpriteShape shape = sprite->is_figure ? SPRITE_SQUARE : sprite->shape;
    Painter paint = shape == SPRITE_DISC && sprite->filter == FILTER_NEAREST ? paint_hard_disc : BUILT_IN[shape].paint;
    int side = BUILT_IN[shape].cell_side;
    Extent grid = sprite->flipbook.grid;
    FloatImage floats = float_image_make((Extent){side * grid.width, side * grid.height});
    Texel *texel = floats.texels;

    for (int row = 0; row < floats.size.height; row++) {
        for (int column = 0; column < floats.size.width; column++, texel++) {
            Spot spot = {(2 * (column % side) + 1.0) / side - 1, 1 - (2 * (row % side) + 1.0) / side, 0,
                         row / side * grid.width + column / side};

            spot.radius = sqrt(spot.x * spot.x + spot.y * spot.y);
            Color color = paint(spot);
            for (int channel = 0; channel < 4; channel++)
                (*texel)[channel] = (float)color.channels[channel];
        }
    }
    return floats;
}

/* The brightest texel that shows becomes white, so that a tint comes out in full. */
static FloatImage in_grey(FloatImage colored)
{
    FloatImage grey = float_image_make(colored.size);
    size_t count = 0;
    float brightest = 1e-6F;

    for (int row = 0; row < grey.size.height; row++) {
        Texel *from = float_image_row(&colored, row);

        for (int column = 0; column < grey.size.width; column++, count++) {
            float *texel = grey.texels[count];

            texel[0] = 0.2126F * from[column][0] + 0.7152F * from[column][1] + 0.0722F * from[column][2];
            texel[3] = from[column][3];
            brightest = texel[3] > 0 && texel[0] > brightest ? texel[0] : brightest;
        }
    }
    for (Texel *texel = grey.texels; texel < grey.texels + count; texel++)
        (*texel)[0] = (*texel)[1] = (*texel)[2] = fminf((*texel)[0] / brightest, 1);
    float_image_free(&colored);
    return grey;
}

FloatImage sprite_image(const Sprite *sprite)
{
    FloatImage floats =
        sprite->texture.image != NULL ? float_image_from(sprite->texture.image) : paint_built_in(sprite);

    return sprite->monochrome ? in_grey(floats) : floats;
}
