// Noise models, the audit and the simulators.
#ifndef REAS_TESTS_CPP_SIMULATION_HPP
#define REAS_TESTS_CPP_SIMULATION_HPP

#include "expect.hpp"

inline void audits() {
    const auto circuit = reas::Circuit::from_qasm("qubit q; rx(1) q; rx(1) q;");
    reas::NoiseModel noise;
    noise.add_hamiltonian(reas::gate::rx, {}, {{"Xa", 0.01}}, reas::Scale::none,
                          reas::Direction::positive);
    noise.add_channel(reas::gate::rx, {}, reas::Channel::dephasing, {0.002});
    const reas::Twirl twirl(circuit, 9);
    const reas::Audit audit = reas::audit(twirl, noise);
    const reas::Finding &shift = audit.findings.at(0);
    EXPECT(shift.kind == reas::FindingKind::shift && shift.remedy == reas::Remedy::calibration);
    EXPECT(reas::gate_name(shift.gate) == "rx" && shift.qubits.size() == 1 && shift.term == "X0");
    EXPECT(near(shift.size, 0.01) && shift.occurrences == 2 && shift.angle == 1);
    EXPECT(near(noise.shift(reas::gate::rx, {0}, 1), 0.01));
    EXPECT(near(audit.own_errors.value_or(0), 0.004) && audit.inserted_errors == 0.0);
    EXPECT(audit.circuit_pulses == 2 && audit.text.find("rx") != std::string::npos);
    EXPECT(twirl.seed() == 9 && twirl.cost().circuit_gates == 2 &&
           twirl.rotations().at(0).uses == 2);
    EXPECT(noise.unused_rules(twirl).empty() && !noise.unused_rules(reas::Circuit(1)).empty());
}

inline double average(const char *statements, const reas::NoiseModel &noise, const char *pauli) {
    return reas::simulate(reas::Circuit::from_qasm(statements), noise, {pauli},
                          reas::SimOptions().method(reas::Method::average))
        .values()[0];
}

inline void noise_models() {
    const char *flip = "qubit q; x q;";
    // An average infidelity e shrinks a Bloch vector by 1 - 2e.
    EXPECT(near(average(flip, reas::NoiseModel::device(1, 1, {0, 0}, {0.01, 0.05}), "Z0"), -0.98));
    EXPECT(
        near(average(flip, reas::NoiseModel().add_gate_error(reas::gate::x, {}, 0.02, 0, {1}, {1}),
                     "Z0"),
             -0.96));
    reas::NoiseModel open(1, 1);
    open.add_dilation(reas::gate::x, {}, reas::Channel::amplitude_damping, 0.25, 0);
    EXPECT(near(average(flip, open, "Z0"), -0.5) && open.num_environment() == 1);
    EXPECT(near(average(flip, open.set_environment_state({{"Ze0", -1}}), "Z0"), -1));
    const auto measured = reas::Circuit::from_qasm("qubit q; bit c; c = measure q;");
    const reas::Counts counts = reas::Simulator(
        std::move(reas::NoiseModel().set_readout({}, 0.25, 0)))({{measured, 0}, 1}, 4000);
    EXPECT(counts.shots(0) == 4000 && near(reas::expectation_values(counts, {"Z0"})[0], 0.5, 0.06));
}

inline void simulators() {
    const auto pair = reas::Circuit::from_qasm("qreg q[2]; rxx(1) q[0], q[1];");
    reas::SimOptions options;
    options.method(reas::Method::pauli);
    // Each rxx keeps cos(1) of Z0, and turns sin(1) of it into a term on two qubits.
    const auto chain = reas::Circuit::from_qasm(
        "qreg q[3]; rxx(1) q[0], q[1]; rzz(1) q[1], q[2]; rxx(1) q[0], q[1];");
    const auto cut = reas::simulate(chain, {}, {"Z0"}, options.max_weight(1));
    EXPECT(cut.method() == reas::Method::pauli && near(cut.values()[0], std::pow(std::cos(1), 2)));
    EXPECT(near(cut.dropped_norms()[0], std::sin(1)));
    EXPECT(near(cut.discarded_weight(), std::pow(std::sin(1), 2)));
    const std::vector<std::string> paulis{"Z0", "Z0 Z1"};
    std::vector<reas::Result> parts;
    for (const uint64_t first : {1, 0})
        parts.push_back(
            reas::simulate(pair, {}, paulis, options.max_weight(2).observable_range(first, 1)));
    EXPECT(near(reas::Result::merge(parts).values().at(1), 1));

    const auto single =
        reas::simulate(pair, {}, {"Z0"}, reas::SimOptions().precision(reas::Precision::float32));
    EXPECT(near(single.values()[0], std::cos(1), 1e-6) && !near(single.values()[0], std::cos(1)));

    reas::SimOptions keeping;
    keeping.state_qubits({0}).instances(3, 2);
    const auto turned =
        reas::simulate(reas::Circuit(1).append("rx", {0}, {1}), {}, {"Z0"}, keeping);
    const auto still = reas::simulate(reas::Circuit(1).append("z", {0}), {}, {}, keeping);
    EXPECT(near(turned.state(1).at(3), std::sin(1) / 2) && near(still.mean_state().at(0), 1));
    EXPECT(near(turned.mean_trace_distance(still), std::sin(0.5)));
    EXPECT(near(turned.trace_distances(still).at(1), std::sin(0.5)));
    EXPECT(near(turned.rms_error({1})[0], 1 - std::cos(1)) && turned.instances().at(1) == 4);
}

#endif
