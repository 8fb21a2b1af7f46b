#include "base/parallel.h"

#include <errno.h>
#include <pthread.h>
#include <stdio.h>
#include <time.h>

#include "base/memory.h"

enum { REPORT_NANOSECONDS = 100000000, SECOND = 1000000000 };

/* The first failure among some threads; each has a message of its own, which would be lost. */
typedef struct outcome {
    _Atomic reas_status status;
    char message[REAS_MESSAGE_SIZE];
} outcome;

static void record(outcome *first, reas_status status) {
    reas_status none = REAS_OK;
    if (status != REAS_OK && atomic_compare_exchange_strong(&first->status, &none, status))
        snprintf(first->message, sizeof first->message, "%s", reas_last_error());
}

static reas_status pass_on(outcome *first) {
    const reas_status status = first->status;
    return status == REAS_OK ? REAS_OK : REAS_FAIL(status, "%s", first->message);
}

static reas_status start(pthread_t *thread, void *(*run)(void *), void *argument) {
    if (pthread_create(thread, NULL, run, argument) != 0)
        return REAS_FAIL(REAS_ERROR_MEMORY, "the system refused to start a thread");
    return REAS_OK;
}

typedef struct team {
    reas_task task;
    void *context;
    uint64_t count;
    _Atomic uint64_t next;
    atomic_uint workers;
    outcome outcome;
} team;

static void work(team *t, unsigned worker) {
    while (t->outcome.status == REAS_OK) {
        const uint64_t index = t->next++;
        if (index >= t->count)
            return;
        record(&t->outcome, t->task(t->context, worker, index));
    }
}

static void *join_team(void *argument) {
    team *t = argument;
    work(t, ++t->workers);
    return NULL;
}

reas_status reas_parallel_for(unsigned threads, uint64_t count, reas_task task, void *context) {
    if (threads <= 1 || count <= 1) {
        for (uint64_t index = 0; index < count; index++)
            REAS_TRY(task(context, 0, index));
        return REAS_OK;
    }
    const size_t wanted = (size_t)REAS_MIN(threads, count) - 1;
    pthread_t *others;
    REAS_TRY(REAS_NEW(others, wanted));
    team t = {.task = task, .context = context, .count = count};
    size_t started = 0;
    for (reas_status status = REAS_OK; status == REAS_OK && started < wanted;) {
        status = start(&others[started], join_team, &t);
        started += status == REAS_OK;
        record(&t.outcome, status);
    }
    work(&t, 0);
    while (started--)
        pthread_join(others[started], NULL);
    free(others);
    return pass_on(&t.outcome);
}

typedef struct supervised {
    reas_status (*job)(void *context);
    void *context;
    pthread_mutex_t lock;
    pthread_cond_t ended;
    bool finished;
    outcome outcome;
} supervised;

static void *run_job(void *argument) {
    supervised *s = argument;
    record(&s->outcome, s->job(s->context));
    pthread_mutex_lock(&s->lock);
    s->finished = true;
    pthread_cond_signal(&s->ended);
    pthread_mutex_unlock(&s->lock);
    return NULL;
}

static bool ends_soon(supervised *s) {
    struct timespec deadline;
    clock_gettime(CLOCK_REALTIME, &deadline);
    deadline.tv_nsec += REPORT_NANOSECONDS;
    deadline.tv_sec += deadline.tv_nsec / SECOND;
    deadline.tv_nsec %= SECOND;
    pthread_mutex_lock(&s->lock);
    while (!s->finished && pthread_cond_timedwait(&s->ended, &s->lock, &deadline) != ETIMEDOUT)
        continue;
    const bool finished = s->finished;
    pthread_mutex_unlock(&s->lock);
    return finished;
}

static reas_status report(reas_watch *watch, reas_progress progress, void *user) {
    const uint64_t done = watch->done, passes = watch->passes;
    if (!watch->cancelled && progress(user, passes ? done / passes : done, watch->total) != 0)
        watch->cancelled = true;
    return reas_watch_check(watch);
}

reas_status reas_supervise(reas_watch *watch, reas_progress progress, void *user,
                           reas_status (*job)(void *context), void *context) {
    if (!progress)
        return job(context);
    REAS_TRY(report(watch, progress, user));
    supervised s = {.job = job,
                    .context = context,
                    .lock = PTHREAD_MUTEX_INITIALIZER,
                    .ended = PTHREAD_COND_INITIALIZER};
    pthread_t thread;
    REAS_TRY(start(&thread, run_job, &s));
    while (!ends_soon(&s))
        (void)report(watch, progress, user); /* the job hears of a cancel through the watch */
    pthread_join(thread, NULL);
    pthread_cond_destroy(&s.ended);
    pthread_mutex_destroy(&s.lock);
    REAS_TRY(pass_on(&s.outcome));
    return report(watch, progress, user);
}
