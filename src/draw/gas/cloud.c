#include "draw/gas/cloud.h"

#include "base/wide.h"
#include "image/srgb.h"

#include <stdatomic.h>

#define GLOWING_HEAT 0.12 /* a black body is dark up to this */
#define FULL_FLAME 3.0    /* its light at a heat of 1 */

/* Planck's law, apart from the factors that do not depend on the temperature. */
static double planck(double nanometres, double kelvin)
{
    const double second_radiation_constant = 1.4388e7; /* nm K */

    return 1 / (maths_exp(second_radiation_constant / (nanometres * kelvin)) - 1);
}

/* Each channel stands for one wavelength, and 6500 K is white. The brightest is 1. */
static Vec3 black_body(double kelvin)
{
    const double white = 6500;
    Vec3 color = {planck(625, kelvin) / planck(625, white), planck(545, kelvin) / planck(545, white),
                  planck(450, kelvin) / planck(450, white)};

    return vec3_scale(color, 1 / maths_max(color.x, maths_max(color.y, color.z)));
}

/* A true black body brightens far too steeply for a picture with one exposure, so only its hue is kept. Without hdr,
 * light past white stays past it, and clips as added sprites do. */
static Color glow_of_black_body(const Scene *scene, double heat)
{
    const GasFire *fire = &scene->gas.fire;
    double warmth = maths_max(heat - GLOWING_HEAT, 0) / (1 - GLOWING_HEAT);
    double brightness = FULL_FLAME * fire->intensity * warmth * warmth * sqrt(warmth);
    Vec3 light = vec3_scale(black_body(fire->temperature * (0.5 + 0.5 * heat)), brightness);
    Color color = {{light.x, light.y, light.z, maths_smooth_step(0.15, 0.6, heat)}};

    for (int channel = 0; !scene->hdr.enabled && channel < 3; channel++)
        color.channels[channel] = srgb_encode(color.channels[channel]);
    return color;
}

/* It fades in from the coolest heat, or cold smoke would glow in its first colour. The flame starts after that,
 * so its edge is not dark. */
static Color glow_of_ramp(const Scene *scene, double heat)
{
    const GasFire *fire = &scene->gas.fire;
    Color color = curve_color(&fire->ramp, maths_min(heat, 1));
    double lit = maths_smooth_step(COOLEST_FIRE, 0.1, heat);

    for (int channel = 0; channel < 3; channel++)
        color.channels[channel] = fire->intensity * lit *
                                  (scene->hdr.enabled ? srgb_decode(color.channels[channel]) : color.channels[channel]);
    color.channels[3] *= maths_smooth_step(0.1, 0.2, heat);
    return color;
}

static void fire_table_fill(FireTable *table, const Scene *scene)
{
    const Gas *gas = &scene->gas;
    double per_cell = gas->fire.intensity > 0 ? gas->fire.density * gas_cell_size(gas) : 0;

    for (int step = 0; step < FIRE_STEPS; step++) {
        Color color = (gas->fire.ramp.count > 0 ? glow_of_ramp : glow_of_black_body)(
            scene, (double)HOTTEST_FIRE * step / (FIRE_STEPS - 1));

        color.channels[3] *= per_cell;
        for (int channel = 0; channel < 4; channel++)
            table->entries[step][channel] = (float)color.channels[channel];
    }
}

#define THICK_SMOKE 2.0F    /* optical depth across an eighth of the box */
#define MUCH_OVERFLOW 0.02  /* of the cells */
#define MOST_OPAQUE 1000.0F /* optical depth across a cell; more looks the same */

/* Thick smoke would end in a flat wall however softly it faded. So the fade is dented, and the box's corners are
 * rounded. Lengths here are in widths of the fade. */
typedef struct {
    float corner; /* the radius */

    /* For each of the volume's cells along each axis. */
    float depths[3][LIMIT_GAS_SIDE]; /* within the nearer open side on that axis */
    float dents[3][LIMIT_GAS_SIDE];  /* from 0 to 1/2: how far it moves the fade in from the sides on the other axes */
} Fades;

static void find_fades(const Cloud *cloud, Fades *fades)
{
    const double far_within = 10;
    const double roundest = 3.5;
    const Gas *gas = cloud->gas;
    const Volume *volume = cloud->volume;
    double narrowest = maths_min(maths_min(gas->size.x, gas->size.y), gas_is_flat(gas) ? HUGE_VAL : gas->size.z);
    double width = maths_clamp(0.7 * gas->fade * gas_longest_side(gas), 1e-9, narrowest / 4);

    fades->corner = (float)maths_min(roundest, narrowest / 2 / width - 1);
    for (int axis = 0; axis < 3; axis++) {
        double half = vec3_component(gas->size, axis) / 2;

        for (int i = 0; i < volume->size[axis]; i++) {
            double offset = vec3_component(vec3_subtract(volume->origin, gas->center), axis) + i * volume->cell;
            double turns = offset / gas_longest_side(gas) + axis * 0.37;
            bool is_open = half > 0 && !volume->is_unfaded[axis][offset > 0];

            fades->depths[axis][i] =
                (float)(is_open ? maths_clamp((half - fabs(offset)) / width, 0, far_within) : far_within);
            fades->dents[axis][i] =
                (float)(0.25 + 0.15 * maths_angle(3.3 * turns).sine + 0.1 * maths_angle(7.7 * turns).sine);
        }
    }
}

/* From the depths within three sides, less their dents. */
static inline float fade_at(float corner, float x, float y, float z)
{
    x = float_max(corner - x, 0);
    y = float_max(corner - y, 0);
    z = float_max(corner - z, 0);

    float share = float_clamp(corner - sqrtf(x * x + y * y + z * z), 0, 1);
    return share * share * (3 - 2 * share);
}

