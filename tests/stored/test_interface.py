"""Names, arguments and flags that were released, and so must stay.

``interface.txt`` only grows. A line has a name and its arguments in order, where
``*`` comes before those that need their keyword; or a class, a colon and its data.
"""

import importlib
import inspect
import re
from functools import reduce
from pathlib import Path

import pytest

import isobridge as ib

LINES = Path(__file__).with_name("interface.txt").read_text().splitlines()
ROWS = [line.split() for line in LINES]
RELEASED = {name: rest for name, *rest in ROWS if not name.endswith(":")}
DATA = {name[:-1]: rest for name, *rest in ROWS if name.endswith(":")}


def named(name):
    return reduce(getattr, name.split(".")[1:], ib)


def arguments_of(thing):
    if not callable(thing) or (inspect.isclass(thing) and issubclass(thing, Exception)):
        return [], []
    every = [
        each
        for each in inspect.signature(thing).parameters.values()
        if each.kind not in (each.VAR_KEYWORD, each.VAR_POSITIONAL)
    ]
    ordered = [each.name for each in every if each.kind != each.KEYWORD_ONLY]
    return ordered, [each.name for each in every if each.kind == each.KEYWORD_ONLY]


@pytest.mark.parametrize("name", [name for name in RELEASED if name.startswith("ib.")])
def test_a_released_name_takes_its_arguments(name):
    ordered, keywords = arguments_of(named(name))
    old_order, _, old_keywords = " ".join(RELEASED[name]).partition("*")
    assert ordered[: len(old_order.split())] == old_order.split()
    assert set(old_keywords.split()) <= {*ordered, *keywords}


@pytest.mark.parametrize("name", DATA)
def test_a_released_class_keeps_its_data(name):
    kind = named(name)
    declared = {key for base in kind.__mro__ for key in inspect.get_annotations(base)}
    assert set(DATA[name]) <= {*declared, *dir(kind)}


@pytest.mark.parametrize("name", [name for name in RELEASED if "." not in name])
def test_a_released_command_takes_its_flags(cli, name):
    flags = re.findall(r"--[a-z][a-z-]*", cli(name, "--help").out)
    assert set(RELEASED[name]) <= set(flags)


@pytest.mark.parametrize(
    "package", ["", ".design", ".devices", ".lab", ".motions", ".reports", ".studies"]
)
def test_every_public_name_is_listed(package):
    names = importlib.import_module(f"isobridge{package}").__all__
    assert {f"ib{package}.{name}" for name in names} <= RELEASED.keys()
