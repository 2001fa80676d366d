"""Nonlinear time-history analysis of seismically isolated bridges.

The public names are listed in ``__init__.pyi``, and imported on first use.
"""

import sys

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)

if "IPython" in sys.modules:
    from isobridge.reports.notebook import register as _register

    _register()
