/* Four floats that are worked on at once. Each lane is plain IEEE arithmetic, so the bits are the same everywhere. */
#pragma once

#include <stdint.h>
#include <string.h>

typedef float Quad __attribute__((vector_size(16)));
typedef int32_t WholeQuad __attribute__((vector_size(16)));

static inline Quad quad_all(float value)
{
    return (Quad){value, value, value, value};
}

/* From any address. */
static inline Quad quad_load(const float *values)
{
    Quad quad;

    memcpy(&quad, values, sizeof quad);
    return quad;
}

/* In each lane, a < b ? a : b and a > b ? a : b. Compilers do not find x86's instructions for these by themselves. */
#ifdef __SSE2__
#define quad_min __builtin_ia32_minps
#define quad_max __builtin_ia32_maxps
#else
static inline Quad quad_choose(WholeQuad takes_first, Quad a, Quad b)
{
    return (Quad)((takes_first & (WholeQuad)a) | (~takes_first & (WholeQuad)b));
}

static inline Quad quad_min(Quad a, Quad b)
{
    return quad_choose(a < b, a, b);
}

static inline Quad quad_max(Quad a, Quad b)
{
    return quad_choose(a > b, a, b);
}
#endif
