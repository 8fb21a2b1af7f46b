/** @file
 *  Random instances of a circuit.
 */
#ifndef REAS_CPP_TWIRL_HPP
#define REAS_CPP_TWIRL_HPP

#include "calibration.hpp"
#include "circuit.hpp"
#include "estimate.hpp"
#include "report.hpp"
#include "target.hpp"

namespace reas {

/** How to twirl. */
class TwirlOptions : public Options<TwirlOptions, reas_twirl_options, reas_twirl_options_free,
                                    reas_twirl_options_new> {
  public:
    TwirlOptions &block(uint32_t layers) { return set(reas_twirl_options_set_block, layers); }
    TwirlOptions &idle(bool on) { return set(reas_twirl_options_set_idle, on); }
    TwirlOptions &merge(bool on = true) { return set(reas_twirl_options_set_merge, on); }
    TwirlOptions &spt(bool on = true) { return set(reas_twirl_options_set_spt, on); }
    TwirlOptions &readout(bool on = true) { return set(reas_twirl_options_set_readout, on); }
    /** The option `virtual`, which is a keyword here. */
    TwirlOptions &virtual_twirl(bool on = true) { return set(reas_twirl_options_set_virtual, on); }
    TwirlOptions &target(const Target &device) {
        return set(reas_twirl_options_set_target, device.get());
    }
    TwirlOptions &balance(uint32_t set_size) {
        return set(reas_twirl_options_set_balance, set_size);
    }
    TwirlOptions &positive(const std::vector<reas_gate> &gates) {
        return set(reas_twirl_options_set_positive, gates.data(), detail::size32(gates));
    }
    TwirlOptions &exempt(const std::vector<reas_gate> &gates) {
        return set(reas_twirl_options_set_exempt, gates.data(), detail::size32(gates));
    }
    TwirlOptions &coupling(const Links &links) {
        return set(reas_twirl_options_set_coupling, detail::ends(links).data(), links.size());
    }
    TwirlOptions &calibration(const Calibration &table) {
        return set(reas_twirl_options_set_calibration, table.get());
    }
};

inline Calibration Calibration::empty(const TwirlOptions &options) {
    return Calibration(make(reas_calibration_new, options.get()));
}

/** Why a virtual twirl has a pulse; see twirl.h. */
enum class Origin : uint32_t {
    circuit = REAS_ORIGIN_CIRCUIT,
    positive = REAS_ORIGIN_POSITIVE,
    readout = REAS_ORIGIN_READOUT,
    redraw = REAS_ORIGIN_REDRAW,
    decoupling = REAS_ORIGIN_DECOUPLING
};

/** A circuit compiled for twirling. */
class Twirl : public REAS_STORED(Twirl, reas_twirl) {
  public:
    /** The gates and the depth of the circuit, and the most that an instance has. */
    struct Cost {
        uint64_t circuit_gates, circuit_depth, instance_gates, instance_depth;
    };
    /** A distinct rotation, and what the table did for it. */
    struct Rotation {
        reas_gate gate;
        std::vector<uint32_t> qubits;
        double angle, commanded;
        uint64_t uses;
        std::string correction;
    };
    using Stored::Stored;
    Twirl(const Circuit &circuit, uint64_t seed, const TwirlOptions &options = {})
        : Stored(make(reas_twirl_new, circuit.get(), options.get(), seed)) {}
    Twirl bind(const std::vector<double> &values) const {
        return Twirl(make(reas_twirl_bind, get(), values.data(), detail::size32(values)));
    }
    Circuit operator[](uint64_t index) const {
        return Circuit::made_by(reas_twirl_instance, get(), index);
    }
    Circuits<reas_twirl, reas_twirl_instance> instances(uint64_t first, uint64_t count) const & {
        return {get(), first, count};
    }
    void instances(uint64_t, uint64_t) const && = delete;
    /** Version 0 is the lowest that can express the circuit. */
    std::string qasm(uint64_t index, uint32_t version = 0) const {
        return detail::text(reas_twirl_qasm, get(), index,
                            version ? version
                                    : reas_circuit_qasm_version(reas_twirl_circuit(get())));
    }
    Circuit template_circuit() const { return Circuit::made_by(reas_twirl_template, get()); }
    uint64_t num_parameters() const { return reas_twirl_num_parameters(get()); }
    /** A row of num_parameters() for each instance. */
    std::vector<double> parameters(uint64_t first, uint64_t count) const {
        std::vector<double> table(count * num_parameters());
        check(reas_twirl_parameters(get(), first, count, table.data(), table.size()));
        return table;
    }
    std::vector<Diagnostic> diagnostics() const {
        return detail::diagnostics(reas_twirl_diagnostics, get());
    }
    uint64_t seed() const { return reas_twirl_seed(get()); }
    Cost cost() const {
        Cost cost{};
        check(reas_twirl_cost(get(), &cost.circuit_gates, &cost.circuit_depth, &cost.instance_gates,
                              &cost.instance_depth));
        return cost;
    }
    uint64_t num_pulses(Origin origin) const {
        return detail::value<uint64_t>(reas_twirl_num_pulses, get(), detail::code(origin));
    }
    std::vector<Rotation> rotations() const {
        std::vector<Rotation> all(reas_twirl_num_rotations(get()));
        for (size_t i = 0; i < all.size(); i++) {
            uint32_t qubits[2];
            reas_correction correction = 0;
            check(reas_twirl_rotation(get(), i, &all[i].gate, qubits, &all[i].angle,
                                      &all[i].commanded, &all[i].uses, &correction));
            all[i].qubits = detail::own_qubits(all[i].gate, qubits);
            all[i].correction = reas_correction_name(correction);
        }
        return all;
    }
    /** Its cost, and with a target of its own its errors and a verdict. */
    Report report() const { return detail::report(get(), nullptr); }
    Report report(const Target &target) const { return detail::report(get(), target.get()); }
    /** Diagonal observables, from the raw counts of the instances from `first` on. */
    Estimates analyze(uint64_t first, const Counts &counts, const Observables &observables) const {
        return detail::made<Estimates, reas_estimates>(reas_twirl_analyze, get(), first,
                                                       counts.get(), observables.get());
    }
    Counts decode(uint64_t first, const Counts &counts) const {
        return detail::made<Counts, reas_counts>(reas_twirl_decode, get(), first, counts.get());
    }
    /** The raw counts of the first instances as `shots` decoded ones of a single circuit. */
    Histogram pool(const Counts &counts, uint64_t shots) const {
        return detail::made<Counts, reas_counts>(reas_twirl_pool, get(), counts.get(), shots)[0];
    }
};

} // namespace reas

#endif
