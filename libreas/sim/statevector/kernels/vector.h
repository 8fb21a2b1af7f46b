/* Vectors of 2^LANE_BITS numbers, in the extensions that gcc and clang share. */
#ifndef REAS_SIM_STATEVECTOR_KERNELS_VECTOR_H
#define REAS_SIM_STATEVECTOR_KERNELS_VECTOR_H

#include "sim/statevector/kernels/kernels.h"

#define LANES (1 << LANE_BITS)

/* QUICK_BUILD is for checks, where the time to compile counts for more than the time to run. */
#ifdef QUICK_BUILD
#define INLINE static inline
#define UNROLLED
#define UNROLLED_BY_FOUR
#elif defined(__clang__) /* given a number, it would unroll before it knows a loop's count */
#define INLINE static inline __attribute__((always_inline))
#pragma clang diagnostic ignored "-Wpass-failed"
#define UNROLLED _Pragma("clang loop unroll(full)")
#define UNROLLED_BY_FOUR
#else
#define INLINE static inline __attribute__((always_inline))
#define UNROLLED _Pragma("GCC unroll 16")
#define UNROLLED_BY_FOUR _Pragma("GCC unroll 4")
#endif

/* EACH_LANE(f) is f(0), f(1), …, which compilers turn into one shuffle where they can. */
#if LANE_BITS == 0
#define EACH_LANE(f) f(0)
#elif LANE_BITS == 1
#define EACH_LANE(f) f(0), f(1)
#elif LANE_BITS == 2
#define EACH_LANE(f) f(0), f(1), f(2), f(3)
#elif LANE_BITS == 3
#define EACH_LANE(f) f(0), f(1), f(2), f(3), f(4), f(5), f(6), f(7)
#else
#define EACH_LANE(f)                                                                               \
    f(0), f(1), f(2), f(3), f(4), f(5), f(6), f(7), f(8), f(9), f(10), f(11), f(12), f(13), f(14), \
        f(15)
#endif

typedef NUMBER number;
typedef __typeof__(_Generic((number)0, float : UINT32_C(0), double : UINT64_C(0))) lane_number;

#if LANE_BITS == 0
typedef number vector;
typedef double double_vector;
typedef unsigned lane_numbers;
#define LANE(v, lane) (v)
#else
typedef number vector __attribute__((vector_size(LANES * sizeof(number)), may_alias));
typedef double double_vector __attribute__((vector_size(sizeof(vector)), may_alias));
typedef lane_number lane_numbers __attribute__((vector_size(sizeof(vector))));
#define LANE(v, lane) (v)[lane]
#endif

typedef struct __attribute__((may_alias)) pack {
    vector re, im;
} pack;

/* Lanes of `a` and of `b`, which is numbered after it. Without its builtin, gcc would load them one
 * by one. */
INLINE vector picked(vector a, vector b, lane_numbers which) {
#if LANE_BITS == 0 || defined(__clang__)
#define PICKED(lane)                                                                               \
    (LANE(which, lane) < LANES ? LANE(a, LANE(which, lane) % LANES)                                \
                               : LANE(b, LANE(which, lane) % LANES))
    return (vector){EACH_LANE(PICKED)};
#else
    return __builtin_shuffle(a, b, which);
#endif
}

INLINE vector exchanged(vector v, unsigned flips) {
    (void)flips;
#define PARTNER(lane) LANE(v, (lane) ^ flips)
    return (vector){EACH_LANE(PARTNER)};
}

INLINE pack exchanged_pack(pack p, unsigned flips) {
    return (pack){exchanged(p.re, flips), exchanged(p.im, flips)};
}

/* An assignment of the whole struct may be split into narrower moves. */
INLINE void store_pack(pack *out, pack p) {
    out->re = p.re;
    out->im = p.im;
}

#endif
