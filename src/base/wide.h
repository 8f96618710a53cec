/* Marks a function to be compiled twice, the second time for AVX2, and picked when the program starts. The source is
 * the same, so the bits are too: `make determinism` compares builds with and without it. */
#pragma once

#if defined(__x86_64__) && defined(__OPTIMIZE__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__) &&            \
    __has_include(<gnu/libc-version.h>)
#define WIDE __attribute__((target_clones("avx2", "default"), flatten))
#else
#define WIDE
#endif
