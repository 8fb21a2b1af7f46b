// A user's program, written against release 1.0.0.
#include <iomanip>
#include <iostream>

#include <reas/reas.hpp>

namespace {

std::string stored(const std::string &format) {
    return "tests/data/stored/" + format + ".json";
}

template <typename Job>
reas::Counts run(const Job &job, const reas::NoiseModel &noise, uint64_t shots) {
    std::vector<reas::Histogram> histograms;
    for (const reas::Circuit &circuit : job.circuits()) {
        reas::SimOptions options;
        options.shots(shots).seed(histograms.size()).threads(1);
        histograms.push_back(reas::simulate(circuit, noise, {}, options).counts(0));
    }
    return {job.num_clbits(), histograms};
}

void build_and_twirl() {
    reas::Pauli pauli = reas::Pauli("X0 Z2") * reas::Pauli("Y0", 3);
    pauli.conjugate(REAS_GATE_H, {2});
    std::cout << pauli.text() << ' ' << pauli.weight() << '\n';

    reas::Circuit circuit(3, 2);
    circuit.append("ry", {0}, {0.3}).append("iswap", {0, 1}).barrier().append("rxx", {1, 2}, {2});
    circuit.reset(0).measure(1, 0).measure(2, 1);
    reas::TwirlOptions options;
    options.block(2).readout().spt().coupling({{0, 1}, {1, 2}}).exempt({REAS_GATE_RZ});
    const auto twirl = reas::Twirl::from_json(reas::Twirl(circuit, 5, options).to_json());
    for (const reas::Circuit &instance : twirl.instances(100, 2))
        std::cout << instance.qasm();
    std::cout << twirl.template_circuit().num_parameters() << ' ' << twirl.parameters(0, 2).size()
              << ' ' << twirl.decode(1, reas::Counts(2, {{{"01", 3}}}))[0].begin()->first << '\n';
    try {
        circuit.append("h", {3});
    } catch (const reas::Error &error) {
        std::cout << "refused with " << error.status() << '\n';
    }
}

void open_stored_files() {
    const auto plan = reas::Plan::load(stored("plan"));
    const auto experiment = reas::Experiment::load(stored("experiment"));
    const reas::Circuits<reas_plan, reas_plan_circuit> circuits = plan.circuits();
    std::cout << reas::Twirl::load(stored("twirl")).qasm(2) << (*circuits.begin()).qasm()
              << experiment.circuits().size() << ' '
              << reas::Calibration::load(stored("calibration")).entries().size() << ' '
              << reas_noise_num_rules(reas::NoiseModel::load(stored("noise")).get()) << ' '
              << reas::Result::load(stored("result")).mean()[0].value << '\n';
}

void calibrate_and_estimate() {
    const auto circuit = reas::Circuit::load("tests/release/circuit.qasm");
    const auto noise = reas::NoiseModel::load("tests/release/noise.json");
    reas::Observables observables{"Z0"};
    observables.add_sum({{"Y0 Z1", 0.5}, {"X1", 2}});

    const reas::Twirl twirl(circuit, 7);
    const auto result = simulate(twirl, noise, observables, reas::SimOptions().instances(0, 40));
    for (const reas::Estimate &mean : result.mean())
        std::cout << "simulated " << mean.value << '\n';
    const reas::Experiment experiment(circuit, observables, 2, 8, true);
    for (const reas::Estimate &mean : experiment.estimate(run(experiment, noise, 100)))
        std::cout << "estimated " << mean.value << '\n';

    const reas::Plan plan(circuit, 1, {}, reas::PlanOptions().depths(4, 32).sampling(8, 400));
    std::cout << std::setprecision(2)
              << plan.fit(run(plan, noise, plan.shots())).shift(REAS_GATE_RZZ, {0, 1}, 0.9).value
              << ' ' << calibrate(plan, noise).shift(REAS_GATE_RZZ, {0, 1}, 0.9).value << '\n';
}

} // namespace

int main() try {
    std::cout << std::fixed << std::setprecision(6);
    build_and_twirl();
    open_stored_files();
    calibrate_and_estimate();
} catch (const std::exception &error) {
    std::cerr << "error: " << error.what() << '\n';
    return 1;
}
