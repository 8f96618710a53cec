#include "starter/name_rules.h"

#include "base/glsl.h"
#include "base/text.h"
#include "starter/names.h"

#include <stdlib.h>

/* The scales that one kind of number comes in. A length may be in pixels, or a share of the picture. */
#define SHARES "0.5|0.8|0.25|1|0.08"
#define AMOUNTS "1|0.3|0.1|0.02|3|10|0.005|30|100|0"
#define LENGTHS "3|0.012|1|8|0.04|0.3|0.004|24|0.1|80"
#define RADII "0.4|0.2|0.75|90|30|0.012|3|10|1.5"
#define COUNTS "8|32|4|100|0.03|16|2|600|0.2"
#define SPEEDS "1|0.1|5|40|0.01|200"
#define PLACES "0.5|0.5 * viewport.x|0|0.25|1"
#define SIDES "viewport.x|1 / viewport.x|3|0.012|1|32|0.5"
#define TIMES "time|0.15 + 0.6 * progress|30 * time|1000 * time"
#define PROGRESS "0.15 + 0.6 * progress|0.3 * progress|1|0.6 + 0.4 * progress|20 + 60 * progress|0"
#define COLORS "|[1, 1, 1, 1]|[0.2, 0.15, 0.3, 1]"
#define NOISE "{texture: testnoise, wrap: repeat}"
#define REPEATED "{texture: testcard, wrap: repeat}"
#define LIGHT_PLACES "[2, 2.5, 3]|[0.4, 0.4, 0.15]|[0.4 * viewport, 60]|[-2, -2.5, -3]|[30, 40, 50]"

