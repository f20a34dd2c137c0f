"""Short decimal numbers read eight characters at a time, which is most of a logger file.

Each cell's last eight bytes are taken as one integer, and its digits are combined in three
multiplications. Dividing that whole number by a power of ten rounds exactly as ``float`` does.
"""

import numpy as np

from windreport.core.arrays import BoolArray, FloatArray, IntArray

_EACH_BYTE = 0x0101010101010101
_LAST_BYTES = np.array([2**64 - 2 ** (64 - 8 * count) for count in range(9)], np.uint64)
# By the number of bits before the decimal mark, which is 64 where there is none.
_DIVISORS = np.array([10.0 ** max(7 - bits // 8, 0) for bits in range(65)])


def short_numbers(
    text: bytes, starts: IntArray, ends: IntArray, mark: str
) -> tuple[FloatArray, BoolArray]:
    """The values of the cells ``text[start:end]``, and which of them could be read this way.

    Those are an optional minus and then up to eight digits, one of which may be the mark.
    """
    padded = bytes(8) + text + bytes(1)
    words = np.ndarray(len(text) + 1, "<u8", padded, strides=(1,))[ends]
    negative = np.frombuffer(padded, np.uint8)[8:].take(starts) == ord("-")
    length = ends - starts - negative
    words ^= ord("0") * _EACH_BYTE
    words &= _LAST_BYTES.take(length, mode="clip")

    odd = ((words + 0x76 * _EACH_BYTE) | words) >> 7 & _EACH_BYTE  # a 1 in each byte above 9
    before, marked = odd - 1, odd != 0
    read = (odd & before == 0) & (words & odd * 0xFF == odd * (ord(mark) ^ ord("0")))
    read &= (length > marked) & (length <= 8)

    divisors = _DIVISORS.take(np.bitwise_count(before))
    before *= marked
    words = words & ~(before | odd * 0xFF) | (words & before) << 8  # close up over the mark
    words = (words * 10 + (words >> 8)) & 0x00FF00FF00FF00FF
    words = (words * 100 + (words >> 16)) & 0x0000FFFF0000FFFF
    words = (words * 10_000 + (words >> 32)) & 0xFFFFFFFF
    values = words.astype(np.int64) / divisors
    return np.negative(values, out=values, where=negative), read
