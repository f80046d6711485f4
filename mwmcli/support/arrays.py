"""Names for the array types used throughout."""

import numpy as np
from numpy.typing import NDArray

Flags = NDArray[np.bool_]
Int8s = NDArray[np.int8]
Int32s = NDArray[np.int32]
Int64s = NDArray[np.int64]
Floats = NDArray[np.float64]
Records = NDArray[np.void]
