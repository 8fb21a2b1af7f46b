/* Each layer takes two trips through memory. The terms are dealt into buckets by the hash of their
 * class. Then each bucket, which fits the cache, goes through the layer and the relabelling gates
 * after it. */
#include "sim/pauli/propagate.h"

#include <math.h>

#include "sim/pauli/mixer.h"
#include "sim/pauli/relabel.h"

enum { BUCKET_TERMS = 2048, MAX_BUCKET_BITS = 11, SHARES_PER_THREAD = 4, CACHE_LINE = 64 };

/* Within a layer, terms are kept down to this share of the cutoff: several may yet add up. */
#define WITHIN_LAYER 0.25

typedef struct worker {
    reas_mixer mixer;
    reas_pooled_array terms; /* what has come out of its buckets */
    reas_wide *planes;
    char apart[CACHE_LINE]; /* from what the next worker writes */
} worker;

/* What has become of a bucket. */
typedef struct span {
    unsigned worker;
    size_t first, count;
    double dropped, value;
} span;

typedef struct propagation {
    const reas_propagation_setup *setup;
    reas_propagation_outcome *outcome;
    reas_pauli_layer layer;
    worker *workers;
    REAS_VECTOR(span) spans;

    reas_pooled_array dealt; /* the terms, bucket by bucket */
    unsigned bucket_bits;
    size_t num_shares;          /* of the spans, which are dealt side by side */
    REAS_VECTOR(size_t) places; /* by share and bucket: a count of terms, then the next to write */
    atomic_bool keys_overflow;

    reas_table_gates relabelling; /* that follow the layer */
    bool is_last;
} propagation;

static size_t num_buckets(const propagation *p) {
    return (size_t)1 << p->bucket_bits;
}

static size_t bucket_of(const propagation *p, const reas_term *term) {
    return term->class_hash >> (64 - MAX_BUCKET_BITS) >> (MAX_BUCKET_BITS - p->bucket_bits);
}

static reas_terms terms_of(const propagation *p, size_t index) {
    const span *s = &p->spans.items[index];
    return reas_terms_in(&p->workers[s->worker].terms, s->first, s->count);
}

static size_t first_span(const propagation *p, size_t share) {
    return share * p->spans.count / p->num_shares;
}

static reas_status count_share(void *context, unsigned number, uint64_t share) {
    (void)number;
    propagation *p = context;
    size_t *counts = memset(p->places.items + share * num_buckets(p), 0,
                            num_buckets(p) * sizeof *p->places.items);
    for (size_t i = first_span(p, share); i < first_span(p, share + 1) && !p->keys_overflow; i++) {
        REAS_TRY(reas_watch_check(p->setup->watch));
        const reas_terms terms = terms_of(p, i);
        if (!reas_layer_classify(&p->layer, terms)) {
            p->keys_overflow = true;
            break;
        }
        for (size_t k = 0; k < terms.count; k++)
            counts[bucket_of(p, reas_term_at(terms, k))]++;
    }
    return REAS_OK;
}

static reas_status deal_share(void *context, unsigned number, uint64_t share) {
    (void)number;
    const propagation *p = context;
    size_t *places = p->places.items + share * num_buckets(p);
    const reas_terms dealt = reas_terms_in(&p->dealt, 0, p->dealt.count);
    for (size_t i = first_span(p, share); i < first_span(p, share + 1); i++) {
        REAS_TRY(reas_watch_check(p->setup->watch));
        const reas_terms terms = terms_of(p, i);
        for (size_t k = 0; k < terms.count; k++) {
            const reas_term *term = reas_term_at(terms, k);
            reas_term_copy(reas_term_at(dealt, places[bucket_of(p, term)]++), term,
                           terms.num_words);
        }
    }
    return REAS_OK;
}

/* Makes the layer of the first `*count` gates, or of fewer if a key cannot hold a digit for each.
 */
static reas_status classify(propagation *p, reas_table_gate *gates, size_t *count) {
    for (;; *count = (*count + 1) / 2) {
        reas_layer_set(&p->layer, (reas_table_gates){gates, *count});
        p->keys_overflow = false;
        REAS_TRY(reas_parallel_for(p->setup->threads, p->num_shares, count_share, p));
        if (!p->keys_overflow)
            return REAS_OK;
    }
}

