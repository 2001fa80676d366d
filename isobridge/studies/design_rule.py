"""Which statistic of a suite is its design value.

The rule is that of AASHTO (1999), as given by Grant et al. (2005), §6.1.5.
"""

FEWEST_PAIRS = 3
_FEWEST_PAIRS_FOR_THE_MEAN = 7


def design_statistic(pairs: int) -> str | None:
    """The maximum of three to six pairs, the mean of more, and none of fewer."""
    if pairs < FEWEST_PAIRS:
        return None
    return "mean" if pairs >= _FEWEST_PAIRS_FOR_THE_MEAN else "maximum"