/* Smoke fades by the square, since it stays opaque until very little is left. Returns how many cells of thick
 * smoke are faded away. */
WIDE static int fade_row(Cloud *cloud, const Fades *fades, int y, int z)
{
    const Volume *volume = cloud->volume;
    const float *smoke = volume->smoke + volume_index(volume, 0, y, z);
    const float *heat = volume->heat + volume_index(volume, 0, y, z);
    size_t first = cloud_index(cloud, cloud->border[0], y + cloud->border[1], z + cloud->border[2]);
    float *restrict faded_smoke = cloud->smoke.items + first;
    float *restrict faded_heat = cloud->heat.items + first;
    float density = (float)(cloud->gas->smoke.density * cloud->gas->smoke.color.channels[3] * cloud->cell);
    const float depths[2] = {fades->depths[1][y], fades->depths[2][z]};
    const float dents[2] = {fades->dents[1][y], fades->dents[2][z]};
    const float corner = fades->corner;
    const float thick = THICK_SMOKE / (float)gas_sheet_thickness(cloud->gas);
    int overflowing = 0;

    for (int x = 0; x < volume->size[0]; x++) {
        float dent = fades->dents[0][x];
        float fade = fade_at(corner, fades->depths[0][x] - dents[0] - dents[1], depths[0] - dent - dents[1],
                             depths[1] - dent - dents[0]);

        overflowing += (fade < 0.1F) & (smoke[x] * density > thick);
        faded_smoke[x] = float_min(smoke[x] * density * fade * fade, MOST_OPAQUE);
        faded_heat[x] = float_min(heat[x] * fade, HOTTEST_FIRE);
    }
    return overflowing;
}

typedef struct {
    Cloud *cloud;
    Fades fades;
    atomic_int overflowing;
} Fading;

static void fade_layer(void *context, size_t layer)
{
    Fading *fading = context;
    Cloud *cloud = fading->cloud;
    size_t first = cloud_index(cloud, 0, 0, (int)layer);
    size_t bytes = cloud_index(cloud, 0, 0, 1) * sizeof(float);
    int z = (int)layer - cloud->border[2];
    int overflowing = 0;

    memset(cloud->smoke.items + first, 0, bytes);
    memset(cloud->heat.items + first, 0, bytes);
    for (int y = 0; z >= 0 && z < cloud->volume->size[2] && y < cloud->volume->size[1]; y++)
        overflowing += fade_row(cloud, &fading->fades, y, z);
    fading->overflowing += overflowing;
}

void cloud_update(Cloud *cloud, const Scene *scene, const Volume *volume, Workers *workers)
{
    if (cloud->gas == NULL)
        fire_table_fill(&cloud->fire, scene);
    cloud->gas = &scene->gas;
    cloud->volume = volume;
    cloud->workers = workers;
    cloud->cell = volume->cell;

    /* The border is as wide as the detail can push a place, so that nothing is cut off. */
    for (int axis = 0; axis < 3; axis++) {
        cloud->border[axis] = axis == 2 && gas_is_flat(&scene->gas) ? 0 : 1 + (int)ceil(scene->gas.detail);
        cloud->size[axis] = volume->size[axis] > 0 ? volume->size[axis] + 2 * cloud->border[axis] : 0;
    }
    cloud->origin = volume_position(volume, -cloud->border[0], -cloud->border[1], -cloud->border[2]);

    size_t count = cloud_cell_count(cloud);
    if (count == 0)
        return;
    ARRAY_RESERVE(&cloud->smoke, count);
    ARRAY_RESERVE(&cloud->heat, count);

    Fading fading = {.cloud = cloud};
    find_fades(cloud, &fading.fades);
    workers_for_each(workers, (size_t)cloud->size[2], fade_layer, &fading);
    cloud->has_overflowed |= scene->gas.fade > 0 && fading.overflowing > MUCH_OVERFLOW * gas_cell_count(&scene->gas);
}

void cloud_free(Cloud *cloud)
{
    free(cloud->smoke.items);
    free(cloud->heat.items);
    *cloud = (Cloud){0};
}

#define FAINTEST_SHOWN 0.004F /* optical depth, across an eighth of the box */

static bool shows(const Cloud *cloud, size_t index)
{
    float heat = cloud->heat.items[index];
    Quad fire = heat > COOLEST_FIRE ? fire_table_at(&cloud->fire, heat) : quad_all(0);

    return (cloud->smoke.items[index] + fire[3]) * (float)gas_sheet_thickness(cloud->gas) > FAINTEST_SHOWN;
}

static void add_rim(const Cloud *cloud, Rim *rim)
{
    for (int z = 0; z < cloud->size[2]; z++) {
        for (int y = 0; y < cloud->size[1]; y++) {
            int first = 0;
            int last = cloud->size[0] - 1;

            while (first <= last && !shows(cloud, cloud_index(cloud, first, y, z)))
                first++;
            while (first < last && !shows(cloud, cloud_index(cloud, last, y, z)))
                last--;
            for (int end = 0; first <= last && end < 2; end++)
                ARRAY_PUSH(rim, vec3_along(cloud->origin, (Vec3){end == 0 ? first : last, y, z}, cloud->cell));
        }
    }
}

Rim gas_rim(const Scene *scene, const Volume *volume)
{
    Cloud cloud = {0};
    Rim rim = {0};

    if (volume_cell_count(volume) > 0)
        cloud_update(&cloud, scene, volume, NULL);
    add_rim(&cloud, &rim);
    cloud_free(&cloud);
    return rim;
}
