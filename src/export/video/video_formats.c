#include "export/video/video_formats.h"

#include "base/path.h"

#include <string.h>

#define BT709_TAGS "-colorspace bt709 -color_primaries bt709 -color_trc bt709 -color_range tv"

enum { FASTEST_GIF = 50 }; /* frames a second; players slow down a delay under 2 hundredths */

/* Tags alone are not enough: without the filter, ffmpeg converts by BT.601 and green comes back dull. ProRes
 * takes its tags from the frames, which is what setparams marks. */
static char *bt709_filters(EncoderSettings settings)
{
    (void)settings;
    return string_copy("scale=out_color_matrix=bt709:out_range=tv:flags=bicubic+accurate_rnd+full_chroma_int+bitexact,"
                       "setparams=colorspace=bt709:color_primaries=bt709:color_trc=bt709:range=tv");
}

static char *mp4_arguments(EncoderSettings settings)
{
    return string_printf(BT709_TAGS " -c:v libx264 -pix_fmt yuv420p -crf %.0f -movflags +faststart -f mp4",
                         51 - 0.41 * settings.quality);
}

static char *webm_arguments(EncoderSettings settings)
{
    return string_printf(BT709_TAGS " -c:v libvpx-vp9 -pix_fmt yuva420p -b:v 0 -crf %.0f -cpu-used 3 -f webm",
                         63 - 0.6 * settings.quality);
}

static char *prores_arguments(EncoderSettings settings)
{
    return string_printf(BT709_TAGS " -c:v prores_ks -profile:v 4444 -pix_fmt yuva444p10le -qscale:v %d -f mov",
                         2 + (100 - settings.quality) / 5);
}

/* A palette for each frame: one for the whole clip would hold the whole clip in memory. */
static char *gif_filters(EncoderSettings settings)
{
    return string_printf("%ssplit[ember_a][ember_b];"
                         "[ember_a]palettegen=stats_mode=single:reserve_transparent=%d:max_colors=%.0f[ember_palette];"
                         "[ember_b][ember_palette]paletteuse=new=1",
                         settings.fps > FASTEST_GIF ? "fps=50," : "", settings.keeps_alpha,
                         maths_clamp(3.2 * settings.quality, 4, 256));
}

static char *gif_arguments(EncoderSettings settings)
{
    (void)settings;
    return string_copy("-gifflags -offsetting-transdiff -loop 0 -f gif");
}

static char *apng_arguments(EncoderSettings settings)
{
    (void)settings;
    return string_copy("-c:v apng -pix_fmt rgba -pred up -plays 0 -f apng");
}

static char *webp_arguments(EncoderSettings settings)
{
    bool lossless = settings.quality == BEST_VIDEO_QUALITY;

    return string_printf("-c:v libwebp_anim -pix_fmt bgra -lossless %d -quality %d -loop 0 -f webp", lossless,
                         lossless ? 50 : settings.quality);
}

static const VideoFormat FORMATS[] = {
    {".mp4", "H.264", bt709_filters, mp4_arguments, VIDEO_ALPHA_NONE, VIDEO_LOSSY, true, 0},
    {".webm", "VP9", bt709_filters, webm_arguments, VIDEO_ALPHA_FULL, VIDEO_LOSSY, false, 0},
    {".mov", "ProRes", bt709_filters, prores_arguments, VIDEO_ALPHA_FULL, VIDEO_LOSSY, false, 0},
    {".gif", "GIF", gif_filters, gif_arguments, VIDEO_ALPHA_ON_REQUEST, VIDEO_PALETTE, false, FASTEST_GIF},
    {".apng", "APNG", NULL, apng_arguments, VIDEO_ALPHA_FULL, VIDEO_LOSSLESS, false, 0},
    {".png", "APNG", NULL, apng_arguments, VIDEO_ALPHA_FULL, VIDEO_LOSSLESS, false, 0},
    {".webp", "WebP", NULL, webp_arguments, VIDEO_ALPHA_FULL, VIDEO_LOSSLESS_AT_BEST, false, 0},
};

const VideoFormat *video_format_of(const char *path)
{
    for (size_t i = 0; i < COUNT_OF(FORMATS); i++)
        if (path_has_extension(path, FORMATS[i].extension))
            return &FORMATS[i];
    return NULL;
}

bool video_keeps_alpha(const VideoFormat *format, const VideoOptions *options)
{
    return format->alpha == VIDEO_ALPHA_FULL ||
           (format->alpha == VIDEO_ALPHA_ON_REQUEST && options->asks_for_transparency);
}

/* The options' own, unless pixel art is to stay exact and the format can keep it so. */
static int video_quality(const VideoFormat *format, const VideoOptions *options)
{
    return options->wants_exact && format->fidelity == VIDEO_LOSSLESS_AT_BEST ? BEST_VIDEO_QUALITY : options->quality;
}

