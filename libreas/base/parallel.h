/* Threads that start and end inside one call, so that a host may fork or unload at any other time.
 */
#ifndef REAS_BASE_PARALLEL_H
#define REAS_BASE_PARALLEL_H

#include <stdatomic.h>

#include "base/error.h"

typedef reas_status (*reas_task)(void *context, unsigned worker, uint64_t index);

/* Runs the task for each index below `count` on up to `threads` workers, the caller being worker 0.
 * Stops at the first failure, whose message it passes on. */
reas_status reas_parallel_for(unsigned threads, uint64_t count, reas_task task, void *context);

/* What a long job and its caller tell each other. Start from zeros and `total`. */
typedef struct reas_watch {
    uint64_t total;
    _Atomic uint64_t done;
    _Atomic uint64_t passes; /* if not 0, how often `done` counts each piece of the work */
    atomic_bool cancelled;
} reas_watch;

static inline reas_status reas_watch_check(reas_watch *watch) {
    if (atomic_load_explicit(&watch->cancelled, memory_order_relaxed))
        return REAS_FAIL(REAS_ERROR_CANCELLED, "cancelled by the progress callback");
    return REAS_OK;
}

/* Runs `job`. With a callback it does so on a new thread, which leaves this one free to report
 * whatever the job is in the middle of. */
reas_status reas_supervise(reas_watch *watch, reas_progress progress, void *user,
                           reas_status (*job)(void *context), void *context);

#endif
