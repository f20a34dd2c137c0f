"""Plain decimal numbers out of bytes, one character of all cells at a time.

This is several times faster than numpy's own parser, and spares importing pandas.
"""

import numpy as np
from numpy.typing import NDArray

from windreport.core.arrays import BoolArray, FloatArray, IntArray

_LONGEST = 22  # a float holds the powers of ten exactly up to this one
_POWERS = np.array([10**power for power in range(_LONGEST + 1)], np.float64)


def read_decimals(
    codes: NDArray[np.uint8], starts: IntArray, lengths: IntArray, mark: str
) -> tuple[FloatArray, BoolArray]:
    """The numbers such as `` -12.5`` or NaN for a blank, and which cells hold something else."""
    other = lengths > _LONGEST
    short = np.where(other, 0, lengths).astype(np.uint8)
    whole, decimals = np.zeros(starts.shape), np.zeros(starts.shape, np.uint8)
    begun, counted, marked, negative = np.zeros((4, *starts.shape), bool)
    for place in range(int(short.max(initial=0))):
        inside = short > place
        code = codes[place:].take(starts, mode="clip") * inside
        value = code - np.uint8(ord("0"))
        digit = value < 10
        point, minus = (code == ord(mark)) & ~marked, (code == ord("-")) & ~begun
        other |= inside & ~(digit | point | minus | ((code == ord(" ")) & ~begun))
        whole *= digit * np.uint8(9) + np.uint8(1)
        whole += value * digit
        decimals += digit & marked
        counted |= digit
        marked |= point
        negative |= minus
        begun |= digit | point | minus
    whole /= _POWERS[decimals]
    np.negative(whole, out=whole, where=negative)
    whole[other | ~counted] = np.nan
    return whole, other
