/* What the Check suites share. Everything that a helper returns is freed when the test ends. */
#pragma once

#include "base/text.h"
#include "sim/particles.h"

#include <check.h>
#include <string.h>

void test_register(const TTest *test, int cases);

/* A test in the suite named after its file. TEST_EACH runs once for each `_i` that indexes the array. */
#define TEST_TIMES(name, cases)                                                                                        \
    static void name(int _i);                                                                                          \
    __attribute__((constructor)) static void register_##name(void)                                                     \
    {                                                                                                                  \
        static const TTest test = {#name, name, __FILE__, __LINE__};                                                   \
        test_register(&test, (int)(cases));                                                                            \
    }                                                                                                                  \
    static void name(int _i __attribute__((unused)))
#define TEST(name) TEST_TIMES(name, 1)
#define TEST_EACH(name, array) TEST_TIMES(name, COUNT_OF(array))

/* Check's own assertions write to a pipe each time they pass, which is too slow for loops over particles. */
#define REQUIRE(condition, ...)                                                                                        \
    do {                                                                                                               \
        if (!(condition)) {                                                                                            \
            ck_abort_msg(__VA_ARGS__);                                                                                 \
            abort();                                                                                                   \
        }                                                                                                              \
    } while (0)
#define EXPECT(condition) REQUIRE(condition, "expected %s", #condition)
#define EXPECT_NEAR(actual, expected, tolerance) expect_near(actual, expected, tolerance, #actual, __FILE__, __LINE__)
#define EXPECT_VECTOR(actual, x, y, z, tolerance) expect_vector(actual, (Vec3){x, y, z}, tolerance, __FILE__, __LINE__)
#define EXPECT_CONTAINS(text, part) REQUIRE(strstr(text, part) != NULL, "'%s' is not in: %s", part, text)

void expect_near(double actual, double expected, double tolerance, const char *what, const char *file, int line);
void expect_vector(const float actual[3], Vec3 expected, double tolerance, const char *file, int line);

void at_test_end(void (*release)(void *), void *thing);
const char *text_of(const char *format, ...) PRINTF_LIKE(1);

/* A path in a folder of the test's own, where the scenes below look for their files. */
const char *scratch_path(const char *name);
void write_scratch_png(const char *name, int width, int height, const uint8_t *rgba);
void write_scratch_text(const char *name, const char *text);

/* From YAML, which must be sound. */
const Scene *scene_of(const char *format, ...) PRINTF_LIKE(1);

/* The message for YAML that must be refused, with the file named "scene.yaml". */
const char *refusal_of(const char *yaml);

const Snapshot *snapshot_at(const Scene *scene, double seconds);

/* The first emitter's particles; and its only one. */
const ParticleGroup *group_at(const Scene *scene, double seconds);
Particle particle_at(const Scene *scene, double seconds);

#define EACH_PARTICLE(name, group)                                                                                     \
    for (const ParticleGroup *name##_crowd = (group); name##_crowd != NULL; name##_crowd = NULL)                       \
        for (const Particle *(name) = name##_crowd->particles.items;                                                   \
             (name) < name##_crowd->particles.items + name##_crowd->particles.count; (name)++)

/* Kolmogorov-Smirnov: fails if the values are unlikely (p < 0.0001) to be uniform from 0 to 1. Sorts them. */
void expect_uniform(double *values, size_t count, const char *what);

/* A frame, premultiplied unless asked otherwise. These are for tests/render alone. */
const Image *frame_of(const Scene *scene, int frame);
const Image *straight_frame_of(const Scene *scene, int frame);
struct Shortcuts;
/* This one is drawn after all the frames before it. */
const Image *frame_with_shortcuts(const Scene *scene, int frame, struct Shortcuts *shortcuts);
/* Frame 0 of one map, or of the colour, as it is drawn beside all the `maps`. */
const Image *map_with_shortcuts(const Scene *scene, unsigned maps, int map, struct Shortcuts *shortcuts);
const Image *straight_frame_with_shortcuts(const Scene *scene, struct Shortcuts *shortcuts);

/* A canvas of 32 x 32 pixels, one to a unit, with (0, 0) at its middle. */
#define CANVAS "size: [32, 32]\ncamera: {height: 32}\n"
#define ONE "bursts: [{count: 1}], life: 100"

int level_at(const Image *image, int x, int y, int channel);
double total_of(const Image *image, int channel); /* in whole pixels */
double largest_difference(const Image *a, const Image *b);

#define EXPECT_PIXEL(image, x, y, red, green, blue, alpha)                                                             \
    expect_pixel(image, x, y, (Color){{red, green, blue, alpha}}, __FILE__, __LINE__)

/* Channels from 0 to 1; each must be what rounding gives, to within a twentieth of a level. */
void expect_pixel(const Image *image, int x, int y, Color expected, const char *file, int line);
