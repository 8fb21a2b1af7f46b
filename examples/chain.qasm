// A transverse-field Ising chain of four spins, in 16 Trotter steps.
OPENQASM 3.0;
include "stdgates.inc";
gate rzz(theta) a, b { cx a, b; rz(theta) b; cx a, b; }
qubit[4] q;
for int step in [1:16] {
    rx(0.1 * pi) q;
    rzz(0.75) q[0], q[1];
    rzz(0.95) q[2], q[3];
    rzz(0.85) q[1], q[2];
}
