from .result import StudyResult as StudyResult
from .result import load_result as load_result
from .study import Study as Study
from .study import StudyWarning as StudyWarning
