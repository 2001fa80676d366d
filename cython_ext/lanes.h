// The type `real`: one double for each of the analyses that advance together.
//
// No operation mixes lanes, apart from `some`, so no lane's result depends on another.
#pragma once

#include <cmath>
#include <cstdint>

#if defined(__x86_64__) || defined(_M_X64)
#include <immintrin.h>
#define LANES_ON_X86
#endif

#if defined(__GNUC__)
#define LANES_INLINE static inline __attribute__((always_inline))
// A call with every call beneath it inlined.
#define LANES_FLATTENED(call) [&]() __attribute__((flatten, noinline)) { return call; }()
#else
#define LANES_INLINE static inline
#define LANES_FLATTENED(call) (call)
#endif

#if LANE_WIDTH == 1

namespace lanes {
constexpr int COUNT = 1;
typedef double real;
typedef bool mask;

LANES_INLINE real select(mask where, real yes, real no) { return where ? yes : no; }
LANES_INLINE bool some(mask where) { return where; }
LANES_INLINE real larger(real a, real b) { return a > b ? a : b; }
LANES_INLINE real smaller(real a, real b) { return a < b ? a : b; }
LANES_INLINE real absolute(real x) { return std::fabs(x); }
LANES_INLINE real sqrt(real x) { return std::sqrt(x); }
LANES_INLINE real inverse_sqrt(real x) { return 1.0 / std::sqrt(x); }
LANES_INLINE real exp(real x) { return std::exp(x); }
LANES_INLINE real log(real x) { return std::log(x); }
LANES_INLINE double get(real x, int) { return x; }
LANES_INLINE void put(real *x, int, double value) { *x = value; }
}  // namespace lanes

#else
#include "lanes_simd.h"
#endif

namespace lanes {

// The widest core that this processor can run.
static inline int widest_supported() {
#if defined(LANES_ON_X86) && defined(__GNUC__)
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq")) return 8;
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) return 4;
#endif
    return 2;
}

// A motion that dies away ends in denormal numbers, which x86 computes very slowly.
#ifdef LANES_ON_X86
static inline unsigned flush_denormals() {
    unsigned before = _mm_getcsr();
    _mm_setcsr(before | 0x8040);
    return before;
}
static inline void restore_denormals(unsigned before) { _mm_setcsr(before); }
#else
static inline unsigned flush_denormals() { return 0; }
static inline void restore_denormals(unsigned) {}
#endif

}  // namespace lanes
