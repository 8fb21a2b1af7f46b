#include "noise/clusters.h"

#include "base/sets.h"

/* A factor, and the term that has it. */
typedef struct term_factor {
    uint32_t place, letter, term;
} term_factor;

static int by_place(const void *a, const void *b) {
    const uint32_t first = ((const term_factor *)a)->place,
                   second = ((const term_factor *)b)->place;
    return (first > second) - (first < second);
}

/* Joins the terms that meet on a place, unless all have the same letter there. */
static reas_status join_terms(const reas_pauli_sum *sum, uint32_t *parents) {
    if (sum->terms.count == 1)
        return REAS_OK;
    size_t count = 0;
    for (size_t term = 0; term < sum->terms.count; term++)
        count += reas_view_num_factors(reas_sum_string(sum, term));
    term_factor *factors;
    REAS_TRY(REAS_NEW(factors, count));
    term_factor *next = factors;
    for (uint32_t term = 0; term < sum->terms.count; term++)
        for (reas_factor_walk walk = reas_walk_factors(reas_sum_string(sum, term));
             reas_next_factor(&walk);)
            *next++ = (term_factor){walk.factor.qubit, walk.factor.letter, term};
    qsort(factors, count, sizeof *factors, by_place);
    for (size_t first = 0, end; first < count; first = end) {
        bool mixed = false;
        for (end = first + 1; end < count && factors[end].place == factors[first].place; end++)
            mixed |= factors[end].letter != factors[first].letter;
        for (size_t i = first + 1; mixed && i < end; i++)
            reas_sets_join(parents, factors[first].term, factors[i].term);
    }
    free(factors);
    return REAS_OK;
}

static reas_status find_places(const reas_pauli_sum *sum, reas_cluster *cluster) {
    for (size_t i = 0; i < cluster->count; i++) {
        const reas_pauli_view string = reas_sum_string(sum, cluster->terms[i]);
        for (reas_factor_walk walk = reas_walk_factors(string); reas_next_factor(&walk);)
            if (!reas_qubits_join(cluster->places, &cluster->width, &walk.factor.qubit, 1,
                                  REAS_MAX_WIDTH))
                return REAS_FAIL(REAS_ERROR_LIMIT,
                                 "terms that do not commute link more than the limit of %d qubits",
                                 REAS_MAX_WIDTH);
    }
    return REAS_OK;
}

/* Each array has an entry for each term. */
typedef struct {
    uint32_t *parents; /* of the disjoint sets */
    uint32_t *next;    /* in the term's set. No term follows itself, so 0 can end a list */
    uint32_t *members; /* of the cluster at hand */
} term_sets;

static reas_status visit_sets(const reas_pauli_sum *sum, term_sets sets, reas_cluster_visitor visit,
                              void *context) {
    const uint32_t count = (uint32_t)sum->terms.count;
    reas_sets_separate(sets.parents, count);
    REAS_TRY(join_terms(sum, sets.parents));
    /* Each root starts a list of its set. */
    for (uint32_t term = count; term-- > 0;) {
        const uint32_t root = reas_sets_root(sets.parents, term);
        if (root != term) {
            sets.next[term] = sets.next[root];
            sets.next[root] = term;
        }
    }
    for (uint32_t root = 0; root < count; root++) {
        if (sets.parents[root] != root)
            continue;
        reas_cluster cluster = {.terms = sets.members};
        sets.members[cluster.count++] = root;
        for (uint32_t term = sets.next[root]; term; term = sets.next[term])
            sets.members[cluster.count++] = term;
        REAS_TRY(find_places(sum, &cluster));
        REAS_TRY(visit(context, &cluster));
    }
    return REAS_OK;
}

reas_status reas_sum_each_cluster(const reas_pauli_sum *sum, reas_cluster_visitor visit,
                                  void *context) {
    const size_t count = sum->terms.count;
    if (count == 0)
        return REAS_OK;
    uint32_t *room;
    REAS_TRY(REAS_NEW(room, 3 * count));
    const term_sets sets = {room, room + count, room + 2 * count};
    const reas_status status = visit_sets(sum, sets, visit, context);
    free(room);
    return status;
}
