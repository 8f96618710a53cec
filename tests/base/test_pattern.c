#include "base/pattern.h"
#include "support.h"

static const struct {
    const char *pattern, *path;
    bool matches;
} CASES[] = {
    {"*.glsl", "a.glsl", true},
    {"*.glsl", "lib/a.glsl", false},
    {"**/*.glsl", "a.glsl", true},
    {"**/*.glsl", "lib/deep/a.glsl", true},
    {"fx/**/old/*", "fx/a/b/old/c.frag", true},
    {"fx/**", "fx/a/b.frag", true},
    {"fx", "fx/a/b.frag", true},
    {"fx", "fx2/b.frag", false},
    {"./fx/", "fx/b.frag", true},
    {"../fx/?.frag", "../fx/b.frag", true},
    {"*.{vert,frag}", "a.frag", true},
    {"*.{vert,frag}", "a.glsl", false},
    {"{a,b/{c,d}}/*", "b/d/e", true},
    {"[a-c].glsl", "d.glsl", false},
    {"\\{a,b}", "a", false},
    {"a{b", "a{b", true},
};

TEST_EACH(a_pattern_matches_as_a_shell_would, CASES)
{
    EXPECT(pattern_matches(CASES[_i].pattern, CASES[_i].path) == CASES[_i].matches);
}

TEST(an_escaped_path_matches_only_itself)
{
    char *pattern = pattern_escape("fx [1]/{a,b}*.glsl");

    EXPECT(pattern_matches(pattern, "fx [1]/{a,b}*.glsl"));
    EXPECT(!pattern_matches(pattern, "fx 1/a.glsl"));
    free(pattern);
}
