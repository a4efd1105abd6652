#include "simd/kernels.h"

#ifdef __x86_64__
#ifdef __clang__
#pragma clang attribute push(__attribute__((target("avx2,fma"))), apply_to = function)
#else
#pragma GCC target("avx2,fma")
#endif

#define WAVESCATTER_LEVEL avx2
#define WAVESCATTER_LEVEL_NAME "avx2"
#define WAVESCATTER_VECTOR_BYTES 32
#include "simd/level.h"

#ifdef __clang__
#pragma clang attribute pop
#endif
#endif
