"""OpenSees as a peer: any model, through the exporter, in a process of its own.

    peer = Peer(model, motion, scale=1.2)
    seconds = peer.time_per_step()    # at the fastest settings that converge
    peaks = peer.peaks()              # at the same settings

Only the one call ``analyze(steps, dt)`` is timed, with no recorder. xara, a second
build of OpenSees, is used from this Python or from the one named by XARA_PYTHON.
"""

import importlib
import itertools
import json
import os
import subprocess
import sys
import time

ENGINES = {"OpenSeesPy": "openseespy.opensees", "xara": "opensees.openseespy"}
ALGORITHMS = ("KrylovNewton", "ModifiedNewton")
SYSTEMS = ("BandGeneral", "FullGeneral")
TEST = ("NormUnbalance", 1.0, 100)
TIME_LIMIT = 120
# Settings are ranked on at most this many steps of the strong part, which is quicker.
TRIAL_STEPS = 400


class PeerFailed(RuntimeError):
    pass


def python_of(engine):
    return (engine == "xara" and os.environ.get("XARA_PYTHON")) or sys.executable


def installed_engines():
    def imports(engine):
        command = [python_of(engine), "-I", "-c", f"import {ENGINES[engine]}"]
        done = subprocess.run(command, capture_output=True, timeout=TIME_LIMIT)
        return done.returncode == 0

    return [engine for engine in ENGINES if imports(engine)]


class Peer:
    def __init__(self, model, motion, *, scale=None, angle=None, engine="OpenSeesPy"):
        from isobridge.reports import opensees_script

        self.engine, self.model, self.motion = engine, model, motion
        self._script = opensees_script(model, motion, scale=scale, angle=angle)
        self._trial_script = opensees_script(
            model, strong_part(motion), scale=scale, angle=angle
        )
        self._ranked = None

    @property
    def settings(self):
        """The algorithm and the system of equations in use."""
        if self._ranked is None:
            choices = list(itertools.product(ALGORITHMS, SYSTEMS))
            times = self._ask(self._trial_script, "time", choices * 2, TRIAL_STEPS)
            ranked = sorted(
                (t, c) for t, c in zip(times, choices * 2, strict=True) if t
            )
            self._ranked = list(dict.fromkeys(choice for _, choice in ranked))
        if not self._ranked:
            raise PeerFailed(f"{self.engine} does not converge with any settings")
        return self._ranked[0]

    def time_per_step(self):
        """Of one whole analysis, in seconds."""
        while not (seconds := self._ask(self._script, "time", [self.settings])[0]):
            self._ranked.pop(0)
        return seconds

    def peaks(self):
        return self._ask(self._script, "peaks", [self.settings])[0]

    def _ask(self, script, task, settings, steps=None):
        request = [self.engine, script, task, settings, steps]
        try:
            done = subprocess.run(
                [python_of(self.engine), "-I", __file__],
                input=json.dumps(request),
                capture_output=True,
                text=True,
                timeout=TIME_LIMIT,
                env=os.environ | {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"},
            )
        except subprocess.TimeoutExpired:
            raise PeerFailed(f"{self.engine} took over {TIME_LIMIT} s") from None
        answers = [x for x in done.stdout.splitlines() if x.startswith("answer ")]
        if not answers:
            last_words = done.stderr.strip().splitlines()[-3:]
            raise PeerFailed(f"{self.engine}: {' '.join(last_words)}")
        return json.loads(answers[0].removeprefix("answer "))


def strong_part(motion):
    """A hundred samples about the peak."""
    start = max(0, int((motion.x**2 + motion.y**2).argmax()) - 30)
    part = slice(min(start, len(motion.x) - 2), start + 100)
    z = None if motion.z is None else motion.z[part]
    return motion.replace(x=motion.x[part], y=motion.y[part], z=z)


def _answer(engine, source, task, settings, steps):
    """Runs in the peer's process, which needs nothing of isobridge."""
    ops = importlib.import_module(ENGINES[engine])
    script = {"__name__": "exported", "ops": ops}
    exec(source.replace("import openseespy.opensees as ops", "", 1), script)
    # Plain HHT forms one residual fewer in each step than the script's HHT_TP.
    kind, *factors = script["INTEGRATOR"]
    integrator = kind.removesuffix("_TP"), *factors
    steps = min(steps or script["STEPS"], script["STEPS"])
    for algorithm, system in settings:
        script["build"]()
        script["excite"]()
        script["prepare"](algorithm, system, TEST, integrator)
        if task == "peaks":
            yield script["analyse"]()
            continue
        start = time.perf_counter()
        code = ops.analyze(steps, script["TIME_STEP"])
        yield (time.perf_counter() - start) / steps if code == 0 else None


if __name__ == "__main__":
    print("\nanswer", json.dumps(list(_answer(*json.load(sys.stdin)))))
