// Saving and loading every format.
#ifndef REAS_TESTS_CPP_FILES_HPP
#define REAS_TESTS_CPP_FILES_HPP

#include "expect.hpp"

template <typename Document> bool survives_saving(const std::string &name) {
    const ScratchFile file;
    const auto stored = Document::load("tests/data/stored/" + name + ".json");
    stored.save(file.path);
    return Document::load(file.path).to_json() == Document::from_json(stored.to_json()).to_json();
}

inline void files() {
    EXPECT(survives_saving<reas::Calibration>("calibration"));
    EXPECT(survives_saving<reas::Experiment>("experiment"));
    EXPECT(survives_saving<reas::Job>("job"));
    EXPECT(survives_saving<reas::LayerNoise>("layer_noise"));
    EXPECT(survives_saving<reas::LearningPlan>("learning_plan"));
    EXPECT(survives_saving<reas::NoiseModel>("noise"));
    EXPECT(survives_saving<reas::Plan>("plan"));
    EXPECT(survives_saving<reas::Result>("result"));
    EXPECT(survives_saving<reas::Target>("target"));
    EXPECT(survives_saving<reas::Twirl>("twirl"));

    const ScratchFile file;
    const auto circuit = reas::Circuit::from_qasm("qreg q[2]; rzz(0.3) q[0], q[1];");
    circuit.save(file.path);
    EXPECT(reas::Circuit::load(file.path) == circuit);
    circuit.save_dialect(file.path, "braket");
    EXPECT(reas::Circuit::load(file.path).operations().at(0).value == 0.3);
    EXPECT(reas::Circuit::from_json(circuit.to_json()) == circuit);
    EXPECT(throws(REAS_ERROR_FILE, "missing", [] { reas::check_save_path("missing/job.json"); }));
}

#endif
