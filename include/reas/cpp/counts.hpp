/** @file
 *  Measurement outcomes.
 */
#ifndef REAS_CPP_COUNTS_HPP
#define REAS_CPP_COUNTS_HPP

#include <map>

#include "base.hpp"

namespace reas {

/** One circuit's outcomes, with classical bit 0 on the right, and their shots. */
using Histogram = std::map<std::string, uint64_t>;

namespace detail {

inline Histogram histogram(const reas_counts *counts, uint64_t circuit) {
    const size_t bits = reas_counts_num_clbits(counts), words = bits ? (bits + 63) / 64 : 1;
    std::vector<uint64_t> shots(reas_counts_num_rows(counts, circuit)),
        outcomes(shots.size() * words);
    check(reas_counts_rows(counts, circuit, outcomes.data(), shots.data(), shots.size()));
    Histogram result;
    for (size_t row = 0; row < shots.size(); row++) {
        std::string key(bits, '0');
        for (size_t bit = 0; bit < bits; bit++)
            key[bits - 1 - bit] = outcomes[row * words + bit / 64] >> bit % 64 & 1 ? '1' : '0';
        result[key] += shots[row];
    }
    return result;
}

} // namespace detail

/** The outcomes of a batch of circuits. */
class Counts : public Owner<reas_counts, reas_counts_free> {
  public:
    using Owner::Owner;
    Counts(uint32_t num_clbits, const std::vector<Histogram> &circuits)
        : Owner(make(reas_counts_new, num_clbits, circuits.size())) {
        for (size_t circuit = 0; circuit < circuits.size(); circuit++)
            for (const auto &[key, shots] : circuits[circuit])
                check(reas_counts_add(get(), circuit, detail::c_str(key), shots));
    }
    uint64_t size() const { return reas_counts_num_circuits(get()); }
    Histogram operator[](uint64_t circuit) const { return detail::histogram(get(), circuit); }
    uint32_t num_clbits() const { return reas_counts_num_clbits(get()); }
    uint64_t shots(uint64_t circuit) const { return reas_counts_num_shots(get(), circuit); }
};

} // namespace reas

#endif
