#include "learn/decays.h"

#include <math.h>

#include "estimate/parity.h"
#include "estimate/readings.h"
#include "learn/echoes.h"

/* A mean below so many of its errors cannot be told from 0. */
#define LOST_BELOW 3.0
/* The logarithm of the factor by which a lost signal has typically shrunk. */
#define LOST_LOSS 3.0
enum { NUM_POINTS = 1 + REAS_ECHO_DEPTHS, LETTER_PAIRS = 9, CURVE_STEPS = 8 };

/* One string at one depth. Instance k belongs to part k % REAS_SIDES. */
typedef struct {
    reas_sides sums, counts;
    double squares, shots;
} tally;

typedef struct {
    const reas_learning_plan *plan;
    const reas_counts *counts;
    REAS_VECTOR(reas_local_pauli) supports;
    reas_pauli_sum parities; /* by support */
    tally *unechoed;         /* by support */
    tally (*echoed)[LETTER_PAIRS][REAS_ECHO_DEPTHS];
    double *means;
    uint64_t *flips;
} reader;

static reas_status add_support(reader *work, uint32_t first, uint32_t second) {
    const reas_local_pauli support =
        reas_local_pauli_of(first, second, reas_pair(REAS_Z, first == second ? REAS_I : REAS_Z));
    const reas_factor factors[] = {{first, REAS_Z}, {second, REAS_Z}};
    REAS_TRY(reas_sum_add_factors(&work->parities, 1, factors, reas_local_weight(support)));
    return REAS_PUSH(work->supports, support);
}

/* `seen` gets every pair that is listed. */
static reas_status list_supports(reader *work, reas_graph *seen) {
    const reas_graph *links = &work->plan->cycles.links;
    for (uint32_t site = 0; site < links->num_vertices; site++)
        REAS_TRY(add_support(work, site, site));
    for (uint32_t link = 0; link < reas_graph_num_links(links); link++)
        REAS_TRY(
            reas_graph_link(seen, reas_graph_end(links, link, 0), reas_graph_end(links, link, 1)));
    /* Each neighbour with the next, so that a hub brings no more pairs than links. */
    for (uint32_t site = 0; site < links->num_vertices; site++)
        for (uint32_t i = 0, degree = reas_graph_degree(links, site); degree > 1 && i < degree; i++)
            REAS_TRY(reas_graph_link(seen, reas_graph_neighbour(links, site, i),
                                     reas_graph_neighbour(links, site, (i + 1) % degree)));
    for (uint32_t pair = 0; pair < reas_graph_num_links(seen); pair++)
        REAS_TRY(add_support(work, reas_graph_end(seen, pair, 0), reas_graph_end(seen, pair, 1)));
    return REAS_OK;
}

static tally *tally_of(reader *work, uint64_t number, size_t support) {
    if (number == 0)
        return &work->unechoed[support];
    const reas_echo_group group = reas_echo_group_at(work->plan, number);
    const uint16_t *sites = work->supports.items[support].qubits;
    const unsigned first = reas_basis_letter(work->plan, group.basis, sites[0]) - 1;
    const unsigned second = reas_basis_letter(work->plan, group.basis, sites[1]) - 1;
    return &work->echoed[support][first + 3 * second][group.depth_index];
}

static reas_status read_instance(reader *work, uint64_t group, const reas_twirl *twirl,
                                 uint32_t instance) {
    const uint64_t circuit = group * work->plan->instances + instance;
    const uint64_t shots = work->counts->circuits[circuit].total;
    if (shots == 0)
        return REAS_OK;
    REAS_TRY(reas_parity_means(work->counts, circuit, &work->parities, 0, work->supports.count,
                               work->means));
    REAS_TRY(reas_twirl_flips(twirl, instance, work->flips, work->counts->words));
    for (size_t i = 0; i < work->supports.count; i++) {
        tally *own = tally_of(work, group, i);
        const double value =
            work->means[i] * reas_sign_of_flips(reas_sum_string(&work->parities, i), work->flips);
        own->sums.of[instance % REAS_SIDES] += value;
        own->counts.of[instance % REAS_SIDES]++;
        own->squares += value * value;
        own->shots += (double)shots;
    }
    return REAS_OK;
}

static reas_status read_group(reader *work, uint64_t group) {
    reas_twirl *twirl = NULL;
    reas_status status = reas_learning_twirl(work->plan, group, &twirl);
    for (uint32_t instance = 0; status == REAS_OK && instance < work->plan->instances; instance++)
        status = read_instance(work, group, twirl, instance);
    reas_twirl_free(twirl);
    return status;
}

typedef struct {
    double depth, mean, variance;
    reas_sides pulls;
} point;

/* With fewer than two parts the variance is infinite. */
static point point_of(const tally *own, double depth) {
    double sum = 0, count = 0, parts = 0;
    for (unsigned part = 0; part < REAS_SIDES; part++) {
        sum += own->sums.of[part];
        count += own->counts.of[part];
        parts += own->counts.of[part] > 0;
    }
    if (parts < 2)
        return (point){.depth = depth, .variance = INFINITY};
    point found = {.depth = depth, .mean = sum / count};
    const double spread = (own->squares - sum * found.mean) / (count - 1) / count;
    /* No spread is truly below that of the shots, even if they all agree. */
    const double of_shots = (1 - found.mean * found.mean + 9 / own->shots) / own->shots;
    found.variance = fmax(spread, of_shots);
    for (unsigned part = 0; part < REAS_SIDES; part++)
        found.pulls.of[part] = (own->sums.of[part] - own->counts.of[part] * found.mean) / count *
                               sqrt(parts / (parts - 1));
    return found;
}

