"""Drives OpenSeesPy models along paths: JSON cases in, JSON forces out.

It runs as a program of its own, because OpenSees can exit or hang.
"""

import json
import sys

import openseespy.opensees as ops


def drive(commands, path, time_step, load):
    """Node 2 follows the path; the commands join it to node 1 by element 1."""
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    ops.node(1, 0.0, 0.0, 0.0)
    ops.node(2, 0.0, 0.0, 0.0)
    ops.fix(1, 1, 1, 1, 1, 1, 1)
    ops.fix(2, 0, 0, 0, 1, 1, 1)
    ops.uniaxialMaterial("Elastic", 9, 1e12)
    for name, *arguments in commands:
        getattr(ops, name)(*arguments)
    if not load:
        ops.element("zeroLength", 2, 1, 2, "-mat", 9, "-dir", 3)
    for axis in (1, 2):
        values = [0.0, *(point[axis - 1] for point in path), path[-1][axis - 1]]
        ops.timeSeries("Path", axis, "-dt", time_step, "-values", *values)
        ops.pattern("Plain", axis, axis)
        ops.sp(2, axis, 1.0)
    ops.timeSeries("Constant", 3)
    ops.pattern("Plain", 3, 3)
    ops.load(2, 0.0, 0.0, -load, 0.0, 0.0, 0.0)
    ops.constraints("Transformation")
    ops.numberer("Plain")
    ops.system("FullGeneral")
    ops.test("NormDispIncr", 1e-12, 50)
    ops.algorithm("Newton")
    ops.integrator("LoadControl", time_step)
    ops.analysis("Static")
    forces = []
    for _ in path:
        if ops.analyze(1):
            raise RuntimeError(f"OpenSees failed with {commands}")
        forces.append(ops.eleForce(1)[6:8])
    return forces


if __name__ == "__main__":
    cases = json.load(sys.stdin)
    print(json.dumps({name: drive(**case) for name, case in cases.items()}))
