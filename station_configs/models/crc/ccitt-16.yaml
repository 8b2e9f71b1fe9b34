# A 16-bit CRC over a frame of 128 bytes.
format: 1
name: CRC-16 over 128 bytes
poly: x^16 + x^12 + x^5 + 1
bits: 1024
ber: 1e-6  # assumed
