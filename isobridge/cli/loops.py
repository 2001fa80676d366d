"""``isobridge loops``: a test's loops, cycle by cycle."""

from dataclasses import asdict, astuple
from typing import Annotated

import typer

from isobridge.cli import lab_options as options
from isobridge.cli.output import JsonFlag, print_json, print_table, print_warnings
from isobridge.inputs.errors import InputError
from isobridge.lab.files import TIME_NOT_USED, load_tests
from isobridge.lab.loops import reduce_loops
from isobridge.lab.property_bounds import bounds_over, with_largest_cycles


def command(
    files: options.TestFiles,
    bearings: options.Bearings = 1,
    rubber_thickness: Annotated[
        str | None, typer.Option(metavar="LENGTH", help="Adds the shear strain.")
    ] = None,
    length_unit: options.LengthUnit = None,
    force_unit: options.ForceUnit = None,
    displacement: options.Columns = None,
    force: options.Columns = None,
    reverse_force: options.ReverseForce = False,
    as_json: JsonFlag = False,
) -> None:
    """Reduce each cycle of each test, and bound the properties over the tests."""
    thickness = None
    if rubber_thickness:
        thickness = options.positive(rubber_thickness, "m", "--rubber-thickness")
    tests = load_tests(
        files,
        bearings=bearings,
        length_unit=length_unit,
        force_unit=force_unit,
        displacement=displacement or (),
        force=force or (),
        reverse_force=reverse_force,
    )
    reduced = [reduce_loops(test, axis) for test in tests for axis in test.directions]
    if not any(loops.cycles for loops in reduced):
        raise InputError(
            "there is no complete cycle",
            "Give a test that goes out, back and out again.",
            file=files[0] if len(files) == 1 else None,
        )
    # The two directions of one test are not two specimens.
    by_test = (
        [each for each in reduced if each.test is test and each.cycles]
        for test in tests
    )
    samples = [with_largest_cycles(each) for each in by_test if each]
    bounds = bounds_over(samples)
    notes = [note for each in reduced for note in each.test.warnings + each.warnings]
    # Loops need no times.
    warnings = [w for w in dict.fromkeys(notes) if not w.startswith(TIME_NOT_USED)]
    if as_json:
        data = []
        for loops in reduced:
            cycles = options.cycles_as_data(loops)
            for cycle in cycles if thickness else ():
                cycle["shear_strain"] = cycle["amplitude"] / thickness
            name, axis = loops.test.name, loops.direction
            data.append({"name": name, "direction": axis, "cycles": cycles})
        limits = {name: asdict(each) for name, each in bounds.items()}
        print_json({"tests": data, "bounds": limits, "warnings": warnings})
        return
    options.print_loops(reduced, thickness)
    if bounds:
        print(f"Lognormal bounds over the largest cycles of {len(samples)} tests")
        print_table(
            ["", "Unit", "Mean", "Deviation", "Lower (5 %)", "Upper (95 %)"],
            (
                options.heading(tests[0]._units, name).split("\n")
                + [
                    options.cell(tests[0]._units, name, value)
                    for value in astuple(each)
                ]
                for name, each in bounds.items()
            ),
            left=2,
        )
    print_warnings(warnings)
