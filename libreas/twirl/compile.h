/* From a circuit and its options to the program of a twirl. */
#ifndef REAS_TWIRL_COMPILE_H
#define REAS_TWIRL_COMPILE_H

#include "twirl/twirl.h"

/* Fills an empty twirl, which the caller frees either way. For a virtual twirl, `angles` may give
 * the value of each node; else it is NULL. */
reas_status reas_twirl_compile(reas_twirl *twirl, const reas_circuit *circuit,
                               const reas_twirl_options *options, uint64_t seed,
                               const double *angles);

/* As reas_twirl_new(), for a circuit in cycles whose instances also insert Paulis. */
reas_status reas_twirl_new_inserting(const reas_circuit *circuit, const reas_twirl_options *options,
                                     const reas_insertions *insertions, uint64_t seed,
                                     reas_twirl **out);

#endif
