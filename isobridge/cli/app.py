"""The entry point. A command's module is imported only when it is called."""

import importlib
import io
import sys

from isobridge._version import __version__

# Each name is a module of this package with a Typer function ``command``.
COMMANDS = {
    "init": "Copy the example models and records into a folder.",
    "check": "Validate a model, and say what was understood.",
    "run": "Run one time-history analysis.",
    "sweep": "Run a study of many analyses.",
    "modes": "List periods and mass participation.",
    "record": "Show what a record file holds.",
    "spectrum": "Compute response spectra of a pair or a suite.",
    "scale": "Scale a suite to a target spectrum.",
    "devices": "List the device types and their parameters.",
    "cycle": "Drive a device along an orbit or a test protocol.",
    "loops": "Reduce a test's loops, cycle by cycle.",
    "calibrate": "Fit a device to test data.",
    "design": "Size devices to meet a target.",
    "export": "Print a model as an OpenSeesPy script.",
}


def overview() -> str:
    """The text of ``isobridge --help``."""
    commands = "\n".join(f"  {name:<11}{what}" for name, what in COMMANDS.items())
    return (
        "Usage: isobridge COMMAND [ARGUMENTS]\n\n"
        "Nonlinear time-history analysis of seismically isolated bridges.\n\n"
        f"Commands:\n{commands}\n\n"
        "'isobridge COMMAND --help' describes one; '--version' gives the version.\n"
        "Exit status: 0 done, 1 an analysis or check failed, 2 bad input."
    )


def main(arguments: list[str] | None = None) -> None:
    """Run a command, and exit with its status."""
    name, *rest = (sys.argv[1:] if arguments is None else arguments) or ["--help"]
    if name in ("--help", "-h", "--version"):
        print(f"isobridge {__version__}" if name == "--version" else overview())
        sys.exit(0)

    import typer

    from isobridge.inputs.errors import InputError, suggest

    # A name in any script must print, whatever the terminal's encoding.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        if name not in COMMANDS:
            raise InputError(f"unknown command '{name}'", suggest(name, COMMANDS))
        app = typer.Typer(
            add_completion=False,
            pretty_exceptions_enable=False,
            rich_markup_mode=None,
            context_settings={"help_option_names": ["--help", "-h"]},
        )
        app.command()(importlib.import_module(f"isobridge.cli.{name}").command)
        app(rest, prog_name=f"isobridge {name}")
    except InputError as error:
        for problem in error.problems:
            print(f"error: {problem}", file=sys.stderr)
        sys.exit(2)
