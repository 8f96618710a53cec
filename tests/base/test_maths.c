#include "base/random.h"
#include "support.h"

TEST(sine_and_cosine_match_the_c_library)
{
    for (uint64_t i = 0; i < 100000; i++) {
        double turns = 8 * random_signed(1, i);

        EXPECT_NEAR(maths_angle(turns).sine, sin(TAU * turns), 1e-14);
        EXPECT_NEAR(maths_heading_degrees(3 * cos(TAU * turns), 3 * sin(TAU * turns)), 360 * remainder(turns, 1),
                    1e-11);
        EXPECT_NEAR(maths_angle(turns).cosine, cos(TAU * turns), 1e-14);
        EXPECT_NEAR(maths_fast_sine((float)turns), sin(TAU * (float)turns), 1e-6);
    }
}

TEST(quarter_turns_are_exact)
{
    EXPECT(maths_degrees(90).sine == 1 && maths_degrees(90).cosine == 0);
    EXPECT(maths_degrees(-180).sine == 0 && maths_degrees(-180).cosine == -1);
}

TEST(exp_log_and_power_match_the_c_library)
{
    for (uint64_t i = 0; i < 100000; i++) {
        double x = 40 * random_signed(2, i);

        EXPECT_NEAR(maths_exp(x) / exp(x), 1, 1e-13);
        EXPECT_NEAR(maths_log(exp(x)), x, 1e-13);
        EXPECT_NEAR(maths_power(fabs(x), 2.4) / pow(fabs(x), 2.4), 1, 1e-13);
    }
}

/* The first outputs of Vigna's splitmix64.c from the state 1234567, as Rosetta Code publishes them. */
TEST(the_generator_is_splitmix64)
{
    EXPECT(random_bits(1234567, 0) == 6457827717110365317U);
    EXPECT(random_bits(1234567, 1) == 3203168211198807973U);
    EXPECT(random_bits(1234567, 4) == 16408922859458223821U);
}

TEST_TIMES(draws_are_uniform_and_independent_across_keys_and_counters, 8)
{
    enum { COUNT = 20000 };
    static double draws[COUNT];
    static double with_next_counter[COUNT];
    static double with_next_key[COUNT];
    uint64_t emitter = random_key_for_name((uint64_t)_i, "sparks");

    /* The fraction of a sum is uniform if the terms are independent, and a difference shows it if they are not. */
    for (uint64_t i = 0; i < COUNT; i++) {
        draws[i] = random_unit(random_bits(emitter, i), 3);
        with_next_counter[i] = maths_fraction(draws[i] - random_unit(random_bits(emitter, i), 4));
        with_next_key[i] = maths_fraction(draws[i] - random_unit(random_bits(emitter, i + 1), 3));
    }
    expect_uniform(draws, COUNT, "a draw");
    expect_uniform(with_next_counter, COUNT, "the step to the next attribute");
    expect_uniform(with_next_key, COUNT, "the step to the next particle");
}
