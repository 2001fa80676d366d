"""OpenSees as a peer: any model, through the exporter, in a process of its own.

    peer = Peer(model, motion, scale=1.2)
    seconds = peer.time_per_step()    # keep the least of two or more calls
    peaks = peer.peaks()              # at the fastest settings

Only the one call ``analyze(steps, dt)`` is timed, with no recorder. xara, a second
build of OpenSees, is used from this Python or from the one named by XARA_PYTHON.
"""

import importlib
import itertools
import json
import math
import os
import subprocess
import sys
import time

ENGINES = {"OpenSeesPy": "openseespy.opensees", "xara": "opensees.openseespy"}
ALGORITHMS = ("KrylovNewton", "ModifiedNewton")
SYSTEMS = ("BandGeneral", "FullGeneral")
TEST = ("NormUnbalance", 1.0, 100)
TIME_LIMIT = 120
# Systems are ranked on at most this many steps of the strong part, which is quicker.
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
        self._times = None

    @property
    def settings(self):
        """The algorithm and the system to use next: any yet untried, else the best."""
        if self._times is None:
            self._times = dict.fromkeys(self._best_of_each_algorithm(), 0.0)
        if not self._times:
            raise PeerFailed(f"{self.engine} does not converge with any settings")
        return min(self._times, key=self._times.get)

    def time_per_step(self):
        """Of one whole analysis, in seconds. The first calls try each algorithm."""
        settings = self.settings
        if seconds := self._ask(self._script, "time", [settings])[0]:
            self._times[settings] = min(self._times[settings] or seconds, seconds)
            return seconds
        del self._times[settings]
        return self.time_per_step()

    def _best_of_each_algorithm(self):
        choices = list(itertools.product(ALGORITHMS, SYSTEMS)) * 2
        times = self._ask(self._trial_script, "time", choices, TRIAL_STEPS)
        systems = {}
        for _, (algorithm, system) in sorted(
            (t or math.inf, choice) for t, choice in zip(times, choices, strict=True)
        ):
            systems.setdefault(algorithm, system)
        return systems.items()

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
    """A hundred samples about the peak, after a zero."""
    start = max(0, int((motion.x**2 + motion.y**2).argmax()) - 30)
    part = slice(min(start, len(motion.x) - 2), start + 100)
    axes = {axis: getattr(motion, axis) for axis in "xyz"}
    return motion.replace(
        **{axis: [0, *each[part]] for axis, each in axes.items() if each is not None}
    )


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
