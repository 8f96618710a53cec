/* Marks a function to be compiled twice, the second time for AVX2, and picked when the program starts. The source is
 * the same, so the bits are too: `make determinism` compares builds with and without it. WIDEST adds a third for
 * AVX-512, for the few long loops that gain by it. */
#pragma once

#if defined(__x86_64__) && defined(__OPTIMIZE__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__) &&            \
    __has_include(<gnu/libc-version.h>)
#define WIDE __attribute__((target_clones("avx2", "default"), flatten))
#define WIDEST __attribute__((target_clones("avx512f", "avx2", "default"), flatten))
#else
#define WIDE
#define WIDEST
#endif