static const Meaning UNIFORMS[] = {
    {"sampler2D", "lut$ lookup grading color+table colour+table", A_COLOR_TABLE, NULL},
    {"sampler2D", "norm bump", "{texture: testnormals, wrap: repeat}", NULL},
    {"sampler2D", "noise perlin displac distort dissolve dudv rand height flow cloud dither grain burn rough",
     NOISE "|teststatic", NULL},
    {"sampler2D", "map$+@displac map$+@distort", NOISE, NULL},
    {"sampler2D", "pal ramp gradient colormap", "testramp", NULL},
    {"sampler2D", "bloom glow emiss", "testdark|testcard2", NULL},
    {"sampler2D", "shadow ao$ occlusion", "testcard2|testdark|" NOISE, NULL},
    {"sampler2D", "mask stencil", "testcard2|testcard|testdark", NULL},
    {"sampler2D", "depth luma overlay light spec", "testcard2|testdark|" NOISE, NULL},
    {"sampler2D", "", THE_MAIN_TEXTURE "|" REPEATED "|testcard2|" NOISE "|testdark", NULL},

    {"mat4", "inv prev", "identity", NULL},
    {"mat4", "mvp vp wvp viewproj proj+view proj+trans combined", "view_projection", "identity"},
    {"mat4", "proj persp ortho p$", "projection", "identity"},
    {"mat4 mat3", "view mv$ v$ normal", "view", "identity"},
    {"mat4", "color colour hue", "[0, 1, 0, 0, 0, 0, 1, 0, 1, 0, 0, 0, 0, 0, 0, 1]", NULL},
    {"mat4", "model world tex uv rot m$ instance bone joint skin light shadow", "identity", NULL},
    {"mat4", "", "view_projection", "identity"},
    {"mat3", "color colour hue", "[0, 1, 0, 0, 0, 1, 1, 0, 0]", NULL},
    {"mat3", "kernel conv", "[0, -1, 0, -1, 5, -1, 0, -1, 0]", NULL},
    {"mat3", "", "identity", NULL},
    {"mat2", "", "[1, 0, 0, 1]", NULL},

    {"bool", "disable debug flip invert mirror knockout hide skip only no$", "false|true", NULL},
    {"bool", "", "true|false", NULL},
    {"float int", "disable debug flip invert knockout", "0|1", NULL},
    {"float int", "enable active use$ show is$ has$ do$ on$ apply", "1|0", NULL},
    {"float", "delta+t dt$", "delta_time", NULL},
    {"float", "start+time time+offset delay birth", "0|1", NULL},
    {"float", "duration lifetime life+time max+time total+time end+time", "4|1", NULL},
    {"float", "speed veloc rate$ time+mult time+scale time+factor", SPEEDS, NULL},
    {"float", "time sec$ secs seconds$ elapsed tick$ ticks clock phase =t millis", TIMES, NULL},
    {"float int uint", "frame$", "frame", NULL},
    {"float int", "lut$", "16|32|64|1", NULL},
    {"float", "seed rand", "0.37|12.9", NULL},
    {"float", "texel pixel+w$ pixel+h$ pixel+width pixel+height inv+width inv+height",
     "1 / viewport.x|" LENGTHS "|viewport.x", NULL},
    {"float int",
     "screen+width render+width tex+width res$+x$ resolution image+width view+width canvas+width window+width w$ "
     "=width "
     "screen+height render+height tex+height res$+y$ image+height view+height canvas+height window+height h$ =height "
     "sprite+width sprite+height rt$ screen+size tex+size screen+x$ screen+y$ =res",
     SIDES, NULL},
    {"float", "pixel+ratio dpi dpr", "1", NULL},
    {"float", "aspect =ratio screen+ratio", "viewport.x / viewport.y|0.5", NULL},
    {"float", "near$ znear", "0.1|3", NULL},
    {"float", "far$ zfar", "100|6", NULL},
    {"float", "gamma", "2.2|0.6", NULL},
    {"float", "shin spec+pow spec+exp gloss", "24", NULL},
    {"float", "alpha+threshold alpha+cut alpha+test alpha+ref", "0.1", NULL},
    {"float", "alpha opacity", "1|0.5|0.2", NULL},
    {"float", "threshold cutoff toleran", SHARES "|0.01|2", NULL},
    {"float", "smooth soft feather epsilon bias", "0.05|0.3|0.005|2|10", NULL},
    {"float", "noise+intens noise+strength noise+amount grain =noise flicker", "0.2|" AMOUNTS, NULL},
    {"float", "aberra chroma split", "0.01|" LENGTHS, NULL},
    {"float", "freq wavelength waves$", "8|24|3|60|1|0.1", NULL},
    {"float", "amplitude amp$ ampl wave+height elevation displace", "0.05|0.015|0.2|4|1|12|0.004", NULL},
    {"float", "progress percent completion transition ratio$ cutoff", PROGRESS, NULL},
    {"float", "pixel+size block+size cell+size tile+size grid+size dot+size", COUNTS, NULL},
    {"float", "thick outline border width blur sigma stroke spread", LENGTHS, NULL},
    {"float", "radius+@outline radius+@blur radius+@stroke offset+@outline offset+@blur distance+@glow", LENGTHS, NULL},
    {"float", "radius rad$ range dist$ distance", RADII, NULL},
    {"float", "rot$ rotat angle theta radian", "0.5|0|30|2", NULL},
    {"float", "hue", "0.3|2|100", NULL},
    {"float", "center centre pos mouse =x =y origin", PLACES, NULL},
    {"float", "offset shift scroll", "0.02|0|3|0.3|20", NULL},
    {"float", "pixel block cell tile grid dot$", COUNTS, NULL},
    {"float",
     "rows cols column count num steps level sample segment band colors colours lines iter octave repet repeat",
     "8|4|32|100|2|400", NULL},
    {"float", "noise+scale cloud+scale wave+scale", "8|" AMOUNTS, NULL},
    {"float", "contrast satur", "1.3|0.4|3", NULL},
    {"float", "zoom", "0.8|0.3|2|8", NULL},
    {"float", "mix blend lerp factor weight", SHARES "|3|20", NULL},
    {"float", "scale mult exposure bright power gain", AMOUNTS, NULL},
    {"float", "dissolve fade burn anim reveal", PROGRESS, NULL},
    {"float", "distort warp curv edge", "0.05|" AMOUNTS, NULL},
    {"float", "size step height length", LENGTHS "|viewport.x", NULL},
    {"float", "min inner start low", "0.2|0|0.5|2|30", NULL},
    {"float", "max outer end$ high", "0.8|1|0.4|8|100", NULL},
    {"float", "intensity", "0.7|" AMOUNTS, NULL},
    {"float", "", "0.5|" AMOUNTS, NULL},
    {"int uint", "iter step", "32|4|100", NULL},
    {"int uint", "rows cols column count num level sample octave radius size pass", "4|1|12|32", NULL},
    {"int uint", "", "1|0|2|3|12", NULL},

    {"vec2", "texel inv rcp", "1 / viewport", NULL},
    {"vec2", "step pixel+size", "1 / viewport|[6, 6]|6 / viewport|viewport", NULL},
    {"vec2", "mouse+norm", "[0.6, 0.6]", NULL},
    {"vec2", "mouse cursor touch", "0.6 * viewport|[0.6, 0.6]|[0.2, 0.2]", NULL},
    {"vec2", "light sun", "[0.35, 0.3]|0.35 * viewport|[0.1, 0.15]", NULL},
    {"vec2", "center centre pos origin point focus", "[0.5, 0.5]|0.5 * viewport|[0, 0]|[0.25, 0.25]", NULL},
    {"vec2", "cell tile grid block pixel", "[8, 8]|1 / viewport|[32, 32]|8 / viewport|viewport", NULL},
    {"vec2 ivec2 uvec2", "res size dim screen viewport canvas window image", "viewport|[8, 8]|1 / viewport|[1, 1]",
     NULL},
    {"vec2", "=red red+offset", "[-3, 0]|[-0.012, 0]", NULL},
    {"vec2", "=blue blue+offset", "[3, 0]|[0.012, 0]", NULL},
    {"vec2", "=green green+offset", "[0, 0]", NULL},
    {"vec2", "offset shift scroll", "[0.02, 0.01]|[0, 0]|[4, 3]|[0.3, 0.2]|0.5 * viewport|-0.5 * viewport|[-0.5, -0.5]",
     NULL},
    {"vec2", "dir", "[1, 0]|[0.006, 0]|[4, 0]", NULL},
    {"vec2", "scale repeat tiling", "[1, 1]|[20, 20]|[4, 4]|[0.05, 0.05]", NULL},
    {"vec2", "uv$", "[0, 0]|[1, 1]|[0.5, 0.5]", NULL},
    {"vec2", "=c", "[-0.75, 0.15]|[0.5, 0.5]", NULL},
    {"vec3 vec4", "ambient", "[0.3, 0.3, 0.35, 1]|[1, 1, 1, 1]", NULL},
    {"vec3 vec4", "light+col sun+col specular light+diffuse", "[1, 0.95, 0.85, 1]|[4, 3.8, 3.4, 1]", NULL},
    {"vec3 vec4", "shadow+col emissi =background", "[0.05, 0.03, 0.12, 1]|" A_COLOR, NULL},
    {"vec3 vec4", "orig+col old source+col src+col from+col key search find match in$+col", A_CARD_COLOR "|" A_COLOR,
     NULL},
    {"vec3 vec4", "color colour col$ tint diffuse rgb palette albedo", A_COLOR COLORS, NULL},
    {"vec3", "res screen viewport", "[viewport, 1]", NULL},
    {"vec3", "quad+1 right$", "camera_right", NULL},
    {"vec3", "quad+2 up$", "camera_up", NULL},
    {"vec3", "cam+dir view+dir forward", "[0, 0, -1]|[0, 0, 1]", NULL},
    {"vec3", "cam+target look", "[0, 0, 0]", NULL},
    {"vec3", "cam eye view+pos", "camera_position|[2, 2, 4]", "[2, 2, 4]|[0, 0, 3]"},
    {"vec3", "grav", "[0, -1, 0]", NULL},
    {"vec3", "falloff atten", "[0.4, 1, 3]|[1, 0, 0]", NULL},
    {"vec3 vec4", "dir", "[0.48, 0.6, 0.64, 0]|[-0.48, -0.6, -0.64, 0]", NULL},
    {"vec3", "light+target", "[0, 0, 0]", NULL},
    {"vec3", "light sun", LIGHT_PLACES, NULL},
    {"vec3", "pos offset center origin", "[0, 0, 0]|[0.5, 0.5, 0.2]|[0.5 * viewport, 60]|[2, 2, 4]", NULL},
    {"vec4", "cam eye", "[camera_position, 1]", NULL},
    {"vec4", "light sun", "[2, 2.5, 3, 1]|[0.5 * viewport, 60, 1]|[1, 1, 1, 1]|[0.5, 0.5, 0.3, 1]", NULL},
    {"vec4", "res tex+size screen dimension", "[viewport, 1 / viewport]|[0, 0, viewport]", NULL},
    {"vec4", "viewport texture", "[0, 0, viewport]|[0, 0, 1, 1]", NULL},
    {"vec4", "uv rect bound region frame clamp quad", "[0, 0, 1, 1]|[0, 0, viewport]|[1, 1, 0, 0]|[0.2, 0.2, 0.7, 0.7]",
     NULL},
    {"vec4", "mouse", "[0.6 * viewport, 0, 0]", NULL},
    {0},
};

