"""Reading a study file."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any, TypeVar

from isobridge.bridge.loading import load_model
from isobridge.inputs.document import Document, read_document
from isobridge.inputs.errors import FilePath, InputError
from isobridge.inputs.fields import PathText, Time, reading
from isobridge.inputs.schema import Spec, require_one, translated_errors
from isobridge.inputs.slips import dropped_keys
from isobridge.motions.suite import load_suite
from isobridge.solver.model import Model
from isobridge.studies import spectrum
from isobridge.studies.answers import Answers
from isobridge.studies.changes import (
    ANGLE_ADDRESS,
    SCALE_ADDRESS,
    by_address,
)
from isobridge.studies.levels import inside
from isobridge.studies.study import Study

Loaded = TypeVar("Loaded")
_KEYWORDS = (
    "title",
    "scale",
    "angle",
    "components",
    "bound",
    "vary",
    "cases",
    "samples",
)


class _Spectrum(Spec):
    periods: Any
    strengths: Any
    yield_displacement: Any = spectrum.YIELD_DISPLACEMENT


class _RecordDefaults(Spec):
    """For records that state neither."""

    time_step: Time | None = None
    units: str | None = None


class _StudyFile(Spec):
    title: str = ""
    model: PathText | None = None
    spectrum: _Spectrum | None = None
    set: Any = None
    suite: PathText | None = None
    records: _RecordDefaults = _RecordDefaults()
    scale: Any = None
    angle: Any = None
    components: Any = None
    bound: Any = None
    vary: Any = None
    cases: Any = None
    samples: Any = None
    answers: Answers = Answers()


def load_study(path: FilePath, *, suite: FilePath | None = None) -> Study:
    """Read a study file, with its model and records. ``suite`` replaces its own."""
    document = read_document(path)
    if "model" not in document.data and document.data.keys() & {"deck", "nodes"}:
        raise InputError(
            "is a model, not a study",
            "Write a study file that names it: 'model: FILE' and 'suite: FILE'.",
            file=path,
        )
    given = _StudyFile._from_document(document)
    with translated_errors(document):
        require_one(given, "model", "spectrum")
        defaults, motions = given.records.model_dump(), None
        if suite is not None:
            motions = load_suite(suite, **defaults)
        elif given.suite:
            motions = _named_at(document, "suite", load_suite, given.suite, **defaults)
        settings = {key: getattr(given, key) for key in _KEYWORDS}
        if given.spectrum:
            study = _spectrum_study(given, given.spectrum, motions, settings)
        else:
            model = _named_at(document, "model", load_model, given.model)
            with inside("set"), reading(None, document.folder):
                changes = by_address(given.set)
                _require_effect(given, changes)
                changed = model.replace(changes)
            if motions is None:
                _require_own_motion(given, changed)
            study = Study(changed, motions, **settings)
            study._warnings += dropped_keys(model, "set", changes)
    study._document, study._answers = document, given.answers
    study._warnings += document.warnings
    return study


def _require_effect(given: _StudyFile, addresses: Iterable[str]) -> None:
    """Refuse a change to the model's motion that the study would then set aside."""
    rivals = {
        SCALE_ADDRESS: given.scale is not None and "'scale'",
        ANGLE_ADDRESS: given.angle is not None and "'angle'",
    }
    for address in addresses:
        is_record = given.suite and address.startswith("ground_motion.")
        if rival := rivals.get(address, is_record and "the suite"):
            raise InputError(
                f"has no effect, since {rival} takes its place",
                "Remove it. The step and units of a suite's files go under 'records'."
                if address not in rivals
                else "Set it in one place: the two are not combined.",
                address=address,
            )


def _require_own_motion(given: _StudyFile, model: Model) -> None:
    if model.ground_motion.x is None:
        raise InputError("'suite' is missing", "Add it: the model has no motion.")
    if given.records.model_fields_set:
        raise InputError(
            "applies only to a suite",
            "Name a 'suite', or state these in the model's 'ground_motion'.",
            address="records",
        )


def _spectrum_study(
    given: _StudyFile, points: _Spectrum, motions: Any, settings: dict[str, Any]
) -> Study:
    for key in ("set", "vary", "cases", "samples", "bound"):
        if getattr(given, key) is not None:
            raise InputError(
                "a spectrum has no model to change", "Remove this.", address=key
            )
    if motions is None:
        raise InputError("'suite' is missing", "Add it.")
    with inside("spectrum"):
        axis = spectrum.spectrum_axis(**dict(points))
    return spectrum.spectrum_study(motions, axis, **settings)


def _named_at(
    document: Document, key: str, load: Callable[..., Loaded], path: Any, **options: Any
) -> Loaded:
    """A fault in a file as a whole also says which line of the study names it."""
    try:
        return load(path, **options)
    except InputError as error:
        named = f"It is named in {document.file}, line {document.line_of((key,))}."
        raise InputError.of(
            each if each.line else replace(each, remedy=f"{each.remedy} {named}")
            for each in error.problems
        ) from None
