from .catalogue import device_types as device_types
from .cycles import EffectiveProperties as EffectiveProperties
from .python_law import PythonLaw as PythonLaw
from .python_law import TrialStep as TrialStep
