/** @file
 *  Pauli strings.
 */
#ifndef REAS_CPP_PAULI_HPP
#define REAS_CPP_PAULI_HPP

#include "gate.hpp"

namespace reas {

/** A Pauli string with a phase. */
class Pauli : public Owner<reas_pauli, reas_pauli_free> {
  public:
    using Owner::Owner;
    explicit Pauli(const std::string &text, uint32_t num_qubits = 0)
        : Owner(make(reas_pauli_from_text, detail::c_str(text), num_qubits)) {}
    Pauli copy() const { return Pauli(make(reas_pauli_copy, get())); }
    std::string text() const { return detail::text(reas_pauli_to_text, get()); }
    uint32_t num_qubits() const { return reas_pauli_num_qubits(get()); }
    uint32_t weight() const { return reas_pauli_weight(get()); }
    uint32_t phase() const { return reas_pauli_phase(get()); }
    bool commutes(const Pauli &other) const { return reas_pauli_commutes(get(), other.get()); }
    bool operator==(const Pauli &other) const { return reas_pauli_equal(get(), other.get()); }
    bool operator!=(const Pauli &other) const { return !(*this == other); }
    Pauli &operator*=(const Pauli &other) {
        check(reas_pauli_multiply(get(), other.get()));
        return *this;
    }
    Pauli operator*(const Pauli &other) const { return std::move(copy() *= other); }
    void conjugate(reas_gate gate, const std::vector<uint32_t> &qubits) {
        check(reas_pauli_conjugate(get(), gate, qubits.data(), detail::size32(qubits)));
    }
};

} // namespace reas

#endif
