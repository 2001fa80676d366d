from . import motions as motions
from ._version import __version__ as __version__
from .devices.device import Device as Device
from .devices.registry import device as device
from .inputs.errors import InputError as InputError
from .motions.ground_motion import GroundMotion as GroundMotion
from .motions.loading import load_motion as load_motion
from .motions.suite import load_suite as load_suite