/* Terms keep their order within a bucket, however they are shared out. */
static reas_status deal(propagation *p, reas_table_gate *gates, size_t *count) {
    p->bucket_bits = 0;
    while (p->bucket_bits < MAX_BUCKET_BITS && p->dealt.count >> p->bucket_bits > BUCKET_TERMS)
        p->bucket_bits++;
    p->num_shares =
        p->bucket_bits < 2 ? 1 : REAS_MIN(p->spans.count, SHARES_PER_THREAD * p->setup->threads);
    REAS_TRY(REAS_RESERVE(p->places, p->num_shares * num_buckets(p)));
    REAS_TRY(classify(p, gates, count));
    for (size_t bucket = 0, start = 0; bucket < num_buckets(p); bucket++)
        for (size_t share = 0; share < p->num_shares; share++) {
            size_t *place = &p->places.items[share * num_buckets(p) + bucket];
            start += *place;
            *place = start - *place;
        }
    REAS_TRY(reas_pooled_reserve(&p->dealt, p->dealt.count));
    return reas_parallel_for(p->setup->threads, p->num_shares, deal_share, p);
}

static unsigned weight_of(const reas_pauli_schedule *schedule, const uint64_t *string) {
    unsigned weight = 0;
    for (size_t word = 0; word < schedule->num_words; word++)
        weight += __builtin_popcountll(reas_lettered_sites(string[word]) & schedule->qubits[word]);
    return weight;
}

/* Removes terms that have vanished or grown too heavy. */
static void sift(const reas_propagation_setup *setup, reas_terms terms, span *s) {
    s->count = 0;
    for (size_t i = 0; i < terms.count; i++) {
        const reas_term *term = reas_term_at(terms, i);
        if (term->coefficient == 0 ||
            (setup->max_weight && weight_of(setup->schedule, term->string) > setup->max_weight))
            s->dropped += term->coefficient * term->coefficient;
        else if (s->count++ != i)
            reas_term_copy(reas_term_at(terms, s->count - 1), term, terms.num_words);
    }
}

/* Most strings do, and this tells it without a look at each letter. */
static bool vanishes(const reas_pauli_schedule *schedule, const uint64_t *string) {
    uint64_t zeros = 0;
    for (size_t word = 0; word < schedule->num_words; word++) {
        const uint64_t x = string[word], z = string[word] >> 1, *sites = schedule->vanishing[word];
        zeros |= (x & ~z & sites[REAS_X]) | (x & z & sites[REAS_Y]) | (~x & z & sites[REAS_Z]);
    }
    return zeros != 0;
}

static double value_of(const reas_pauli_schedule *schedule, const reas_term *term) {
    if (vanishes(schedule, term->string))
        return 0;
    double value = term->coefficient;
    for (size_t word = 0; word < schedule->num_words; word++)
        for (uint64_t left = reas_lettered_sites(term->string[word]); left; left &= left - 1) {
            const uint32_t site = reas_first_site(word, left);
            value *= schedule->initial[site].values[reas_string_letter(term->string, site)];
        }
    return value;
}

/* Takes the worker's newest terms to the end of the stage. Those of the last are not kept. */
static void finish_span(const propagation *p, span *s) {
    worker *w = &p->workers[s->worker];
    const reas_terms terms = reas_terms_in(&w->terms, s->first, w->terms.count - s->first);
    reas_relabel(p->relabelling, terms, w->planes);
    sift(p->setup, terms, s);
    for (size_t i = 0; p->is_last && i < s->count; i++)
        s->value += value_of(p->setup->schedule, reas_term_at(terms, i));
    w->terms.count = s->first + (p->is_last ? 0 : s->count);
}

static reas_status mix_bucket(void *context, unsigned number, uint64_t bucket) {
    const propagation *p = context;
    worker *w = &p->workers[number];
    const size_t *ends = p->places.items + (p->num_shares - 1) * num_buckets(p);
    const size_t first = bucket ? ends[bucket - 1] : 0;
    span s = {.worker = number, .first = w->terms.count};
    w->mixer.keyed.dropped = 0;
    REAS_TRY(reas_watch_check(p->setup->watch));
    REAS_TRY(reas_mixer_run(&w->mixer, reas_terms_in(&p->dealt, first, ends[bucket] - first),
                            p->is_last ? 0 : p->setup->cutoff, &w->terms));
    s.dropped = w->mixer.keyed.dropped;
    finish_span(p, &s);
    p->spans.items[bucket] = s;
    return REAS_OK;
}

