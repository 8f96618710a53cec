#include "draw/gas/fire.h"

#include "image/srgb.h"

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

void fire_table_fill(FireTable *table, const Scene *scene)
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
