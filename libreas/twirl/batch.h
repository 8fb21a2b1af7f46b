/* The ways to make a batch. */
#ifndef REAS_TWIRL_BATCH_H
#define REAS_TWIRL_BATCH_H

#include "reas/batch.h"
#include "twirl/twirl.h"

typedef struct reas_batch_shape {
    uint64_t num_groups, group_size;
    uint32_t num_clbits;
} reas_batch_shape;

/* Makes each group's twirl when it is needed, for batches whose twirls would not fit together. */
typedef struct reas_twirl_source {
    void *data;
    reas_status (*make)(const void *data, uint64_t group, reas_twirl **out);
    void (*release)(void *data);
} reas_twirl_source;

/* Takes over the source's data, even when it fails. */
reas_status reas_batch_of_source(reas_batch_shape shape, reas_twirl_source source,
                                 reas_batch **out);
/* Shares the twirls, of which there is one for each group. */
reas_status reas_batch_of_twirls(reas_batch_shape shape, const reas_twirl *const *twirls,
                                 reas_batch **out);

#endif
