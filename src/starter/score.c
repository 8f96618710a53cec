#include "starter/score.h"

#include "base/maths.h"

/* Sums over the colour channels of two pictures. */
typedef struct {
    double count, first, second, first_squares, second_squares, products;
} Moments;

static void add(Moments *moments, double first, double second)
{
    moments->count++;
    moments->first += first;
    moments->second += second;
    moments->first_squares += first * first;
    moments->second_squares += second * second;
    moments->products += first * second;
}

static double variance(double count, double sum, double squares)
{
    return maths_max(squares / count - sum * sum / (count * count), 0);
}

static double correlation(const Moments *m)
{
    double spread =
        sqrt(variance(m->count, m->first, m->first_squares) * variance(m->count, m->second, m->second_squares));

    return spread > 1e-9 ? (m->products / m->count - m->first * m->second / (m->count * m->count)) / spread : 0;
}

static double ramp(double value, double full)
{
    return maths_clamp(value / full, 0, 1);
}

static double brightness(const Image *image, size_t pixel)
{
    return (image_value(image, pixel, 0) + image_value(image, pixel, 1) + image_value(image, pixel, 2)) / 3;
}

/* The card's outline shows in any picture that keeps its alpha, and says nothing of the colours. */
static bool is_within_card(const Image *picture, size_t pixel)
{
    size_t row = pixel / (size_t)picture->width;
    double x = (double)(pixel % (size_t)picture->width) / picture->width;
    double y = (double)row / picture->height;

    return x > 0.1 && x < (y < 0.65 ? 0.65 : 0.9) && y > 0.1 && y < 0.9;
}

/* The strongest of the channels' standard deviations. */
static double contrast(const Image *picture, bool within_card)
{
    double most = 0;

    for (int channel = 0; channel < 3; channel++) {
        Moments moments = {0};

        for (size_t i = 0; i < image_pixel_count(picture); i++)
            if (!within_card || is_within_card(picture, i))
                add(&moments, image_value(picture, i, channel), 0);
        most = maths_max(most, variance(moments.count, moments.first, moments.first_squares));
    }
    return sqrt(most);
}

double score_picture(const Image *picture, const Image *plain)
{
    const double seen = 0.04; /* a difference in a channel */
    size_t pixels = image_pixel_count(picture);
    Moments likeness = {0};
    double changed = 0;

    for (size_t i = 1; i < pixels; i++) {
        double difference = 0;

        for (int channel = 0; plain != NULL && channel < 3; channel++)
            difference = maths_max(difference, fabs(image_value(picture, i, channel) - image_value(plain, i, channel)));
        changed += difference > seen;
        if (plain == NULL || is_within_card(picture, i))
            add(&likeness, brightness(picture, i), plain != NULL ? brightness(plain, i) : brightness(picture, i - 1));
    }
    if (plain == NULL)
        return ramp(contrast(picture, false), 0.06) * ramp(correlation(&likeness), 0.6);
    return ramp(contrast(picture, true), 0.12) * (0.4 + 0.6 * ramp(changed / (double)pixels, 0.04)) *
           (0.3 + 0.7 * ramp(fabs(correlation(&likeness)), 0.5));
}
