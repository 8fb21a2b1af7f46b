/** @file
 *  Circuits to run on a device, whatever they are for. Plans, experiments and twirls all hand them
 *  out this way, so one function of yours can run any of them.
 *
 *  The circuits come in groups, each being the first instances of one twirl, so a group can be one
 *  template on a device. Circuit i is instance i % size of group i / size.
 */
#ifndef REAS_BATCH_H
#define REAS_BATCH_H

#include "twirl.h"

/** Circuits that are made as they are asked for. It never changes, and stays valid after what it
 *  came from is released. */
typedef struct reas_batch reas_batch;

/** Makes the batch of the first `instances` of `twirl`, as one group. */
REAS_API reas_status reas_twirl_batch(const reas_twirl *twirl, uint64_t instances,
                                      reas_batch **out);

/** Releases `batch`. */
REAS_API void reas_batch_free(reas_batch *batch);

/** The number of circuits. */
REAS_API uint64_t reas_batch_num_circuits(const reas_batch *batch);

/** The number of groups. */
REAS_API uint64_t reas_batch_num_groups(const reas_batch *batch);

/** The number of circuits in a group. */
REAS_API uint64_t reas_batch_group_size(const reas_batch *batch);

/** The number of classical bits, the same in every circuit. */
REAS_API uint32_t reas_batch_num_clbits(const reas_batch *batch);

/** Gives the twirl of `group`, for its template and parameters. */
REAS_API reas_status reas_batch_twirl(const reas_batch *batch, uint64_t group, reas_twirl **out);

/** Makes circuit `index`. Going through them in order is the fastest. Run it as it is: a compiler
 *  would undo the twirl. */
REAS_API reas_status reas_batch_circuit(const reas_batch *batch, uint64_t index,
                                        reas_circuit **out);

/** Writes circuit `index` as reas_twirl_qasm() does. `version` 0 is the lowest that can express it.
 */
REAS_API reas_status reas_batch_qasm(const reas_batch *batch, uint64_t index, uint32_t version,
                                     char *buffer, uint64_t capacity, uint64_t *length);

#endif
