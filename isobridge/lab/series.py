"""A series of tests of one specimen, which rests after each."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from isobridge.devices.device import Device
from isobridge.devices.driving import Path, drive_parts, path_from_rest
from isobridge.devices.parts import Law, Part, state_names
from isobridge.inputs.arrays import Floats
from isobridge.inputs.errors import InputError
from isobridge.inputs.fields import Quantity
from isobridge.inputs.kinds import check_kind, one_or_more
from isobridge.lab.measurement import Loading, Measurement


@dataclass(frozen=True)
class Cycling:
    """One device's response to each loading, and warnings that it is out of range."""

    tests: tuple[Measurement, ...]
    warnings: tuple[str, ...]


def cycle(
    device: Device,
    loadings: Loading | Sequence[Loading],
    *,
    load: float | str | None = None,
) -> Cycling:
    """Drive one device through each loading in turn, under the normal force ``load``.

    Every test starts from rest. Rubber keeps its scragging and recovers from
    Mullins' effect (Grant et al. 2005, §5.1); any other device starts as new.
    """
    check_kind(device, Device, "a device")
    series = one_or_more(loadings, Loading, "a Loading")
    normal_force = read_load(load)
    parts = device._parts(normal_force)
    tests = []
    for loading, scragging in zip(series, earlier_reaches(series), strict=True):
        check_loading(device, loading)
        path = path_from_rest(loading.displacement, loading.time)
        force = forces_after_rest([parts], path, scragging)[0]
        tests.append(
            Measurement(loading.displacement, force, loading.time, name=loading.name)
        )
    reach = max(each.largest_displacement for each in series)
    warnings = [*device._at_full_size()._range_warnings(reach, normal_force)]
    if (capacity := device.displacement_capacity) and reach > capacity:
        warnings.append(
            f"the path reaches {reach / capacity:.0%} of the displacement capacity"
        )
    return Cycling(tuple(tests), tuple(warnings))


def read_load(load: float | str | None) -> float | None:
    try:
        return None if load is None else Quantity("N", above=0).read(load)
    except InputError as error:
        raise InputError(
            f"load: {error.problems[0].cause}", error.problems[0].remedy
        ) from None


def check_loading(device: Device, loading: Loading) -> None:
    """Refuse a loading on which this device's force would mean nothing."""
    if loading.time is None and device._depends_on_rate:
        raise InputError(
            f"the force of this {device.type} depends on the rate, "
            f"but '{loading.name}' has no times",
            "Add a column 'time [s]' to a file, or give a generated path a period.",
        )
    if device._axial and "y" in loading.directions:
        raise InputError(
            f"a {device.type} acts along one line, but '{loading.name}' moves along y",
            "Use a path along x alone.",
        )


def earlier_reaches(series: Sequence[Loading]) -> list[float]:
    """For each test, the largest displacement in the tests before it."""
    reaches = np.maximum.accumulate(
        [0.0, *(each.largest_displacement for each in series[:-1])]
    )
    return [float(each) for each in reaches]


def forces_after_rest(
    devices: Sequence[Sequence[Part]], path: Path, scragging: float
) -> Floats:
    """Forces (devices, steps, 2) of devices that were once taken to ``scragging``.

    Back at rest, D_S equals the largest displacement so far (Eq. 4.20), and nothing
    else lasts. So a test can be run without running those before it.
    """
    alike = defaultdict(list)
    for index, parts in enumerate(devices):
        kinds = (getattr(part, "name", type(part)) for part in parts)
        alike[*kinds, *(part.axis for part in parts)].append(index)
    forces = np.empty((len(devices), len(path.rates), 2))
    for group in alike.values():
        rested = [[_scragged(part, scragging) for part in devices[at]] for at in group]
        forces[group] = drive_parts(rested, path)[0]
    return forces


def _scragged(part: Part, reach: float) -> Part:
    if not (reach and isinstance(part, Law) and "scragging" in state_names(part.name)):
        return part
    damage = max(reach, part.state[state_names(part.name).index("largest")])
    return part.with_state({"scragging": damage, "largest": damage})
