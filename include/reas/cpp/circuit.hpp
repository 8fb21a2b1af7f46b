/** @file
 *  Circuits, by calls or as text.
 */
#ifndef REAS_CPP_CIRCUIT_HPP
#define REAS_CPP_CIRCUIT_HPP

#include <iterator>
#include <limits>
#include <optional>

#include "gate.hpp"

namespace reas {

/** The unit of a delay. */
enum class Unit : uint32_t {
    dt = REAS_UNIT_DT,
    ns = REAS_UNIT_NS,
    us = REAS_UNIT_US,
    ms = REAS_UNIT_MS,
    s = REAS_UNIT_S
};

/** The unit of the angles of IonQ's gates. */
enum class Angles : uint32_t { radians = REAS_ANGLES_RADIANS, turns = REAS_ANGLES_TURNS };

/** Pairs of qubits that a device connects. */
using Links = std::vector<std::pair<uint32_t, uint32_t>>;

namespace detail {

inline std::vector<uint32_t> ends(const Links &links) {
    std::vector<uint32_t> qubits;
    for (const auto &[a, b] : links) {
        qubits.push_back(a);
        qubits.push_back(b);
    }
    return qubits;
}

} // namespace detail

/** A circuit. */
class Circuit : public Owner<reas_circuit, reas_circuit_free> {
  public:
    struct Operation {
        reas_gate gate;
        std::vector<uint32_t> qubits;
        double value;                  /**< an angle or a duration; NaN if it is symbolic */
        std::optional<uint32_t> clbit; /**< of a measurement */
        bool conditioned;
    };
    /** Takes `handle` over. */
    static Circuit adopt(reas_circuit *handle) noexcept { return Circuit(Owner(handle)); }
    explicit Circuit(uint32_t num_qubits, uint32_t num_clbits = 0)
        : Owner(make(reas_circuit_new, num_qubits, num_clbits)) {}
    /** Makes a circuit by a C function whose last argument is `out`. */
    template <typename Function, typename... Arguments>
    static Circuit made_by(Function function, Arguments... arguments) {
        return adopt(make(function, arguments...));
    }
    static Circuit from_qasm(std::string_view text) {
        return made_by(reas_circuit_from_qasm, text.data(), text.size());
    }
    /** For a program that uses IonQ's gates without defining them. */
    static Circuit from_ionq_qasm(std::string_view text, Angles unit) {
        return made_by(reas_circuit_from_ionq_qasm, text.data(), text.size(), detail::code(unit));
    }
    static Circuit from_json(std::string_view text) {
        return made_by(reas_circuit_from_json, text.data(), text.size());
    }
    /** An empty circuit on a device's own qubits. */
    static Circuit physical(uint32_t num_qubits, uint32_t num_clbits = 0) {
        return made_by(reas_circuit_new_physical, num_qubits, num_clbits);
    }
    static Circuit load(const std::string &path) {
        return made_by(reas_circuit_load, detail::c_str(path));
    }
    Circuit copy() const { return made_by(reas_circuit_copy, get()); }
    Circuit bind(const std::vector<double> &values) const {
        return made_by(reas_circuit_bind, get(), values.data(), detail::size32(values));
    }
    Circuit slice(uint64_t first, uint64_t count) const {
        return made_by(reas_circuit_slice, get(), first, count);
    }
    /** The single Pauli transformation. To twirl, use TwirlOptions::spt() instead. */
    Circuit spt(const Links &coupling = {}, const std::vector<reas_gate> &exempt = {}) const {
        return made_by(reas_spt_transform, get(), detail::ends(coupling).data(), coupling.size(),
                       exempt.data(), detail::size32(exempt));
    }
    Circuit inverse() const { return made_by(reas_circuit_inverse, get()); }
    /** Does the same with about `gain` times the gates. */
    Circuit fold(double gain, uint64_t seed = 0) const {
        return made_by(reas_circuit_fold, get(), gain, seed);
    }
    /** A copy with `other` after it, on `qubits` and `clbits`. An empty list keeps the numbers. */
    Circuit compose(const Circuit &other, const std::vector<uint32_t> &qubits = {},
                    const std::vector<uint32_t> &clbits = {}) const {
        return made_by(reas_circuit_compose, get(), other.get(),
                       qubits.empty() ? nullptr : qubits.data(), detail::size32(qubits),
                       clbits.empty() ? nullptr : clbits.data(), detail::size32(clbits));
    }

    Circuit &append(const std::string &gate, const std::vector<uint32_t> &qubits,
                    const std::vector<double> &angles = {}) {
        check(reas_circuit_append(get(), detail::c_str(gate), qubits.data(), detail::size32(qubits),
                                  angles.data(), detail::size32(angles)));
        return *this;
    }
    Circuit &measure(uint32_t qubit, uint32_t clbit) {
        check(reas_circuit_measure(get(), qubit, clbit));
        return *this;
    }
    Circuit &reset(uint32_t qubit) {
        check(reas_circuit_reset(get(), qubit));
        return *this;
    }
    Circuit &barrier(const std::vector<uint32_t> &qubits = {}) {
        check(reas_circuit_barrier(get(), qubits.data(), detail::size32(qubits)));
        return *this;
    }
    Circuit &delay(uint32_t qubit, double duration, Unit unit = Unit::dt) {
        check(reas_circuit_delay(get(), qubit, duration, detail::code(unit)));
        return *this;
    }

