/** @file
 *  Circuits to run on a device.
 */
#ifndef REAS_CPP_BATCH_HPP
#define REAS_CPP_BATCH_HPP

#include "twirl.hpp"

namespace reas {

/** Circuits to run on a device, made as they are asked for. It may outlive what it came from. */
class Batch : public Owner<reas_batch, reas_batch_free> {
    using Range = Circuits<reas_batch, reas_batch_circuit>;

  public:
    using Owner::Owner;
    /** The first `instances` of a twirl. */
    Batch(const Twirl &twirl, uint64_t instances)
        : Owner(make(reas_twirl_batch, twirl.get(), instances)) {}
    uint64_t size() const { return reas_batch_num_circuits(get()); }
    uint64_t num_groups() const { return reas_batch_num_groups(get()); }
    uint64_t group_size() const { return reas_batch_group_size(get()); }
    uint32_t num_clbits() const { return reas_batch_num_clbits(get()); }
    Circuit operator[](uint64_t index) const {
        return Circuit::made_by(reas_batch_circuit, get(), index);
    }
    Range::iterator begin() const { return {get(), 0}; }
    Range::iterator end() const { return {get(), size()}; }
    /** Version 0 is the lowest that can express the circuit. */
    std::string qasm(uint64_t index, uint32_t version = 0) const {
        return detail::text(reas_batch_qasm, get(), index, version);
    }
    Twirl twirl(uint64_t group) const {
        return detail::made<Twirl, reas_twirl>(reas_batch_twirl, get(), group);
    }
};

} // namespace reas

#endif
