/* Vectors of 2^LANE_BITS doubles, in the extensions that gcc and clang share. */
#ifndef REAS_SIM_STATEVECTOR_KERNELS_VECTOR_H
#define REAS_SIM_STATEVECTOR_KERNELS_VECTOR_H

#include "sim/statevector/kernels/kernels.h"

#define LANES (1 << LANE_BITS)
#define INLINE static inline __attribute__((always_inline))
#ifndef UNROLLED
#define UNROLLED _Pragma("GCC unroll 8")
#endif

/* EACH_LANE(f) is f(0), f(1), …, which compilers turn into one shuffle where they can. */
#if LANE_BITS == 0
#define EACH_LANE(f) f(0)
#elif LANE_BITS == 1
#define EACH_LANE(f) f(0), f(1)
#elif LANE_BITS == 2
#define EACH_LANE(f) f(0), f(1), f(2), f(3)
#else
#define EACH_LANE(f) f(0), f(1), f(2), f(3), f(4), f(5), f(6), f(7)
#endif

#if LANE_BITS == 0
typedef double vector;
#define LANE(v, lane) (v)
#else
typedef double vector __attribute__((vector_size(LANES * sizeof(double)), may_alias));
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

#endif