    uint32_t num_qubits() const { return reas_circuit_num_qubits(get()); }
    uint32_t num_clbits() const { return reas_circuit_num_clbits(get()); }
    uint32_t num_parameters() const { return reas_circuit_num_parameters(get()); }
    uint64_t num_operations() const { return reas_circuit_num_operations(get()); }
    uint64_t count(reas_gate gate) const { return reas_circuit_count(get(), gate); }
    bool is_physical() const { return reas_circuit_is_physical(get()); }
    /** It counts the operations on at least `min_qubits` qubits. */
    uint64_t depth(uint32_t min_qubits = 1) const {
        return detail::value<uint64_t>(reas_circuit_depth, get(), min_qubits);
    }
    /** In the order in which bind() takes their values. */
    std::vector<std::string> parameter_names() const {
        std::vector<std::string> names(num_parameters());
        for (uint32_t i = 0; i < names.size(); i++)
            names[i] = reas_circuit_parameter_name(get(), i);
        return names;
    }
    std::vector<Operation> operations() const {
        std::vector<uint32_t> rows(num_operations() * REAS_ROW_SIZE);
        const auto values =
            detail::array<double>(num_operations(), reas_circuit_rows, get(), rows.data());
        std::vector<Operation> all(values.size());
        for (size_t i = 0; i < all.size(); i++)
            all[i] = operation(i, &rows[i * REAS_ROW_SIZE], values[i]);
        return all;
    }
    bool operator==(const Circuit &other) const { return reas_circuit_equal(get(), other.get()); }
    bool operator!=(const Circuit &other) const { return !(*this == other); }
    /** Version 0 is the lowest that can express the circuit. */
    std::string qasm(uint32_t version = 0) const {
        return detail::text(reas_circuit_to_qasm, get(),
                            version ? version : reas_circuit_qasm_version(get()));
    }
    /** The text for another tool, such as "braket" or "tket": see reas_circuit_to_dialect(). */
    std::string to_dialect(const std::string &dialect) const {
        return detail::text(reas_circuit_to_dialect, get(), detail::c_str(dialect), uint32_t{0});
    }
    std::string to_json() const { return detail::text(reas_circuit_to_json, get()); }
    /** Writes qasm(). After a failure an older file is whole. */
    void save(const std::string &path, uint32_t version = 0) const {
        check(reas_circuit_save(get(), version ? version : reas_circuit_qasm_version(get()),
                                detail::c_str(path)));
    }
    void save_dialect(const std::string &path, const std::string &dialect) const {
        check(reas_circuit_save_dialect(get(), detail::c_str(dialect), 0, detail::c_str(path)));
    }

  private:
    explicit Circuit(Owner owner) noexcept : Owner(std::move(owner)) {}
    Operation operation(uint64_t index, const uint32_t *row, double value) const {
        const reas_gate code = row[REAS_ROW_GATE];
        const uint32_t operand = row[REAS_ROW_OPERAND];
        const uint32_t width = code == gate::barrier ? operand : reas_gate_num_qubits(code);
        const bool symbolic =
            code == gate::delay ? operand >= REAS_UNIT_STRETCH : row[REAS_ROW_SYMBOL] != 0;
        return {code, detail::array<uint32_t>(width, reas_circuit_operation_qubits, get(), index),
                symbolic ? std::numeric_limits<double>::quiet_NaN() : value,
                code == gate::measure ? std::optional(operand) : std::nullopt,
                row[REAS_ROW_CONDITION] != 0};
    }
};

/** Circuits `first` to `first + count - 1` of a handle, made one at a time. It must outlive them.
 */
template <typename Handle, reas_status (*Make)(const Handle *, uint64_t, reas_circuit **)>
class Circuits {
  public:
    struct iterator {
        using iterator_category = std::input_iterator_tag;
        using value_type = Circuit;
        using reference = Circuit;
        using pointer = void;
        using difference_type = std::ptrdiff_t;
        const Handle *source;
        uint64_t index;
        Circuit operator*() const { return Circuit::made_by(Make, source, index); }
        iterator &operator++() { return ++index, *this; }
        iterator operator++(int) { return {source, index++}; }
        bool operator==(const iterator &other) const { return index == other.index; }
        bool operator!=(const iterator &other) const { return index != other.index; }
    };
    Circuits(const Handle *source, uint64_t first, uint64_t count)
        : source_(source), first_(first), count_(count) {}
    iterator begin() const { return {source_, first_}; }
    iterator end() const { return {source_, first_ + count_}; }
    uint64_t size() const { return count_; }

  private:
    const Handle *source_;
    uint64_t first_, count_;
};

} // namespace reas

#endif
