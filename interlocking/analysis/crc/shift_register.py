"""Random errors through a CRC's shift register. It shares nothing with the exact count."""

import numpy as np

from interlocking.jit import kernel


@kernel
def count_missed(poly: int, degree: int, bits: int, ber: float, trials: int, seed: int) -> int:
    np.random.seed(seed)
    missed = 0
    for _ in range(trials):
        register = damaged = 0
        for _ in range(bits):
            error = 1 if np.random.random() < ber else 0
            damaged |= error
            register = register << 1 | error
            register ^= poly * (register >> degree)
        if damaged and not register:
            missed += 1
    return missed