bool video_is_lossy(const VideoFormat *format, const VideoOptions *options)
{
    return format->fidelity == VIDEO_LOSSY ||
           (format->fidelity == VIDEO_LOSSLESS_AT_BEST && video_quality(format, options) < BEST_VIDEO_QUALITY);
}

/* Whether the word is the option, alone or with a specifier that takes in the video stream. */
static bool is_option(const char *word, const char *option)
{
    if (!string_starts_with(word, option))
        return false;

    const char *rest = word + strlen(option);
    return *rest == '\0' || (*rest == ':' && strchr("vV0", rest[1]) != NULL);
}

static bool is_filter_option(const char *word)
{
    return is_option(word, "-vf") || is_option(word, "-filter");
}

/* `next` is the word after it, or NULL. A whole graph may stand beside ours only if it makes sound. */
static bool replaces_our_filters(const char *word, const char *next)
{
    static const char *const sounds[] = {"amovie", "anullsrc", "aevalsrc", "anoisesrc", "sine"};
    bool is_graph = string_equal(word, "-filter_complex") || string_equal(word, "-lavfi");

    for (size_t i = 0; next != NULL && i < COUNT_OF(sounds); i++)
        is_graph = is_graph && !string_starts_with(next, sounds[i]);
    return is_graph || is_option(word, "-filter_script") || is_option(word, "-/vf") || is_option(word, "-/filter");
}

bool video_check_arguments(const StringList *arguments, Error *error)
{
    for (size_t i = 0; i < arguments->count; i++) {
        const char *word = arguments->items[i];
        const char *next = i + 1 < arguments->count ? arguments->items[i + 1] : NULL;

        if (is_filter_option(word) && next == NULL)
            return FAIL_INPUT(error, "--ffmpeg-arg %s needs its filters; give them in another --ffmpeg-arg", word);
        if (replaces_our_filters(word, next))
            return FAIL_INPUT(
                error,
                "--ffmpeg-arg %s would take the place of the filters that convert the colours; give yours with -vf",
                word);
    }
    return true;
}

/* A chain may name its own ends, which would cut it off from ours. */
static void append_user_filters(Text *chain, const char *filters)
{
    size_t start = string_starts_with(filters, "[in]") ? strlen("[in]") : 0;
    size_t end = strlen(filters);

    if (end >= start + strlen("[out]") && string_equal(filters + end - strlen("[out]"), "[out]"))
        end -= strlen("[out]");
    text_printf(chain, "%.*s,", (int)(end - start), filters + start);
}

/* Ours go last. The frames are marked first, so that a filter of the user's which needs YUV gets it by BT.709 too. */
static char *join_filters(const VideoFormat *format, EncoderSettings settings, const char *users)
{
    char *ours = format->filters(settings);
    Text chain = {0};

    if (users != NULL) {
        text_append(&chain, format->filters == bt709_filters ? "setparams=colorspace=bt709," : "");
        append_user_filters(&chain, users);
    }
    text_append(&chain, ours);
    free(ours);
    return text_release(&chain);
}

/* Frees the words. */
static void add_words(StringList *arguments, char *words)
{
    char *rest = NULL;

    for (const char *word = strtok_r(words, " ", &rest); word != NULL; word = strtok_r(NULL, " ", &rest))
        ARRAY_PUSH(arguments, string_copy(word));
    free(words);
}

/* x264's pixels depend on its number of threads, so that is pinned. "file:" keeps a name from being read as an option
 * or a protocol. -xerror makes a short last frame an error. */
StringList video_command(const VideoFormat *format, const VideoOptions *options, Extent size, Ratio fps,
                         const char *output)
{
    const EncoderSettings settings = {video_quality(format, options), (double)fps.numerator / fps.denominator,
                                      video_keeps_alpha(format, options)};
    const char *user_filters = NULL; /* the last given, as ffmpeg itself takes them */
    StringList words = {0};

    ARRAY_PUSH(&words, string_copy(options->ffmpeg));
    add_words(&words, string_printf("-hide_banner -loglevel error -xerror -y -f rawvideo -pixel_format rgba "
                                    "-video_size %dx%d -framerate %d/%d -i pipe:0 "
                                    "-fflags +bitexact -flags:v +bitexact -threads 4",
                                    size.width, size.height, fps.numerator, fps.denominator));
    add_words(&words, format->arguments(settings));
    for (size_t i = 0; i < options->arguments->count; i++) {
        if (format->filters != NULL && is_filter_option(options->arguments->items[i]))
            user_filters = options->arguments->items[++i];
        else
            ARRAY_PUSH(&words, string_copy(options->arguments->items[i]));
    }
    if (format->filters != NULL) {
        ARRAY_PUSH(&words, string_copy("-vf"));
        ARRAY_PUSH(&words, join_filters(format, settings, user_filters));
    }
    ARRAY_PUSH(&words, string_printf("file:%s", output));
    ARRAY_PUSH(&words, NULL);
    return words;
}