static bool has_signal(const point *own) {
    return own->mean > LOST_BELOW * sqrt(own->variance);
}

/* Gauss-Newton steps on mean = e^(offset - rate × depth). Unlike a line through logarithms, that
 * stays unbiased where the signal is weak. */
static void fit_curve(const point *points, reas_decay *decay) {
    decay->is_lost = !has_signal(&points[0]) || !has_signal(&points[1]);
    if (decay->is_lost)
        return;
    double offset = log(points[0].mean);
    decay->rate = (offset - log(points[1].mean)) / points[1].depth;
    for (unsigned step = 0; step < CURVE_STEPS; step++) {
        double curve[NUM_POINTS], weights[NUM_POINTS], total = 0, centre = 0, spread = 0;
        for (unsigned i = 0; i < NUM_POINTS; i++) {
            curve[i] = exp(offset - decay->rate * points[i].depth);
            weights[i] = curve[i] * curve[i] / points[i].variance;
            total += weights[i];
            centre += weights[i] * points[i].depth;
        }
        centre /= total;
        for (unsigned i = 0; i < NUM_POINTS; i++)
            spread += weights[i] * pow(points[i].depth - centre, 2);
        double rate_change = 0, lift = 0;
        decay->variance = 1 / spread;
        decay->chi_square = 0;
        decay->pulls = (reas_sides){{0}};
        for (unsigned i = 0; i < NUM_POINTS; i++) {
            const double residual = points[i].mean - curve[i];
            const double leverage = curve[i] / points[i].variance;
            const double slope = leverage * (centre - points[i].depth) / spread;
            rate_change += slope * residual;
            lift += leverage * residual / total;
            decay->chi_square += residual * residual / points[i].variance;
            for (unsigned part = 0; part < REAS_SIDES; part++)
                decay->pulls.of[part] += slope * points[i].pulls.of[part];
        }
        /* No step moves the deepest point by more than a factor of e. */
        const double most = 1 / points[NUM_POINTS - 1].depth;
        rate_change = fmin(fmax(rate_change, -most), most);
        decay->rate += rate_change;
        offset += lift + rate_change * centre;
    }
    decay->is_lost = !isfinite(decay->rate + decay->variance + decay->chi_square);
}

/* A signal that is gone after the fewest echoes decays at least so fast. With none to begin with,
 * or no counts, the rate is simply unknown. Either way the error is as large as such a rate, and
 * all lost strings err together, so that the model cannot pass for that of a perfect gate. */
static void bound_lost_decay(const point *points, reas_decay *decay) {
    const bool has_faded = has_signal(&points[0]) && isfinite(points[1].variance);
    const double left = fmax(points[1].mean, sqrt(points[1].variance));
    const double loss = has_faded ? fmax(log(points[0].mean / left), 0) : 0;
    const double error = fmax(loss, LOST_LOSS) / points[1].depth;
    decay->rate = loss / points[1].depth;
    decay->variance = error * error;
    decay->chi_square = 0;
    decay->pulls = (reas_sides){{error}};
}

static reas_status fit_support(const reader *work, size_t support, reas_decays *decays) {
    for (unsigned letters = 0; letters < LETTER_PAIRS; letters++) {
        reas_decay decay = {.string = work->supports.items[support]};
        const uint16_t *sites = decay.string.qubits;
        /* Sites of one colour always have the same letter. */
        if (work->plan->colours[sites[0]] == work->plan->colours[sites[1]] &&
            letters % 3 != letters / 3)
            continue;
        decay.string.pair = reas_pair(1 + letters % 3, sites[0] == sites[1] ? 0 : 1 + letters / 3);
        point points[NUM_POINTS] = {point_of(&work->unechoed[support], 0)};
        for (uint32_t i = 0; i < REAS_ECHO_DEPTHS; i++)
            points[i + 1] =
                point_of(&work->echoed[support][letters][i], reas_echo_depth(work->plan, i));
        fit_curve(points, &decay);
        if (decay.is_lost)
            bound_lost_decay(points, &decay);
        REAS_TRY(REAS_PUSH(*decays, decay));
    }
    return REAS_OK;
}

static reas_status measure(reader *work, uint32_t layer, reas_decays *decays) {
    const size_t count = work->supports.count;
    REAS_TRY(REAS_NEW(work->unechoed, count));
    REAS_TRY(REAS_NEW(work->echoed, count));
    REAS_TRY(REAS_NEW(work->means, count));
    REAS_TRY(REAS_NEW(work->flips, work->counts->words));
    REAS_TRY(read_group(work, 0));
    for (uint32_t basis = 0; basis < work->plan->num_bases; basis++)
        for (uint32_t i = 0; i < REAS_ECHO_DEPTHS; i++)
            REAS_TRY(read_group(
                work, reas_echo_group_number(work->plan, (reas_echo_group){layer, basis, i})));
    for (size_t support = 0; support < count; support++)
        REAS_TRY(fit_support(work, support, decays));
    return REAS_OK;
}

reas_status reas_measure_decays(const reas_learning_plan *plan, const reas_counts *counts,
                                uint32_t layer, reas_decays *decays) {
    reader work = {.plan = plan, .counts = counts};
    reas_graph seen = {0};
    reas_status status = list_supports(&work, &seen);
    if (status == REAS_OK)
        status = measure(&work, layer, decays);
    reas_graph_release(&seen);
    free(work.supports.items);
    reas_sum_release(&work.parities);
    free(work.unechoed);
    free(work.echoed);
    free(work.means);
    free(work.flips);
    return status;
}