static void add_up_spans(propagation *p) {
    double dropped = 0;
    p->dealt.count = 0;
    for (size_t i = 0; i < p->spans.count; i++) {
        dropped += p->spans.items[i].dropped;
        p->outcome->value += p->spans.items[i].value;
        p->dealt.count += p->spans.items[i].count;
    }
    p->outcome->dropped_weight += dropped;
    p->outcome->dropped_norm += sqrt(dropped);
    p->outcome->most_terms = REAS_MAX(p->outcome->most_terms, p->dealt.count);
    p->outcome->work += p->dealt.count;
}

static reas_status run_stage(propagation *p, const reas_pauli_stage *stage, bool is_last) {
    size_t count = stage->branching.count;
    for (size_t done = 0; done < stage->branching.count && p->dealt.count; done += count) {
        if (p->setup->work_limit && p->outcome->work > p->setup->work_limit)
            return REAS_FAIL(REAS_ERROR_LIMIT, "`pauli` has too many terms to carry");
        count = REAS_MIN(count, stage->branching.count - done);
        REAS_TRY(deal(p, stage->branching.items + done, &count));
        const bool ends_stage = done + count == stage->branching.count;
        p->relabelling = ends_stage ? stage->relabelling : (reas_table_gates){0};
        p->is_last = ends_stage && is_last;
        for (unsigned i = 0; i < p->setup->threads; i++)
            p->workers[i].terms.count = 0;
        p->spans.count = 0;
        REAS_TRY(REAS_RESERVE(p->spans, num_buckets(p)));
        p->spans.count = num_buckets(p);
        REAS_TRY(reas_parallel_for(p->setup->threads, num_buckets(p), mix_bucket, p));
        add_up_spans(p);
    }
    return REAS_OK;
}

static reas_status start_workers(propagation *p) {
    const reas_propagation_setup *setup = p->setup;
    const size_t num_words = setup->schedule->num_words;
    p->dealt = (reas_pooled_array){.pool = setup->pool, .item_size = reas_term_size(num_words)};
    REAS_TRY(reas_layer_start(&p->layer, num_words));
    REAS_TRY(REAS_NEW(p->workers, setup->threads));
    for (worker *w = p->workers; w < p->workers + setup->threads; w++) {
        w->terms = p->dealt;
        REAS_TRY(REAS_NEW(w->planes, 64 * num_words));
        REAS_TRY(reas_mixer_start(&w->mixer, &p->layer, setup->pool, WITHIN_LAYER * setup->cutoff,
                                  setup->watch));
    }
    return REAS_OK;
}

static reas_status run(propagation *p, reas_terms observable) {
    const reas_pauli_schedule *schedule = p->setup->schedule;
    REAS_TRY(start_workers(p));
    reas_pooled_array *terms = &p->workers[0].terms;
    REAS_TRY(reas_pooled_grow(terms, observable.count));
    terms->count = observable.count;
    memcpy(terms->items, observable.first, terms->count * terms->item_size);
    REAS_TRY(REAS_PUSH(p->spans, (span){0}));
    p->relabelling = schedule->stages[0].relabelling;
    p->is_last = schedule->num_stages == 1;
    finish_span(p, &p->spans.items[0]);
    add_up_spans(p);
    for (size_t i = 1; i < schedule->num_stages; i++)
        REAS_TRY(run_stage(p, &schedule->stages[i], i + 1 == schedule->num_stages));
    return REAS_OK;
}

reas_status reas_propagate(const reas_propagation_setup *setup, reas_terms observable,
                           reas_propagation_outcome *outcome) {
    *outcome = (reas_propagation_outcome){.cutoff = setup->cutoff};
    if (observable.count == 0)
        return REAS_OK;
    propagation p = {.setup = setup, .outcome = outcome};
    const reas_status status = run(&p, observable);
    for (unsigned i = 0; p.workers && i < setup->threads; i++) {
        reas_mixer_release(&p.workers[i].mixer);
        reas_pooled_release(&p.workers[i].terms);
        free(p.workers[i].planes);
    }
    free(p.workers);
    free(p.spans.items);
    free(p.places.items);
    reas_pooled_release(&p.dealt);
    reas_layer_release(&p.layer);
    return status;
}
