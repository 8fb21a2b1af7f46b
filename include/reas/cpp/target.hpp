/** @file
 *  What a device publishes.
 */
#ifndef REAS_CPP_TARGET_HPP
#define REAS_CPP_TARGET_HPP

#include <limits>

#include "gate.hpp"

namespace reas {

/** A figure of a whole device; see target.h. */
enum class Figure : uint32_t {
    dt = REAS_FIGURE_DT,
    alignment = REAS_FIGURE_ALIGNMENT,
    repetition_delay = REAS_FIGURE_REPETITION_DELAY,
    max_circuits = REAS_FIGURE_MAX_CIRCUITS,
    max_shots = REAS_FIGURE_MAX_SHOTS,
    zz = REAS_FIGURE_ZZ,
    detuning = REAS_FIGURE_DETUNING
};

/** What a device publishes. A missing figure is Target::missing. */
class Target : public REAS_STORED(Target, reas_target) {
  public:
    static constexpr double missing = std::numeric_limits<double>::quiet_NaN();
    struct Gate {
        reas_gate gate;
        std::vector<uint32_t> qubits; /**< none if it is offered everywhere */
        double duration, error;
    };
    using Stored::Stored;
    explicit Target(uint32_t num_qubits) : Stored(make(reas_target_new, num_qubits)) {}
    Target copy() const { return Target(make(reas_target_copy, get())); }
    Target &add_gate(reas_gate gate, const std::vector<uint32_t> &qubits = {},
                     double duration = missing, double error = missing) {
        check(reas_target_add_gate(get(), gate, qubits.data(), detail::size32(qubits), duration,
                                   error));
        return *this;
    }
    Target &set_range(reas_gate gate, double low, double high) {
        check(reas_target_set_range(get(), gate, low, high));
        return *this;
    }
    Target &set_lifetimes(uint32_t qubit, double t1, double t2) {
        check(reas_target_set_lifetimes(get(), qubit, t1, t2));
        return *this;
    }
    Target &set(Figure figure, double value) {
        check(reas_target_set_figure(get(), detail::code(figure), value));
        return *this;
    }
    uint32_t num_qubits() const { return reas_target_num_qubits(get()); }
    std::vector<Gate> gates() const {
        std::vector<Gate> gates(reas_target_num_gates(get()));
        for (size_t i = 0; i < gates.size(); i++) {
            uint32_t qubits[2], count = 0;
            check(reas_target_gate(get(), i, &gates[i].gate, qubits, &count, &gates[i].duration,
                                   &gates[i].error));
            gates[i].qubits.assign(qubits, qubits + count);
        }
        return gates;
    }
    /** The lowest and the highest angle. */
    std::pair<double, double> range(reas_gate gate) const { return both(reas_target_range, gate); }
    /** T1 and T2. */
    std::pair<double, double> lifetimes(uint32_t qubit) const {
        return both(reas_target_lifetimes, qubit);
    }
    /** The ZZ and the detuning that reas assumes. */
    std::pair<double, double> static_errors() const { return both(reas_target_static_errors); }
    double figure(Figure figure) const {
        double value = missing;
        check(reas_target_figure(get(), detail::code(figure), &value));
        return value;
    }

  private:
    template <typename Function, typename... Arguments>
    std::pair<double, double> both(Function function, Arguments... arguments) const {
        std::pair<double, double> values;
        check(function(get(), arguments..., &values.first, &values.second));
        return values;
    }
};

} // namespace reas

#endif
