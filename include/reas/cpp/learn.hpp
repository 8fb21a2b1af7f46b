/** @file
 *  Learning the noise of a circuit's layers.
 */
#ifndef REAS_CPP_LEARN_HPP
#define REAS_CPP_LEARN_HPP

#include "batch.hpp"

namespace reas {

/** A sparse Pauli-Lindblad model for each distinct layer of a circuit. */
class LayerNoise : public REAS_STORED(LayerNoise, reas_layer_noise) {
  public:
    struct Generator {
        std::string pauli;
        double rate, error;
    };
    struct Layer {
        Circuit gates;
        std::vector<Generator> generators;
        double gamma;  /**< cancelling the layer once costs its square in shots */
        double misfit; /**< χ² for each degree of freedom */
    };
    using Stored::Stored;
    LayerNoise() : Stored(make(reas_layer_noise_new)) {}
    LayerNoise copy() const { return LayerNoise(make(reas_layer_noise_copy, get())); }
    /** Adds two-qubit `gates`, at any angles, with the rate of each generator. */
    LayerNoise &add_layer(const Circuit &gates, const PauliSum &rates) {
        const detail::SplitSum split(rates);
        check(reas_layer_noise_add(get(), gates.get(), split.terms.data(), split.weights.data(),
                                   split.terms.size()));
        return *this;
    }
    uint32_t num_layers() const { return reas_layer_noise_num_layers(get()); }
    Layer layer(uint32_t index) const {
        Layer found{Circuit::made_by(reas_layer_noise_gates, get(), index), {}, 0, 0};
        uint64_t count = 0;
        check(reas_layer_noise_layer(get(), index, &count, &found.gamma, &found.misfit));
        std::vector<double> rates(count), errors(count);
        check(reas_layer_noise_rates(get(), index, rates.data(), errors.data(), count));
        for (uint64_t i = 0; i < count; i++)
            found.generators.push_back(
                {reas_layer_noise_generator(get(), index, i), rates[i], errors[i]});
        return found;
    }
    /** The factor by which a layer's noise shrinks a Pauli string. */
    double fidelity(uint32_t index, const std::string &pauli) const {
        double found = 0;
        check(reas_layer_noise_fidelity(get(), index, detail::c_str(pauli), &found));
        return found;
    }
    std::vector<Diagnostic> diagnostics() const {
        return detail::diagnostics(reas_layer_noise_diagnostics, get());
    }
};

/** The circuits that learn the noise of each distinct layer of a circuit, at any angle. */
class LearningPlan : public REAS_STORED(LearningPlan, reas_learning_plan) {
  public:
    using Stored::Stored;
    /** A `depth` of 0 is chosen from the target's errors. */
    explicit LearningPlan(const Circuit &circuit, const TwirlOptions &options = {},
                          uint64_t seed = 0, uint32_t depth = 0, uint32_t instances = 32)
        : Stored(
              make(reas_learning_plan_new, circuit.get(), options.get(), depth, instances, seed)) {}
    uint32_t num_layers() const { return reas_learning_plan_num_layers(get()); }
    uint32_t depth() const { return reas_learning_plan_depth(get()); }
    /** The circuit in the form whose noise is learned. */
    Circuit cycles() const { return Circuit::made_by(reas_learning_plan_cycles, get()); }
    Batch circuits() const {
        return detail::made<Batch, reas_batch>(reas_learning_plan_batch, get());
    }
    LayerNoise fit(const Counts &counts) const {
        return detail::made<LayerNoise, reas_layer_noise>(reas_learning_plan_fit, get(),
                                                          counts.get());
    }
};

} // namespace reas

#endif
