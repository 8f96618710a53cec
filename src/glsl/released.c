#include "glsl/released.h"

#include "base/hash.h"
#include "base/memory.h"

/* Add a release's files here before changing them. `make promises` fails if any is missing. */
static const struct {
    uint64_t tokens, bytes; /* glsl_hash and hash_string */
} RELEASED[] = {
    /* Version 1.0.0 */
    {0x72f656140bdd4561, 0x5af622277b9f5386}, /* bloom.frag */
    {0xa9a89ef018322177, 0x3b975378c3353b6a}, /* gather.frag */
    {0x26ee90f93a2ba517, 0x25295848e0fa4752}, /* particle.frag */
    {0xaa58f371c7dc064e, 0x618a39ee746515fc}, /* particle.vert */
    {0x1fae763845cdb7cc, 0xa390fa330bbd02fb}, /* resolve.frag */
    {0x514af193aadb700b, 0x1b21276e3c3d0432}, /* screen.vert */
    {0x72ecca0df340b007, 0x4d8210ad1f2876bd}, /* solid.frag */
    {0xb8fb4744886b173f, 0x7f592e880c09fddc}, /* solid.vert */
    {0x9f8ec5dba0c1e444, 0xb1aff253e33e5aaf}, /* tone_map.frag */
};

bool released_shader_has_tokens(uint64_t hash)
{
    for (size_t i = 0; i < COUNT_OF(RELEASED); i++)
        if (RELEASED[i].tokens == hash)
            return true;
    return false;
}

bool released_shader_is(const char *text)
{
    uint64_t hash = hash_string(0, text);

    for (size_t i = 0; i < COUNT_OF(RELEASED); i++)
        if (RELEASED[i].bytes == hash)
            return true;
    return false;
}
