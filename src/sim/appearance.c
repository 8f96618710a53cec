#include "sim/appearance.h"

/* Most curves are left at their constant defaults, and this runs for every particle of every frame. */
static inline double over_life(const Curve *curve, double fraction, uint64_t key)
{
    return curve_is_constant(curve) ? curve->keys[0].value[0] : curve_over_life(curve, fraction, key);
}

static inline Color mix_colors(Color from, Color to, double share)
{
    for (int channel = 0; channel < 4; channel++)
        from.channels[channel] = maths_mix(from.channels[channel], to.channels[channel], share);
    return from;
}

static inline Color draw_color(const ColorChoice *choice, uint64_t key, uint64_t counter, bool clamped)
{
    const Color *colors = choice->colors.items;
    Color color = colors[0];

    if (choice->kind == COLOR_RANGE)
        return mix_colors(colors[0], colors[1], random_unit(key, counter));
    if (choice->kind == COLOR_PALETTE)
        return colors[random_bits(key, counter) % choice->colors.count];
    for (unsigned channel = 0; choice->kind == COLOR_VARIANCE && channel < 4; channel++) {
        double value = color.channels[channel] + colors[1].channels[channel] * random_signed(key, counter + channel);
        color.channels[channel] = clamped ? maths_clamp(value, 0, 1) : value;
    }
    return color;
}

static inline Color steady_color(const Emitter *emitter, uint64_t key, double fraction)
{
    const ColorTween *tween = &emitter->tween.color;
    Color color = draw_color(&emitter->color, key, DRAW_COLOR, tween->clamp_ends);
    Color curve = curve_color_over_life(&emitter->over_life.color, fraction, key);

    if (IS_PRESENT(tween))
        color = mix_colors(color, draw_color(&tween->to, key, DRAW_END_COLOR, tween->clamp_ends),
                           tween->ease != EASE_LINEAR ? easing_value(tween->ease, fraction) : fraction);
    for (int channel = 0; channel < 4; channel++)
        color.channels[channel] = maths_clamp(color.channels[channel], 0, 1) * curve.channels[channel];

    double opacity = tween_value(&emitter->tween.opacity, draw_varied(&emitter->opacity, key, DRAW_OPACITY), key,
                                 DRAW_TWEEN_OPACITY, fraction);
    color.channels[3] =
        maths_clamp(color.channels[3] * opacity * over_life(&emitter->over_life.opacity, fraction, key), 0, 1);
    return color;
}

static double flicker_factor(const Flicker *flicker, uint64_t key, double age)
{
    double turns = draw_varied(&flicker->frequency, key, DRAW_FLICKER) * age + random_unit(key, DRAW_FLICKER + 1);

    return 1 - flicker->amount * (0.5 + 0.5 * maths_angle(turns).sine);
}

/* The width and the height before `over_life`. Only a sprite that is mirrored by its size lets them pass below 0. */
static inline Vec3 drawn_size(const Emitter *emitter, uint64_t key, double fraction)
{
    const Tweens *tweens = &emitter->tween;
    double least = emitter->sprite.mirror == MIRROR_BY_SIZE ? -HUGE_VAL : 0;
    double size = draw_varied(&emitter->size, key, DRAW_SIZE);
    double width = maths_max(tween_value(&tweens->size, size, key, DRAW_TWEEN_SIZE, fraction), least);
    double height = varied_is_given(&emitter->height) ? draw_varied(&emitter->height, key, DRAW_HEIGHT)
                    : IS_PRESENT(&tweens->height)     ? size
                                                      : width;

    return (Vec3){width, maths_max(tween_value(&tweens->height, height, key, DRAW_TWEEN_HEIGHT, fraction), least), 0};
}

Vec3 appearance_signs(const Emitter *emitter, const Particle *particle)
{
    Vec3 size = drawn_size(emitter, particle->key, maths_clamp((double)particle->age / particle->life, 0, 1));

    return (Vec3){size.x < 0 ? -1 : 1, size.y < 0 ? -1 : 1, 1};
}

/* `tint` is the inherited colour, or NULL. */
static void appearance_fill(const Emitter *emitter, const float *tint, Particle *particle)
{
    const OverLife *curves = &emitter->over_life;
    uint64_t key = particle->key;
    double age = particle->age;
    double fraction = maths_clamp(age / particle->life, 0, 1);
    const Tweens *tweens = &emitter->tween;
    Vec3 size = drawn_size(emitter, key, fraction);
    double rotation = tween_value(&tweens->rotation, draw_varied(&emitter->rotation, key, DRAW_ROTATION), key,
                                  DRAW_TWEEN_ROTATION, fraction);
    double growth = over_life(&curves->size, fraction, key);
    Color color = steady_color(emitter, key, fraction);

    particle->width = (float)(fabs(size.x) * growth * over_life(&curves->width, fraction, key));
    particle->height = (float)(fabs(size.y) * growth * over_life(&curves->height, fraction, key));
    particle->rotation = (float)(rotation + draw_varied(&emitter->spin, key, DRAW_SPIN) * age +
                                 over_life(&curves->rotation, fraction, key));
    particle->intensity =
        (float)(draw_varied(&emitter->intensity, key, DRAW_INTENSITY) * over_life(&curves->intensity, fraction, key));

    if (emitter->flicker.amount > 0)
        color.channels[3] *= flicker_factor(&emitter->flicker, key, age);
    for (int channel = 0; channel < 4; channel++)
        particle->color[channel] = (float)(color.channels[channel] * (tint != NULL && channel < 3 ? tint[channel] : 1));
}

void appearance_of_row(const Emitter *emitter, const Store *store, size_t row, Ticks time, Particle *particle)
{
    particle->key = store->key[row];
    particle->life = store->life[row];
    particle->age = (float)ticks_to_seconds(time - store->birth[row]);
    if (particle->age >= particle->life) /* rounding to a float must not age a living particle out */
        particle->age = nextafterf(particle->life, 0);
    appearance_fill(emitter, store->layout.tints ? store->tint[row] : NULL, particle);
}

static bool is_faded(const Emitter *emitter, uint64_t key, double fraction)
{
    return steady_color(emitter, key, fraction).channels[3] < emitter->death.opacity_below;
}

double appearance_fading_point(const Emitter *emitter, uint64_t key)
{
    enum { SAMPLES = 64, BISECTIONS = 24 };
    int sample = 0;

    while (sample <= SAMPLES && is_faded(emitter, key, (double)sample / SAMPLES))
        sample++;
    if (sample > SAMPLES)
        return 0;
    while (sample <= SAMPLES && !is_faded(emitter, key, (double)sample / SAMPLES))
        sample++;
    if (sample > SAMPLES)
        return 1;

    double seen = (sample - 1.0) / SAMPLES;
    double faded = (double)sample / SAMPLES;
    for (int i = 0; i < BISECTIONS; i++) {
        double middle = (seen + faded) / 2;
        *(is_faded(emitter, key, middle) ? &faded : &seen) = middle;
    }
    return faded;
}
