"""This module has names for the kinds of array that every module passes around."""

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Mask = NDArray[np.bool_]
Dates = NDArray[np.datetime64]
Indices = NDArray[np.intp]
