/** @file
 *  The operations that a circuit is made of.
 */
#ifndef REAS_CPP_GATE_HPP
#define REAS_CPP_GATE_HPP

#include "base.hpp"

namespace reas {

/** The codes of gate.h, such as `gate::rzz`. */
namespace gate {
inline constexpr reas_gate id = REAS_GATE_ID;
inline constexpr reas_gate x = REAS_GATE_X;
inline constexpr reas_gate y = REAS_GATE_Y;
inline constexpr reas_gate z = REAS_GATE_Z;
inline constexpr reas_gate h = REAS_GATE_H;
inline constexpr reas_gate s = REAS_GATE_S;
inline constexpr reas_gate sdg = REAS_GATE_SDG;
inline constexpr reas_gate sx = REAS_GATE_SX;
inline constexpr reas_gate sxdg = REAS_GATE_SXDG;
inline constexpr reas_gate cx = REAS_GATE_CX;
inline constexpr reas_gate cy = REAS_GATE_CY;
inline constexpr reas_gate cz = REAS_GATE_CZ;
inline constexpr reas_gate ecr = REAS_GATE_ECR;
inline constexpr reas_gate swap = REAS_GATE_SWAP;
inline constexpr reas_gate iswap = REAS_GATE_ISWAP;
inline constexpr reas_gate rx = REAS_GATE_RX;
inline constexpr reas_gate ry = REAS_GATE_RY;
inline constexpr reas_gate rz = REAS_GATE_RZ;
inline constexpr reas_gate rxx = REAS_GATE_RXX;
inline constexpr reas_gate rxy = REAS_GATE_RXY;
inline constexpr reas_gate rxz = REAS_GATE_RXZ;
inline constexpr reas_gate ryx = REAS_GATE_RYX;
inline constexpr reas_gate ryy = REAS_GATE_RYY;
inline constexpr reas_gate ryz = REAS_GATE_RYZ;
inline constexpr reas_gate rzx = REAS_GATE_RZX;
inline constexpr reas_gate rzy = REAS_GATE_RZY;
inline constexpr reas_gate rzz = REAS_GATE_RZZ;
inline constexpr reas_gate delay = REAS_GATE_DELAY;
inline constexpr reas_gate barrier = REAS_GATE_BARRIER;
inline constexpr reas_gate measure = REAS_GATE_MEASURE;
inline constexpr reas_gate reset = REAS_GATE_RESET;
/** In a noise model or an audit, a qubit that waits. */
inline constexpr reas_gate idle = REAS_NOISE_IDLE;
} // namespace gate

inline reas_gate gate_from_name(const std::string &name) {
    return detail::value<reas_gate>(reas_gate_from_name, detail::c_str(name));
}

inline std::string gate_name(reas_gate code) {
    const char *name = code == gate::idle ? "idle" : reas_gate_name(code);
    if (!name)
        throw Error(REAS_ERROR_ARGUMENT, "no gate has this code");
    return name;
}

inline bool is_rotation(reas_gate code) {
    return reas_gate_is_rotation(code);
}

namespace detail {

/** The qubits of a gate, out of the two that the C library gives. */
inline std::vector<uint32_t> own_qubits(reas_gate code, const uint32_t *both) {
    return {both, both + (code == gate::idle ? 1 : reas_gate_num_qubits(code))};
}

} // namespace detail

} // namespace reas

#endif
