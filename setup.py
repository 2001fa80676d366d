"""Build the core: one Cython source, compiled once for each SIMD width.

ISOBRIDGE_CHECKED=1 adds bounds checks and the address and undefined-behaviour
sanitizers.
"""

import os
import platform
import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, find_packages, setup
from setuptools.command.build_ext import build_ext

CHECKED = os.environ.get("ISOBRIDGE_CHECKED") == "1"
GENERATED = Path("build/checked" if CHECKED else "build/generated")
SOURCES = sorted(str(path) for path in Path("cython_ext").rglob("*.*"))
WIDTH_FLAGS = {
    "x86_64": {4: ["-mavx2", "-mfma"], 8: ["-mavx512f", "-mavx512dq", "-mfma"]},
    "aarch64": {2: []},
    "arm64": {2: []},
}
# Pairing scalars into vectors makes each load wait for two stores.
PORTABLE_FLAGS = ["-fno-tree-vectorize", "-fno-tree-slp-vectorize"]
SANITIZERS = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"]
EXAMPLES = {
    "isobridge._examples.models": "models",
    "isobridge._examples.ground_motions": "ground_motions",
}


def translate() -> None:
    cythonize(
        [Extension("kernel", ["cython_ext/kernel.pyx"], language="c++")],
        build_dir=str(GENERATED),
        compiler_directives={
            "language_level": 3,
            "cdivision": True,
            "boundscheck": CHECKED,
            "initializedcheck": CHECKED,
            "wraparound": False,
            "auto_pickle": False,
        },
    )


def extension(width: int, flags: list[str]) -> Extension:
    """The module for one width: the translated source under its own name."""
    source = GENERATED / f"lanes{width}.cpp"
    text = (
        f"#define LANE_WIDTH {width}\n"
        f"#define PyInit_kernel PyInit_lanes{width}\n"
        '#include "cython_ext/kernel.cpp"\n'
    )
    if not source.exists() or source.read_text() != text:
        source.write_text(text)
    if sys.platform == "win32":
        options = ["/O2", "/std:c++17"]
    else:
        options = ["-std=c++17", "-fvisibility=hidden", "-fno-math-errno", "-Wno-psabi"]
        # Python's own flags may have turned these two optimisations off.
        options += ["-fstrict-aliasing", "-fno-wrapv", *flags]
        options += ["-O1", "-g1", *SANITIZERS] if CHECKED else ["-O2", "-g0"]
    return Extension(
        f"isobridge._core.lanes{width}",
        [str(source)],
        include_dirs=["cython_ext"],
        depends=SOURCES,
        language="c++",
        extra_compile_args=options,
        extra_link_args=SANITIZERS if CHECKED else [],
    )


class ParallelBuild(build_ext):
    def finalize_options(self) -> None:
        super().finalize_options()
        self.parallel = self.parallel or os.cpu_count()


translate()
widths = {1: PORTABLE_FLAGS, **WIDTH_FLAGS.get(platform.machine(), {})}
setup(
    ext_modules=[extension(*each) for each in sorted(widths.items(), reverse=True)],
    cmdclass={"build_ext": ParallelBuild},
    packages=[*find_packages(include=["isobridge*"]), *EXAMPLES],
    package_dir=EXAMPLES,
    include_package_data=False,
    package_data={
        "": ["py.typed", "*.pyi", "templates/*"],
        **{package: ["*", "*/*"] for package in EXAMPLES},
    },
    exclude_package_data={package: ["*.pyc"] for package in EXAMPLES},
)
