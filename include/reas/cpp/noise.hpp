/** @file
 *  Noise models, for the simulators and the audit.
 */
#ifndef REAS_CPP_NOISE_HPP
#define REAS_CPP_NOISE_HPP

#include <array>

#include "learn.hpp"

namespace reas {

/** Which angles of a rotation a rule matches. */
enum class Direction : uint32_t {
    any = REAS_DIRECTION_ANY,
    positive = REAS_DIRECTION_POSITIVE,
    negative = REAS_DIRECTION_NEGATIVE
};

/** What a Hamiltonian is multiplied by. */
enum class Scale : uint32_t {
    none = 0,
    angle = REAS_SCALE_BY_ANGLE,
    duration = REAS_SCALE_BY_DURATION
};

/** A kind of channel; noise.h lists the parameters of each. */
enum class Channel : uint32_t {
    depolarizing = REAS_CHANNEL_DEPOLARIZING,
    dephasing = REAS_CHANNEL_DEPHASING,
    amplitude_damping = REAS_CHANNEL_AMPLITUDE_DAMPING,
    thermal_relaxation = REAS_CHANNEL_THERMAL_RELAXATION,
    pauli = REAS_CHANNEL_PAULI,
    kraus = REAS_CHANNEL_KRAUS
};

/** What a simulated device does besides its gates. */
class NoiseModel : public REAS_STORED(NoiseModel, reas_noise) {
  public:
    using Stored::Stored;
    NoiseModel(uint32_t num_qubits, uint32_t num_environment)
        : Stored(make(reas_noise_new, num_qubits, num_environment)) {}
    NoiseModel() : NoiseModel(0, 0) {}
    /** It keeps time. With `coherent` 1 it has typical coherent errors too. */
    static NoiseModel from_target(const Target &target, double coherent = 0, uint64_t seed = 0) {
        return NoiseModel(make(reas_noise_new_from_target, target.get(), coherent, seed));
    }
    static NoiseModel from_layers(const LayerNoise &layers) {
        return NoiseModel(make(reas_noise_new_from_layers, layers.get()));
    }
    /** Coherent errors for the gates of `circuit`, which overshoot by about `strength`. */
    static NoiseModel plausible(const Circuit &circuit, double strength = 0.02, uint64_t seed = 0) {
        return NoiseModel(make(reas_noise_new_plausible, circuit.get(), strength, seed));
    }
    /** The paper's random model, of spectral norm `gamma`. */
    static NoiseModel random(uint32_t num_qubits, double gamma, double bias = 0,
                             uint64_t seed = 0) {
        return NoiseModel(make(reas_noise_new_random, num_qubits, gamma, bias, seed));
    }
    /** From typical figures. `times` and `errors` hold a one-qubit and a two-qubit gate's. */
    static NoiseModel device(double t1, double t2, const std::array<double, 2> &times,
                             const std::array<double, 2> &errors, double readout = 0) {
        return NoiseModel(
            make(reas_noise_new_device, t1, t2, times.data(), errors.data(), readout));
    }
    /** With no `qubits`, this figure and the next three hold for any. */
    NoiseModel &set_duration(reas_gate gate, const std::vector<uint32_t> &qubits, double seconds) {
        check(reas_noise_set_duration(get(), gate, qubits.data(), detail::size32(qubits), seconds));
        return *this;
    }
    NoiseModel &set_lifetimes(const std::vector<uint32_t> &qubits, double t1, double t2) {
        check(reas_noise_set_lifetimes(get(), qubits.data(), detail::size32(qubits), t1, t2));
        return *this;
    }
    NoiseModel &set_detuning(const std::vector<uint32_t> &qubits, double frequency) {
        check(reas_noise_set_detuning(get(), qubits.data(), detail::size32(qubits), frequency));
        return *this;
    }
    /** The chance `p01` of reading 1 for a 0, and `p10` of the reverse. */
    NoiseModel &set_readout(const std::vector<uint32_t> &qubits, double p01, double p10) {
        check(reas_noise_set_readout(get(), qubits.data(), detail::size32(qubits), p01, p10));
        return *this;
    }
    NoiseModel &set_dt(double seconds) {
        check(reas_noise_set_dt(get(), seconds));
        return *this;
    }
    NoiseModel &set_zz(uint32_t first, uint32_t second, double frequency) {
        check(reas_noise_set_zz(get(), first, second, frequency));
        return *this;
    }
    /** With no `qubits` the rule matches the gate on any. */
    NoiseModel &add_hamiltonian(reas_gate gate, const std::vector<uint32_t> &qubits,
                                const PauliSum &sum, uint32_t flags = 0,
                                uint32_t direction = REAS_DIRECTION_ANY) {
        const detail::SplitSum split(sum);
        check(reas_noise_add_hamiltonian(get(), gate, qubits.data(), detail::size32(qubits),
                                         direction, split.terms.data(), split.weights.data(),
                                         sum.size(), flags));
        return *this;
    }
    /** The error acts after the gate's pulse, or `during` it. */
    NoiseModel &add_hamiltonian(reas_gate gate, const std::vector<uint32_t> &qubits,
                                const PauliSum &sum, Scale scale,
                                Direction direction = Direction::any, bool during = false) {
        const uint32_t timing = during ? REAS_DURING_GATE : 0;
        return add_hamiltonian(gate, qubits, sum, detail::code(scale) | timing,
                               detail::code(direction));
    }
    /** It acts on the qubits that `on` names, such as "b", or else on the gate's own. */
    NoiseModel &add_channel(reas_gate gate, const std::vector<uint32_t> &qubits, Channel channel,
                            const std::vector<double> &parameters,
                            Direction direction = Direction::any, const std::string &on = {}) {
        check(reas_noise_add_channel(get(), gate, qubits.data(), detail::size32(qubits),
                                     detail::code(direction), detail::code(channel),
                                     on.empty() ? nullptr : detail::c_str(on), parameters.data(),
                                     parameters.size()));
        return *this;
    }
    /** Couples the gate's first qubit to one of the environment, as a channel of strength `p`. */
    NoiseModel &add_dilation(reas_gate gate, const std::vector<uint32_t> &qubits, Channel channel,
                             double p, uint32_t environment) {
        check(reas_noise_add_dilation(get(), gate, qubits.data(), detail::size32(qubits),
                                      detail::code(channel), p, environment));
        return *this;
    }
    /** `t1` and `t2` have an entry for each qubit of the gate; a one-qubit gate uses the first. */
    NoiseModel &add_gate_error(reas_gate gate, const std::vector<uint32_t> &qubits, double error,
                               double time, const std::array<double, 2> &t1,
                               const std::array<double, 2> &t2) {
        check(reas_noise_add_gate_error(get(), gate, qubits.data(), detail::size32(qubits), error,
                                        time, t1.data(), t2.data()));
        return *this;
    }
    NoiseModel &set_environment_hamiltonian(const PauliSum &sum) {
        const detail::SplitSum split(sum);
        check(reas_noise_set_environment_hamiltonian(get(), split.terms.data(),
                                                     split.weights.data(), sum.size()));
        return *this;
    }
    /** By the expectation values of its Pauli strings. Those left out are 0. */
    NoiseModel &set_environment_state(const PauliSum &values) {
        const detail::SplitSum split(values);
        check(reas_noise_set_environment_state(get(), split.terms.data(), split.weights.data(),
                                               values.size()));
        return *this;
    }

    /** 0 if it is for a device of any size. */
    uint32_t num_qubits() const { return reas_noise_num_qubits(get()); }
    uint32_t num_environment() const { return reas_noise_num_environment(get()); }
    uint64_t num_rules() const { return reas_noise_num_rules(get()); }
    /** How far a twirled rotation's angle shifts, to first order. */
    double shift(reas_gate gate, const std::vector<uint32_t> &qubits, double angle) const {
        return detail::value<double>(reas_noise_shift, get(), gate, qubits.data(),
                                     detail::size32(qubits), angle);
    }
    /** A line for each rule that matches no gate, and so may be a typing slip. */
    std::string unused_rules(const Circuit &circuit) const {
        return detail::text(reas_noise_unused_in_circuit, get(), circuit.get());
    }
    std::string unused_rules(const Twirl &twirl) const {
        return detail::text(reas_noise_unused_in_twirl, get(), twirl.get());
    }
};

} // namespace reas

#endif
