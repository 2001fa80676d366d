"""The compiled core: numbers in, numbers out. One copy is built for each lane width."""

import threading

import numpy as np

include "lanes.pxi"
include "law.pxi"
include "laws/all.pxi"
include "drive.pxi"
include "sparse.pxi"
include "factors.pxi"
include "system.pxi"
include "binder.pxi"
include "linear_solve.pxi"
include "newton.pxi"
include "energy.pxi"
include "stepping.pxi"
include "block.pxi"
include "batch.pxi"
include "spectra.pxi"

BATCH_SIZE = LANES
WIDEST_SUPPORTED = widest_supported()