static const Meaning ATTRIBUTES[] = {
    {"mat4", "", "[1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1]", NULL},
    {"mat3", "", "[1, 0, 0, 0, 1, 0, 0, 0, 1]", NULL},
    {"mat2", "", "[1, 0, 0, 1]", NULL},
    {"vec2 vec3 vec4", "uv tex st$ tc$", "uv", NULL},
    {"vec3 vec4", "color colour col$ tint", "color", NULL},
    {"vec3 vec4", "bitangent binormal", "[0, 1, 0]", NULL},
    {"vec3 vec4", "tangent", "tangent", "[1, 0, 0]"},
    {"vec3 vec4", "norm", "normal", NULL},
    {"vec4", "weight", "[1, 0, 0, 0]", NULL},
    {"vec4 ivec4 uvec4", "bone joint skin", "[0, 0, 0, 0]", NULL},
    {"vec2 vec3 vec4", "vel speed dir", "velocity", "[0, 0, 0]"},
    {"vec2 vec3 vec4", "offset translat instance", "[0, 0, 0]", NULL},
    {"vec2 vec3 vec4", "pos vert point xy p$", "corner_position", NULL},
    {"vec2", "", "uv", NULL},
    {"vec3", "", "random.xyz", "color"},
    {"vec4", "", "random", "color"},
    {"float", "alpha opacity", "color.a", NULL},
    {"float", "size scale radius", "size|1|20 * size|100 * size", "1"},
    {"float", "life", "1 - life_fraction", "1"},
    {"float", "age time", "age", "time"},
    {"float", "rot angle", "rotation", "0"},
    {"float int uint", "index id$", "id", "0"},
    {"float", "", "random.x|1|0", "0.5"},
    {"int uint", "", "1", NULL},
    {0},
};

const Meaning *name_rules_find(bool is_attribute, const char *type, const char *words, const char *context)
{
    char *start = name_without_last_word(words);
    const Meaning *first = NULL;
    const Meaning *by_last_word = NULL;

    for (const Meaning *meaning = is_attribute ? ATTRIBUTES : UNIFORMS; meaning->types != NULL && by_last_word == NULL;
         meaning++) {
        if (glsl_mentions(meaning->types, type) && name_fits(words, meaning->pattern, context)) {
            first = first != NULL ? first : meaning;
            by_last_word = string_equal(type, "float") && name_fits(start, meaning->pattern, context) ? NULL : meaning;
        }
    }
    free(start);
    return by_last_word != NULL ? by_last_word : first;
}
