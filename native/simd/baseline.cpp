// SSE2 on x86-64, NEON on arm64.
#include "simd/kernels.h"

#define WAVESCATTER_LEVEL baseline
#define WAVESCATTER_LEVEL_NAME "baseline"
#define WAVESCATTER_VECTOR_BYTES 16
#include "simd/level.h"
