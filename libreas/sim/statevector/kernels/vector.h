/* Vectors of 2^LANE_BITS numbers, in the extensions that gcc and clang share. */
#ifndef REAS_SIM_STATEVECTOR_KERNELS_VECTOR_H
#define REAS_SIM_STATEVECTOR_KERNELS_VECTOR_H

#include "sim/statevector/kernels/kernels.h"

#define LANES (1 << LANE_BITS)
#define INLINE static inline __attribute__((always_inline))
#ifndef UNROLLED
#define UNROLLED _Pragma("GCC unroll 16")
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

#if LANE_BITS == 0
typedef number vector;
typedef double double_vector;
#define LANE(v, lane) (v)
#else
typedef number vector __attribute__((vector_size(LANES * sizeof(number)), may_alias));
typedef double double_vector __attribute__((vector_size(sizeof(vector)), may_alias));
#define LANE(v, lane) (v)[lane]
#endif

typedef struct __attribute__((may_alias)) pack {
    vector re, im;
} pack;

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
