/** @file
 *  The table of angle shifts.
 */
#ifndef REAS_CPP_CALIBRATION_HPP
#define REAS_CPP_CALIBRATION_HPP

#include "gate.hpp"

namespace reas {

class TwirlOptions;

/** The names of the flags of a phase estimate, such as "no signal". */
inline std::vector<std::string> flag_names(uint32_t flags) {
    std::vector<std::string> names;
    for (uint32_t flag = 1; flag != 0; flag <<= 1)
        if (const char *name = reas_flag_name(flags & flag))
            names.emplace_back(name);
    return names;
}

/** A table of angle shifts. */
class Calibration : public REAS_STORED(Calibration, reas_calibration) {
  public:
    struct Entry {
        reas_gate gate;
        std::vector<uint32_t> qubits;
        double angle;
        Estimate shift;
        uint32_t flags;
    };
    using Stored::Stored;
    /** An empty table, for shifts that hold under `options`. */
    static Calibration empty(const TwirlOptions &options);
    static Calibration empty() { return Calibration(make(reas_calibration_new, nullptr)); }
    /** Records a shift that was measured some other way. */
    Calibration &set(reas_gate gate, const std::vector<uint32_t> &qubits, double angle,
                     Estimate shift) {
        check(reas_calibration_set(get(), gate, qubits.data(), detail::size32(qubits), angle,
                                   shift.value, shift.error));
        return *this;
    }
    Estimate shift(reas_gate gate, const std::vector<uint32_t> &qubits, double angle) const {
        Estimate shift{};
        check(reas_calibration_shift(get(), gate, qubits.data(), detail::size32(qubits), angle,
                                     &shift.value, &shift.error));
        return shift;
    }
    std::vector<Entry> entries() const {
        std::vector<Entry> entries(reas_calibration_num_entries(get()), Entry{0, {0, 0}, 0, {}, 0});
        for (size_t i = 0; i < entries.size(); i++) {
            Entry &entry = entries[i];
            check(reas_calibration_entry(get(), i, &entry.gate, entry.qubits.data(), &entry.angle,
                                         &entry.shift.value, &entry.shift.error, &entry.flags));
            entry.qubits.resize(reas_gate_num_qubits(entry.gate));
        }
        return entries;
    }
    std::vector<Diagnostic> diagnostics() const {
        return detail::diagnostics(reas_calibration_diagnostics, get());
    }
    void update(const Calibration &newer) { check(reas_calibration_update(get(), newer.get())); }
};

} // namespace reas

#endif
