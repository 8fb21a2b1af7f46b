// From a circuit to its ideal values, on a simulated device. Run it in this folder:
//     cmake -B build && cmake --build build && build/job
#include <cstdio>

#include <reas/reas.hpp>

int main() try {
    const auto circuit = reas::Circuit::load("chain.qasm");
    const auto target = reas::Target::load("chain.target.json");

    // A real device is any function from a reas::Batch and its shots to their reas::Counts.
    reas::Simulator device(reas::NoiseModel::from_target(target, /*coherent=*/1));

    reas::JobOptions options;
    options.twirl.target(target);
    options.budget = 20000;
    std::puts(reas::estimate(circuit, {"Z1", "X1 X2"}, device, options).text().c_str());
} catch (const std::exception &error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
