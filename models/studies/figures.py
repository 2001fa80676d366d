"""Run the studies of Grant, Fenves and Auricchio (2005), chapter 7, and draw them.

python models/studies/figures.py --out DIR [--suite SUITE] [STUDY.yaml ...]

Each study gets a folder in DIR, with its table, figure.png, and curves.csv: the means
over the suite that the figure shows. A study that has already run is only drawn.
"""

import argparse
import sys
from pathlib import Path

import pandas as pd
from matplotlib.figure import Figure
from scipy.optimize import brentq

import isobridge as ib

HERE = Path(__file__).resolve().parent
LEAD_RUBBER_DISPLACEMENT = 0.375  # m, §7.1.5
SHOWN_UNITS = {
    "devices.column.stiffness": ("K = {:g} MN/m", 1e6),
    "devices.column.yield_force": ("yields at {:g} MN", 1e6),
    "deck.section.EI": ("EI = {:.0e} kN·m²", 1e3),
}


def design_displacement(bearing, label):
    """Of the bearings that govern the design (§7.1.3 and Eq. 7.6)."""
    if bearing.type == "friction_pendulum":
        return bearing.radius / 8
    if bearing.type == "bilinear":
        return LEAD_RUBBER_DISPLACEMENT * bearing.size_factor
    strain = 2.0 if label.endswith("200 %") else 1.5
    return strain * bearing.rubber_thickness * bearing.size_factor


def design_values(model, label):
    """U_d and F_d of each support's bearings, keyed by output.

    Under a continuous deck the abutments govern, and the pier with its bearings
    moves as far as they do (§7.3).
    """
    bearing = model.devices["rubber"]
    if bearing.type == "high_damping_rubber":
        # The design is for prescragged rubber, whatever state it is analysed in.
        stable = {"prescragged_to": 2.5, "degradation": "none"}
        bearing = ib.device(**bearing.as_data() | stable)
    counts = {name: each.bearings.count for name, each in model.supports.items()}
    load = model.deck.weight / sum(counts.values())

    def force(support, displacement):
        secant = bearing.effective_properties(displacement, load=load).stiffness
        return counts[support] * secant * displacement

    governing = design_displacement(bearing, label)
    displacements = {"P1": governing}
    if "A1" in counts:
        pier = model.devices["column"].stiffness
        central = brentq(
            lambda u: u + force("P1", u) / pier - governing, governing / 100, governing
        )
        displacements = {"A1": governing, "P1": central}
    values = {}
    for support, displacement in displacements.items():
        values[f"{support}.bearings.displacement"] = displacement
        values[f"{support}.bearings.force"] = force(support, displacement)
    return values


def normalised(study, result):
    """Each analysis's peaks over their design values, with the label of its curve."""
    axis = next((name for name in result.axes if name != "scale"), None)
    variants = (
        result.table.groupby(axis, sort=False) if axis else [("mean", result.table)]
    )
    frames = []
    for value, rows in variants:
        text, unit = SHOWN_UNITS.get(axis, (None, None))
        label = text.format(value / unit) if text else value
        design = design_values(study.rerun(rows.index[0]).model, label)
        if "P1.pier.ductility" in rows:
            design["P1.pier.ductility"] = 1.0
        ratios = rows[list(design)] / pd.Series(design)
        frames.append(
            rows[["motion", "scale", "status"]].assign(curve=label).join(ratios)
        )
    peaks = pd.concat(frames)
    return combined_components(peaks) if axis == "components" else peaks


def combined_components(peaks):
    """The report's rules: both at once, the larger of the two alone, and their mean."""
    alone = peaks[peaks.curve != "both"]
    x, y = (alone[alone.curve == each].reset_index(drop=True) for each in "xy")
    outputs = list(peaks.columns[4:])
    larger = (
        x[outputs].where(x[outputs] >= y[outputs], y[outputs]).where(x[outputs].notna())
    )
    return pd.concat(
        [
            peaks[peaks.curve == "both"].assign(curve="both components"),
            x.assign(curve="larger of the two alone", **larger),
            alone.assign(curve="mean of the two alone"),
        ]
    )


def mean_curves(peaks):
    """A mean is missing, and leaves a gap in its line, where an analysis failed."""
    groups = peaks.drop(columns=["motion", "status"]).groupby(
        ["curve", "scale"], sort=False
    )
    return groups.mean().where(groups.count().eq(groups.size(), axis=0))


def draw(title, peaks, curves, path):
    outputs = list(curves.columns)
    figure = Figure(figsize=(3.6 * len(outputs), 3.9), layout="constrained")
    panels = figure.subplots(1, len(outputs))
    is_alone = peaks.curve.nunique() == 1
    for panel, output in zip(panels, outputs, strict=True):
        for _, rows in peaks.groupby("motion") if is_alone else ():
            panel.plot(rows.scale, rows[output], color="0.75", linewidth=0.7)
        for index, (label, means) in enumerate(curves.groupby("curve", sort=False)):
            style = ("-", "--", "-.", ":")[index % 4]
            panel.plot(means[output].droplevel("curve"), style, label=label)
        support, part, quantity = output.split(".")
        place = "Abutment" if support == "A1" else "Pier"
        ratio = {"displacement": "U / U_d", "force": "F / F_d"}.get(quantity, "μ")
        panel.set_title(
            f"{place}{' bearings:' * (part == 'bearings')} {quantity}", size=10
        )
        panel.set(xlabel="Intensity, I / I_d", ylabel=ratio, xlim=0, ylim=0)
        panel.grid(color="0.9")
    figure.suptitle(title, parse_math=False)
    entries = panels[0].get_legend_handles_labels()
    figure.legend(*entries, loc="outside lower center", ncols=2, frameon=False)
    figure.savefig(path, dpi=150)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("studies", nargs="*", type=Path, help="by default, all")
    parser.add_argument("--out", type=Path, required=True)
    parser.add_argument("--suite", type=Path, help="in place of design_level.csv")
    parser.add_argument("--overwrite", action="store_true")
    options = parser.parse_args()
    failed = 0
    for file in options.studies or sorted(HERE.glob("configuration_*/*.yaml")):
        folder = options.out / file.resolve().parent.name / file.stem
        study = ib.studies.load_study(file, suite=options.suite)
        result = study.run(out=folder, overwrite=options.overwrite)
        peaks = normalised(study, result)
        curves = mean_curves(peaks)
        curves.to_csv(folder / "curves.csv")
        draw(result.title, peaks, curves, folder / "figure.png")
        print(f"{folder}: {len(study)} analyses, {result.failed} failed")
        for warning in result.warnings:
            print(f"  warning: {warning}", file=sys.stderr)
        failed += result.failed
    return 1 if failed else 0


if __name__ == "__main__":
    try:
        sys.exit(main())
    except ib.InputError as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(2)
