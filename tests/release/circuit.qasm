OPENQASM 2.0;
include "qelib1.inc";
qreg q[2];
rx(0.6) q;
rzz(0.9) q[0], q[1];
h q[1];
cx q[0], q[1];
rx(-0.6) q[0];
rzz(0.9) q[0], q[1];
