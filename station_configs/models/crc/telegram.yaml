# This interlocking's telegram: 40 bits and a CRC-8.
format: 1
name: Telegram to an object controller
poly: 0x185
bits: 48
ber: 1e-3               # assumed: a very poor line
telegrams_per_h: 36000  # one in each 100 ms cycle
