from .methods import solve as solve
from .result import Check as Check
from .result import Design as Design
from .result import Response as Response
from .result import Step as Step
