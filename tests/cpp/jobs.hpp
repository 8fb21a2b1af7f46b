// Jobs, and learned noise.
#ifndef REAS_TESTS_CPP_JOBS_HPP
#define REAS_TESTS_CPP_JOBS_HPP

#include "expect.hpp"

inline void jobs() {
    const auto circuit = reas::Circuit::from_qasm("qubit q; for int i in [1:8] { rx(0.1) q; }");
    reas::NoiseModel noise;
    noise.add_hamiltonian(reas::gate::rx, {}, {{"Xa", 0.02}});
    const auto new_device = [&] {
        return reas::Simulator(reas::NoiseModel::from_json(noise.to_json()));
    };
    reas::JobOptions options;
    options.budget = 50000;
    const reas::Answer answer = reas::estimate(circuit, {"Z0"}, new_device(), options);
    const reas::Estimate found = answer.mean()[0];
    EXPECT(std::abs(found.value - std::cos(0.8)) < 4 * found.error && found.error < 0.04);
    EXPECT(answer.points()[0].gain == 1 && answer.error_sources().fit[0] <= found.error);

    struct Outage {};
    reas::Job job(circuit, {"Z0"}, options);
    EXPECT(job.price().shots <= 50000 && !job.calibration());
    reas::Simulator device = new_device();
    const ScratchFile checkpoint;
    std::remove(checkpoint.path.c_str());
    bool passed_through = false;
    try {
        job.run(
            [&](const reas::Batch &circuits, uint64_t shots) {
                return job.shots_spent() == 0 ? device(circuits, shots) : throw Outage();
            },
            checkpoint.path);
    } catch (const Outage &) {
        passed_through = true;
    }
    EXPECT(passed_through && job.shots_spent() > 0 && job.calibration().has_value());
    EXPECT(reas::Job::load(checkpoint.path).shots_spent() == job.shots_spent());
    EXPECT(reas::estimate(circuit, {"Z0"}, device, options, checkpoint.path).text() ==
           answer.text());

    job.resume(checkpoint.path);
    options.twirl.calibration(job.calibration().value_or(reas::Calibration::empty()));
    options.budget = 20000;
    reas::Job later(circuit, {"Z0"}, options);
    EXPECT(later.reuse_readout(job));
    while (const auto request = later.next())
        later.add(*request, device(request->circuits, request->shots));
    const reas::Estimate again = later.answer().mean()[0];
    EXPECT(near(again.value, std::cos(0.8), 4 * again.error) && again.error < 0.04);
}

inline void learned_noise() {
    const auto circuit = reas::Circuit::from_qasm(
        "qubit[2] q; rx(0.5) q[0]; for int i in [1:6] { rzz(0.4) q[0], q[1]; }");
    reas::LayerNoise planted;
    planted.add_layer(reas::Circuit::from_qasm("qubit[2] q; rzz(1) q[0], q[1];"), {{"X0", 0.02}});
    reas::Simulator device(reas::NoiseModel::from_layers(planted));
    const reas::LearningPlan plan(circuit, {}, 1, 8, 16);
    const reas::LayerNoise learned = plan.fit(device(plan.circuits(), 50));
    const reas::LayerNoise::Generator first = learned.layer(0).generators[0];
    EXPECT(first.pauli == "X0" && std::abs(first.rate - 0.02) < 4 * first.error);
    EXPECT(plan.num_layers() == 1 && plan.depth() == 8 && learned.diagnostics().empty());
    EXPECT(std::abs(planted.fidelity(0, "Z0") - std::exp(-0.04)) < 1e-14);

    reas::JobOptions options;
    options.budget = 30000;
    options.method = reas::JobMethod::cancel;
    options.layer_noise = planted.copy();
    reas::Job job(circuit, {"Z0"}, options);
    const reas::Estimate found = job.run(device).mean()[0];
    EXPECT(std::abs(found.value - std::cos(0.5)) < 4 * found.error && found.error < 0.03);
    EXPECT(to_string(job.method()) == "cancel" && job.layer_noise().has_value());
    options.layer_noise = job.layer_noise();
    EXPECT(reas::Job(circuit, {"Z0"}, options).price().shots == job.price().shots);
}

#endif
