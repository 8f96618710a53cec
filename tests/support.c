#include "support.h"

#include "base/file_write.h"
#include "base/path.h"
#include "image/compare.h"
#include "image/png.h"
#include "scene/scene_file.h"
#include "sim/simulation.h"

#include <ftw.h>
#include <stdarg.h>
#include <stdio.h>

typedef struct {
    const TTest *test;
    int cases;
} Registered;

typedef struct {
    void (*release)(void *);
    void *thing;
} Cleanup;

static ARRAY(Registered) registered;
static ARRAY(Cleanup) cleanups;
static char scratch[] = "/tmp/emberbake-test-XXXXXX";
static bool scratch_made;

void test_register(const TTest *test, int cases)
{
    ARRAY_PUSH(&registered, (Registered){test, cases});
}

void at_test_end(void (*release)(void *), void *thing)
{
    ARRAY_PUSH(&cleanups, (Cleanup){release, thing});
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status;
    (void)kind;
    (void)place;
    return remove(path);
}

static void end_test(void)
{
    while (cleanups.count > 0) {
        Cleanup cleanup = cleanups.items[--cleanups.count];
        cleanup.release(cleanup.thing);
    }
    if (scratch_made)
        nftw(scratch, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

void expect_near(double actual, double expected, double tolerance, const char *what, const char *file, int line)
{
    REQUIRE(fabs(actual - expected) <= tolerance, "%s:%d: %s is %.9g, not %.9g within %g", file, line, what, actual,
            expected, tolerance);
}

void expect_vector(const float actual[3], Vec3 expected, double tolerance, const char *file, int line)
{
    static const char *const names[] = {"x", "y", "z"};

    for (int axis = 0; axis < 3; axis++)
        expect_near(actual[axis], vec3_component(expected, axis), tolerance, names[axis], file, line);
}

__attribute__((format(printf, 1, 0))) static const char *format_text(const char *format, va_list arguments)
{
    char *text = NULL;

    EXPECT(vasprintf(&text, format, arguments) >= 0);
    at_test_end(free, text);
    return text;
}

const char *text_of(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    const char *text = format_text(format, arguments);
    va_end(arguments);
    return text;
}

const char *scratch_path(const char *name)
{
    scratch_made = scratch_made || mkdtemp(scratch) != NULL;
    return text_of("%s/%s", scratch, name);
}

void write_scratch_png(const char *name, int width, int height, const uint8_t *rgba)
{
    Error error;

    REQUIRE(image_write_png(scratch_path(name), &(Image){width, height, .pixels = (uint8_t *)rgba}, &error), "%s",
            error.message);
}

void write_scratch_text(const char *name, const char *text)
{
    Error error;

    REQUIRE(file_write(scratch_path(name), text, strlen(text), &error), "%s", error.message);
}

static void release_scene(void *scene)
{
    scene_destroy(scene);
}

const Scene *scene_of(const char *format, ...)
{
    va_list arguments;
    Error error;

    va_start(arguments, format);
    const Scene *scene = scene_parse(format_text(format, arguments), scratch_path("scene.yaml"), NULL, &error);
    va_end(arguments);
    REQUIRE(scene != NULL, "%s", error.message);
    at_test_end(release_scene, (void *)scene);
    return scene;
}

const char *refusal_of(const char *yaml)
{
    Error error;

    REQUIRE(scene_parse(yaml, "scene.yaml", NULL, &error) == NULL, "accepted: %s", yaml);
    EXPECT(error.kind == ERROR_INPUT);
    return text_of("%s", error.message);
}

static void release_snapshot(void *snapshot)
{
    snapshot_free(snapshot);
    free(snapshot);
}

const Snapshot *snapshot_at(const Scene *scene, double seconds)
{
    Simulation *simulation = simulation_create(scene, (SimulationOptions){0});
    Snapshot *snapshot = memory_allocate(1, sizeof *snapshot);
    Error error;

    REQUIRE(simulation_sample(simulation, ticks_from_seconds(seconds), snapshot, &error), "%s", error.message);
    simulation_destroy(simulation);
    at_test_end(release_snapshot, snapshot);
    return snapshot;
}

const ParticleGroup *group_at(const Scene *scene, double seconds)
{
    return &snapshot_at(scene, seconds)->groups[0];
}

Particle particle_at(const Scene *scene, double seconds)
{
    const ParticleGroup *group = group_at(scene, seconds);

    REQUIRE(group->particles.count == 1, "%zu particles at %g s, not 1", group->particles.count, seconds);
    return group->particles.items[0];
}

static int compare_doubles(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

void expect_uniform(double *values, size_t count, const char *what)
{
    double gap = 0;

    EXPECT(count >= 1000);
    qsort(values, count, sizeof *values, compare_doubles);
    REQUIRE(values[0] > -1e-5 && values[count - 1] < 1 + 1e-5, "%s runs from %g to %g", what, values[0],
            values[count - 1]);
    for (size_t i = 0; i < count; i++)
        gap = fmax(gap, fabs(values[i] - ((double)i + 0.5) / (double)count));
    REQUIRE(gap * sqrt((double)count) < 2.23, "%s is not uniform: the distributions are %g apart", what, gap);
}

int level_at(const Image *image, int x, int y, int channel)
{
    return image_row(image, y)[x * IMAGE_CHANNELS + channel];
}

double total_of(const Image *image, int channel)
{
    double total = 0;

    for (size_t pixel = 0; pixel < image_pixel_count(image); pixel++)
        total += image_value(image, pixel, channel);
    return total;
}

double largest_difference(const Image *a, const Image *b)
{
    EXPECT(image_same_size(a, b));
    return image_compare(a, b, (CompareRule){0, ALPHA_PREMULTIPLIED}).largest;
}

void expect_pixel(const Image *image, int x, int y, Color expected, const char *file, int line)
{
    for (int channel = 0; channel < IMAGE_CHANNELS; channel++)
        expect_near(level_at(image, x, y, channel), 255 * fmin(expected.channels[channel], 1), 0.55,
                    text_of("channel %d at (%d, %d)", channel, x, y), file, line);
}

/* CK_RUN_SUITE=tests/sim/test_forces.c runs one file. */
int main(void)
{
    SRunner *runner = srunner_create(NULL);
    TCase *group = NULL;

    for (size_t i = 0; i < registered.count; i++) {
        const TTest *test = registered.items[i].test;

        if (i == 0 || !string_equal(test->file, registered.items[i - 1].test->file)) {
            Suite *suite = suite_create(test->file);

            group = tcase_create(path_name(test->file));
            tcase_add_checked_fixture(group, NULL, end_test);
            tcase_set_timeout(group, 120);
            suite_add_tcase(suite, group);
            srunner_add_suite(runner, suite);
        }
        tcase_add_loop_test(group, test, 0, registered.items[i].cases);
    }

    srunner_run_all(runner, CK_ENV);
    bool passed = srunner_ntests_run(runner) > 0 && srunner_ntests_failed(runner) == 0;
    srunner_free(runner);
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
