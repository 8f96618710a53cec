/* The polygon round what shows of a picture. */
#include "render/fast/cutout_sprite.h"
#include "support.h"

/* Texel (2, 1) of 8 x 4 shows from the middle of (1, 0) to that of (3, 2). The second cell is clear. */
TEST(a_texel_reaches_to_the_middles_of_its_neighbours)
{
    FloatImage sheet = float_image_make((Extent){16, 4});
    Outline outlines[2];
    float low = 0;
    float high = 0;

    float_image_row(&sheet, 1)[2][1] = 0.5F;
    outlines_trace(&sheet, (Extent){2, 1}, outlines);
    float_image_free(&sheet);

    EXPECT(!outlines[0].is_empty && outlines[0].rim == 0 && outlines[1].is_empty);
    EXPECT_NEAR(outlines[0].box.low[0], 1.5 / 8 - 0.5, 1e-6);
    EXPECT_NEAR(outlines[0].box.high[0], 3.5 / 8 - 0.5, 1e-6);
    EXPECT_NEAR(outlines[0].box.low[1], 0.5 - 2.5 / 4, 1e-6);
    EXPECT_NEAR(outlines[0].box.high[1], 0.5 - 0.5 / 4, 1e-6);
    outline_span(&outlines[0], (const float[]){2, -3}, &low, &high);
    EXPECT_NEAR(low, 2 * (1.5 / 8 - 0.5) - 3 * (0.5 - 0.5 / 4), 1e-5);
    EXPECT_NEAR(high, 2 * (3.5 / 8 - 0.5) - 3 * (0.5 - 2.5 / 4), 1e-5);
}

TEST(a_diagonal_is_thin_across_itself_and_has_a_rim)
{
    FloatImage sheet = float_image_make((Extent){20, 20});
    Outline outline;
    float low = 0;
    float high = 0;

    for (int i = 0; i < 20; i++)
        float_image_row(&sheet, i)[i][3] = i == 19 ? 0.25F : i == 0 ? 0.125F : 1;
    outlines_trace(&sheet, (Extent){1, 1}, &outline);
    float_image_free(&sheet);

    outline_span(&outline, (const float[]){1, 1}, &low, &high);
    EXPECT_NEAR(low, -0.1, 1e-5);
    EXPECT_NEAR(high, 0.1, 1e-5);
    EXPECT(outline.rim == 0.25F);
}
