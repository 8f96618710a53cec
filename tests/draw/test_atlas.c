/* Where a sprite's levels lie in its texture. */
#include "draw/atlas.h"
#include "support.h"

static const struct {
    Extent sheet, grid;
    bool is_compact;
} SHEETS[] = {{{128, 128}, {1, 1}, false},
              {{4096, 2048}, {8, 4}, false},
              {{4096, 4096}, {1, 1}, true},
              {{4096, 4096}, {8, 8}, true},
              {{4095, 2999}, {3, 1}, true}};

static bool overlap(const float a[4], const float b[4])
{
    const float slack = 1e-6F;

    return a[0] + slack < b[0] + b[2] && b[0] + slack < a[0] + a[2] && a[1] + slack < b[1] + b[3] &&
           b[1] + slack < a[1] + a[3];
}

TEST_EACH(the_levels_fit_in_34_million_texels_and_none_lies_over_another, SHEETS)
{
    const Atlas atlas = atlas_lay_out(SHEETS[_i].sheet, SHEETS[_i].grid, true);
    const int levels = atlas.across.count * atlas.down.count;
    const int last_cell = SHEETS[_i].grid.width * SHEETS[_i].grid.height - 1;

    EXPECT(atlas.is_compact == SHEETS[_i].is_compact && (double)atlas.size.width * atlas.size.height <= 34e6);
    for (int i = 0; i < levels; i++) {
        float last[4];

        atlas_cell(&atlas, (AtlasCell){last_cell, i % atlas.across.count, i / atlas.across.count}, last);
        EXPECT(last[0] + last[2] <= 1.000001 && last[1] + last[3] <= 1.000001);
        for (int k = 0; k < levels; k++) {
            float first[4];

            atlas_cell(&atlas, (AtlasCell){0, k % atlas.across.count, k / atlas.across.count}, first);
            EXPECT(!overlap(first, last) || (last_cell == 0 && first[2] == last[2] && first[3] == last[3]));
        }
    }
}
