/** @file
 *  What survives a twirl under a noise model, to first order and without simulating.
 */
#ifndef REAS_CPP_AUDIT_HPP
#define REAS_CPP_AUDIT_HPP

#include "noise.hpp"

namespace reas {

/** The kind of a finding; see audit.h. */
enum class FindingKind : uint32_t {
    shift = REAS_FINDING_SHIFT,
    coupling = REAS_FINDING_COUPLING,
    coherent = REAS_FINDING_COHERENT,
    edge = REAS_FINDING_EDGE
};

/** What would remove a finding. */
enum class Remedy : uint32_t {
    none = REAS_REMEDY_NONE,
    calibration = REAS_REMEDY_CALIBRATION,
    spt = REAS_REMEDY_SPT
};

/** One error that a twirl leaves. */
struct Finding {
    FindingKind kind;
    reas_gate gate; /**< its cause; `gate::id` stands for the inserted Paulis */
    std::vector<uint32_t> qubits;
    double angle;
    std::string term;
    double size; /**< the shift, or the mean magnitude of the term's coefficient */
    uint64_t occurrences;
    Remedy remedy;
};

/** A report under a noise model, with its findings. `text` has them too. */
struct Audit : Report {
    std::vector<Finding> findings;
};

namespace detail {

inline Finding finding(const reas_audit *audit, uint64_t index) {
    Finding found{};
    uint32_t kind = 0, remedy = 0, qubits[2];
    check(reas_audit_finding(audit, index, &kind, &remedy, &found.size, &found.occurrences));
    check(reas_audit_gate(audit, index, &found.gate, qubits, &found.angle));
    found.kind = static_cast<FindingKind>(kind);
    found.remedy = static_cast<Remedy>(remedy);
    found.qubits = own_qubits(found.gate, qubits);
    found.term = reas_audit_term(audit, index);
    return found;
}

} // namespace detail

inline Audit audit(const Twirl &twirl, const NoiseModel &noise) {
    using Handle = Owner<reas_audit, reas_audit_free>;
    const auto made = detail::made<Handle, reas_audit>(reas_audit_new, twirl.get(), noise.get());
    Audit found{detail::report(reas_audit_summary(made.get())), {}};
    check(reas_audit_stochastic(made.get(), &found.own_errors.emplace(),
                                &found.inserted_errors.emplace()));
    found.text = detail::text(reas_audit_report, made.get());
    for (uint64_t i = 0; i < reas_audit_num_findings(made.get()); i++)
        found.findings.push_back(detail::finding(made.get(), i));
    return found;
}

} // namespace reas

#endif
