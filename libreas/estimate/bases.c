#include "estimate/bases.h"

reas_status reas_bases_copy(const reas_bases *bases, reas_bases *copy) {
    REAS_TRY(reas_sum_copy(&bases->sum, &copy->sum));
    REAS_TRY(REAS_APPEND(copy->source_terms, bases->source_terms.items, bases->source_terms.count));
    return REAS_APPEND(copy->ends, bases->ends.items, bases->ends.count);
}

void reas_bases_release(reas_bases *bases) {
    reas_sum_release(&bases->sum);
    free(bases->source_terms.items);
    free(bases->ends.items);
}
