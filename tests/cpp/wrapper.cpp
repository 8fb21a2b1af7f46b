// The C++ wrapper, against closed forms.
#include <type_traits>

#include "files.hpp"
#include "jobs.hpp"
#include "simulation.hpp"

static_assert(!std::is_copy_constructible_v<reas::Twirl> &&
              std::is_nothrow_move_constructible_v<reas::Twirl>);
static_assert(!std::is_copy_constructible_v<reas::Circuit> &&
              std::is_nothrow_move_assignable_v<reas::Circuit>);

// Whether {{"Z0 Z1", 2}} compiles. It would be the first two characters of the text.
template <typename List> auto takes_weights(int) -> decltype(List{{"Z0 Z1", 2}}, std::true_type());
template <typename List> std::false_type takes_weights(...);
static_assert(!decltype(takes_weights<reas::Observables>(0))::value &&
              decltype(takes_weights<reas::PauliSum>(0))::value);
// An empty list in parentheses compiled in release 1.0.0.
static_assert(std::is_same_v<decltype(reas::Observables({})), reas::Observables>);

namespace {

reas::Counts run(const reas::Batch &batch, const reas::NoiseModel &noise) {
    std::vector<reas::Histogram> counts;
    for (const reas::Circuit &circuit : batch)
        counts.push_back(
            reas::simulate(circuit, noise, {}, reas::SimOptions().shots(400).seed(counts.size()))
                .counts(0));
    return {batch.num_clbits(), counts};
}

void paulis() {
    reas::Pauli product = reas::Pauli("X0 Z1") * reas::Pauli("Y0");
    EXPECT(product.text() == "i Z0 Z1" && product.weight() == 2 && product.phase() == 1);
    product.conjugate(reas::gate::cx, {0, 1});
    EXPECT(product == reas::Pauli("i Z1") && product != reas::Pauli("Z1") &&
           !product.commutes(reas::Pauli("X1")));
}

void inverse_and_compose() {
    const auto piece = reas::Circuit::from_qasm("qreg q[2]; sx q[0]; rzx(0.3) q[0], q[1];");
    EXPECT(piece.to_dialect("braket").find("\nzz(0.3) q[0], q[1];") != std::string::npos);
    EXPECT(reas::Circuit(3).compose(piece, {2, 0}).compose(piece.inverse()) ==
           reas::Circuit::from_qasm("qreg q[3]; sx q[2]; rzx(0.3) q[2], q[0];"
                                    "rzx(-0.3) q[0], q[1]; sxdg q[0];"));
    reas::Circuit readout(1, 1);
    readout.measure(0, 0);
    EXPECT(reas::Circuit(2, 2).compose(readout, {}, {1}) == reas::Circuit(2, 2).measure(0, 1));
    EXPECT(throws(REAS_ERROR_UNSUPPORTED, "operation 0, `measure`", [&] { readout.inverse(); }));
}

void circuits_and_twirls() {
    reas::Circuit circuit(2, 2);
    circuit.reset(0)
        .append("x", {0})
        .append("rzz", {0, 1}, {-0.4})
        .barrier()
        .measure(0, 0)
        .measure(1, 1);
    EXPECT(reas::Circuit::from_qasm(circuit.qasm()) == circuit.copy() &&
           circuit.count(reas::gate::rzz) == 1);
    const reas::Twirl made(
        circuit, 5,
        reas::TwirlOptions().merge().readout().block(2).idle(false).positive({reas::gate::rzz}));
    const auto twirl = reas::Twirl::from_json(made.to_json());
    uint64_t index = 10;
    for (const reas::Circuit &instance : twirl.instances(10, 4)) {
        EXPECT(instance.qasm() == made.qasm(index));
        EXPECT(twirl.template_circuit().bind(twirl.parameters(index, 1)) == twirl[index]);
        const auto raw = reas::simulate(instance, {}, {}, reas::SimOptions().shots(9)).counts(0);
        EXPECT(twirl.decode(index++, {2, {raw}})[0] == reas::Histogram{{"01", 9}});
    }
    EXPECT(index == 14);
    const reas::Batch batch(twirl, 3);
    EXPECT(twirl.pool(reas::Simulator()(batch, 4), 10) == reas::Histogram{{"01", 10}});
    EXPECT(batch.size() == 3 && batch.num_groups() == 1 && batch.group_size() == 3);
    EXPECT(batch[2] == made[2] && batch.qasm(1) == made.qasm(1) && batch.twirl(0)[7] == made[7]);
    EXPECT(
        throws(REAS_ERROR_PARSE, "line 2", [] { reas::Circuit::from_qasm("qreg q[1];\nh r;"); }));
    EXPECT(throws(REAS_ERROR_ARGUMENT, "NUL", [] { reas::Pauli(std::string("X0\0Y1", 5)); }));
    EXPECT(throws(REAS_ERROR_FILE, "missing", [] { reas::Plan::load("missing"); }));
}

void calibrating_and_estimating() {
    reas::Circuit circuit(1);
    circuit.append("ry", {0}, {1.0});
    reas::NoiseModel noise;
    noise.add_hamiltonian(reas::gate::ry, {}, {{"Ya", 0.05}}, reas::Scale::angle);
    const reas::Plan plan(circuit, 1, {}, reas::PlanOptions().depths(2, 32).sampling(8, 400));
    const auto table = plan.fit(run(plan.batch(), noise));
    const reas::Estimate shift = table.shift(reas::gate::ry, {0}, 1);
    EXPECT(std::abs(shift.value - 0.1) < 4 * shift.error && shift.error < 1e-3);
    EXPECT(table.entries().at(0).qubits == std::vector<uint32_t>{0});

    reas::Observables observables{"Z0"};
    observables.add_sum({{"X0", 2}, {"I", 1}});
    const reas::Experiment experiment(circuit, observables, 2, 16, true,
                                      reas::TwirlOptions().calibration(table));
    const auto found = experiment.estimate(run(experiment.batch(), noise));
    EXPECT(std::abs(found[1].value - 1 - 2 * std::sin(0.99)) < 4 * found[1].error);
    EXPECT(std::abs(reas::simulate(circuit, noise, observables).values()[0] - std::cos(1.1)) <
           1e-12);

    reas::PhaseData data;
    data.add(1, reas::PhaseData::cosine, 500, 500);
    data.add(1, reas::PhaseData::sine, 950, 50);
    EXPECT(std::abs(data.fit(1).angle.value - std::acos(0)) < 1e-9);
}

void inspecting() {
    auto circuit =
        reas::Circuit::from_qasm("input float a; qubit[2] q; bit c; rx(a) q[1]; cz q[1], q[0];");
    circuit.delay(0, 20, reas::Unit::ns).barrier().measure(1, 0);
    const auto all = circuit.operations();
    EXPECT(std::isnan(all.at(0).value) && all.at(1).qubits == std::vector<uint32_t>{1, 0});
    EXPECT(all.at(2).value == 20 && all.at(3).qubits.size() == 2 && all.at(4).clbit == 0U);
    EXPECT(circuit.parameter_names().at(0) == "a" && circuit.depth(2) == 1);
    EXPECT(circuit.slice(1, 1).count(reas::gate_from_name("cz")) == 1);
    EXPECT(circuit.spt({{0, 1}}).count(reas::gate::rxz) == 2 &&
           reas::Circuit::physical(1).is_physical());
    const auto ionq =
        reas::Circuit::from_ionq_qasm("qreg q[2]; zz(0.25) q[0], q[1];", reas::Angles::turns);
    EXPECT(near(ionq.operations().at(0).value, std::acos(0)));
}

void phases() {
    reas::NoiseModel noise;
    noise.add_hamiltonian(reas::gate::rz, {}, {{"Za", 0.01}}, reas::Scale::angle);
    std::vector<reas::Histogram> counts;
    for (const reas::Circuit &circuit : reas::gate_set_circuits(0, 64))
        counts.push_back(
            reas::simulate(circuit, noise, {}, reas::SimOptions().shots(400).seed(counts.size()))
                .counts(0));
    EXPECT(near(reas::fit_gate_set({1, counts}).omega.value, 0.02, 0.003));

    const reas::Plan plan(reas::Circuit(1).append("rz", {0}, {1}), 1, {},
                          reas::PlanOptions().depths(1, 32).sampling(8, 400));
    const reas::PhaseData data = plan.phase_data(reas::simulate(plan, noise), 0);
    EXPECT(plan.rotations().at(0).angle == 1 && data.points().at(5).depth == 32);
    const reas::Estimate angle = data.textbook(1).angle;
    EXPECT(near(angle.value, 1.02, 4 * angle.error) && angle.error < 0.004);
    EXPECT(angle.error < plan.precision());
    EXPECT(reas::flag_names(reas::PhaseData().fit(0).flags).at(0) == "no signal");
    EXPECT(reas::Calibration::empty({})
               .set(reas::gate::rz, {0}, 1, {0.02, 0})
               .shift(reas::gate::rz, {0}, -1)
               .value == -0.02);
}

void extrapolating() {
    const auto circuit = reas::Circuit::from_qasm("qreg q[2]; sx q[0]; cz q[0], q[1];");
    reas::TwirlOptions options;
    options.virtual_twirl();
    EXPECT(reas::noise_gain({circuit, 1, options}, {circuit.fold(3), 1, options}) == 3);
    const auto found = reas::extrapolate({1, 2}, {{{0.4, 0}, {-0.1, 0}}, {{0.2, 0}, {-0.05, 0}}});
    EXPECT(std::abs(found[0].value - 0.8) < 0.01 && std::abs(found[1].value + 0.2) < 0.01);
}

void keeping_time() {
    reas::Target built(2);
    built.add_gate(reas::gate::h, {}, 0)
        .add_gate(reas::gate::rzz, {0, 1}, 1e-7)
        .set_range(reas::gate::rzz, 0, 2)
        .set_lifetimes(0, 1e-4, 1e-4)
        .set(reas::Figure::zz, 3e3);
    const auto target = reas::Target::from_json(built.copy().to_json());
    EXPECT(target.gates().at(1).qubits.size() == target.num_qubits());
    EXPECT(target.range(reas::gate::rzz).second == 2 && std::isnan(target.lifetimes(1).first));
    EXPECT(target.figure(reas::Figure::zz) == target.static_errors().first);

    const auto bell = reas::Circuit::from_qasm("qreg q[2]; h q[0]; rzz(-1) q[0], q[1]; h q[0];");
    const reas::Twirl native(
        bell, 1, reas::TwirlOptions().target(built.add_gate(reas::gate::rz, {}, 0)).balance(16));
    EXPECT(native.qasm(3, 3).find("rzz(1.0)") != std::string::npos);
    EXPECT(reas::Twirl(bell, 1, reas::TwirlOptions().virtual_twirl()).qasm(3, 3).find("\nx ") ==
           std::string::npos);
    const auto report = reas::Twirl(reas::Circuit::from_qasm("qubit q; x q;"), 1).report();
    EXPECT(report.added_pulses == 2 && report.diagnostics.empty());
    EXPECT(to_string(report.verdict) == "unknown" && !report.own_errors &&
           report.text.find("Pulses: 1") == 0);

    auto noise = reas::NoiseModel::from_target(target);
    noise.set_duration(reas::gate::id, {0}, 1e-4).set_lifetimes({1}, 1, 1);
    noise.set_detuning({}, 2e3).set_zz(0, 1, 6e3);
    const auto ramsey = reas::Circuit::from_qasm("qreg q[2]; h q[0]; id q[0];");
    const auto result =
        reas::simulate(ramsey, noise, {"X0"}, reas::SimOptions().method(reas::Method::average));
    EXPECT(std::abs(result.values()[0] + std::exp(-1)) < 1e-12);
}

bool has(const std::vector<reas::Diagnostic> &doubts, std::string_view name,
         std::string_view words) {
    for (const reas::Diagnostic &doubt : doubts)
        if (doubt.name() == name && doubt.text().find(words) != std::string::npos)
            return true;
    return false;
}

void diagnostics() {
    const auto circuit = reas::Circuit::from_qasm("qreg q[3]; rxx(1) q[0], q[1];");
    const auto cut = reas::simulate(circuit, {}, {"Z0"},
                                    reas::SimOptions().method(reas::Method::mps).bond_limit(1));
    EXPECT(has(cut.diagnostics(), "truncated", "0.23"));
    EXPECT(reas::simulate(circuit, {}, {"Z0"}).diagnostics().empty());
    EXPECT(has(reas::PhaseData().fit(0).diagnostics(), "unusable_shift", "the fit"));

    const auto other = reas::Circuit::from_qasm("qreg q[1]; ry(1) q[0];");
    const auto table =
        reas::calibrate(reas::Plan(other, 1, {}, reas::PlanOptions().depths(2, 8)), {});
    EXPECT(table.diagnostics().empty());
    EXPECT(has(reas::Twirl(circuit, 1, reas::TwirlOptions().calibration(table)).diagnostics(),
               "uncorrected_rotation", "rxx"));

    const reas::Experiment experiment(circuit, {"Z0", "Z2"}, 1, 16, true);
    EXPECT(has(experiment.diagnostics(), "untouched_qubit", "qubit 2"));
    const auto found =
        experiment.analyze(reas::simulate(experiment.batch(), {}, reas::SimOptions().shots(500)));
    EXPECT(std::abs(found.mean()[0].value - std::cos(1)) < 4 * found.mean()[0].error);
    EXPECT(found.values().size() == 32 && found.error_sources().calibration[0] == 0);
    EXPECT(has(found.diagnostics(), "untouched_qubit", "qubit 2"));

    const reas::Twirl flipped(reas::Circuit(1, 1).append("x", {0}).measure(0, 0), 1,
                              reas::TwirlOptions().readout());
    const auto raw = reas::simulate(reas::Batch(flipped, 16), {}, reas::SimOptions().shots(5));
    EXPECT(flipped.analyze(0, raw, {"Z0"}).mean()[0].value == -1);
}

} // namespace

int main() try {
    paulis();
    inverse_and_compose();
    circuits_and_twirls();
    calibrating_and_estimating();
    extrapolating();
    keeping_time();
    diagnostics();
    jobs();
    learned_noise();
    inspecting();
    phases();
    files();
    audits();
    noise_models();
    simulators();
    std::printf("C++: %d passed, %d failed\n", passed, failed);
    return failed != 0;
} catch (const std::exception &error) {
    std::printf("error: %s\n", error.what());
    return 1;
}
