#include "import/staging.h"

void staging_write(Text *text, Staging staging, FrameShape shape, const char *title)
{
    /* At whole seconds, many shaders would repeat one picture. A screen is tested once any opening animation is over,
     * and for few frames, since those with feedback must be replayed. */
    static const struct {
        const char *sizes[3], *timing, *screen_timing;
    } stagings[] = {
        [STAGING_PRINTED] = {{"256, 256", "320, 180", "288, 216"},
                             "fps: 1.3\nframes: 5\ntest: {frames: [0, 1, 2, 3, 4]}",
                             "fps: 60\nframes: 2\nwarmup: 20"},
        [STAGING_PROBED] = {{"108, 84", "108, 84", "288, 216"},
                            "fps: 16.3\nframes: 54",
                            "fps: 60\nframes: 2\nwarmup: 20"},
        [STAGING_TUNED] = {{"96, 96", "96, 96", "288, 216"}, "fps: 16.3\nframes: 54", "fps: 60\nframes: 2\nwarmup: 20"},
        [STAGING_SHOWN] = {{"512, 512", "640, 360", "576, 432"}, "fps: 30\nframes: 120", "fps: 60\nframes: 120"},
    };

    text_printf(text,
                "# A test of a %s shader. Check each guess, then approve it with `emberbake test FILE --update`.\n",
                title);
    text_printf(text, "size: [%s]\n%s\nbackground: \"#303038\"\n", stagings[staging].sizes[shape],
                shape == FRAME_SCREEN ? stagings[staging].screen_timing : stagings[staging].timing);
    if (shape ==
        FRAME_SCREEN) /* as in an emulator. A bezel's pictures are large, and take a quarter of the memory so */
        text_append(text, "precision: 8bit\n");
}
