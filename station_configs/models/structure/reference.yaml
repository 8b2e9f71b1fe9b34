# A computer-based interlocking of 13 blocks, whose indices are known.
format: 1
name: Reference graph
blocks: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13]
# A link works both ways. Connections that work one way go under `arcs`.
links:
  1: [3, 4]
  2: [5]
  3: [6, 7]
  4: [6, 7]
  5: [6, 7]
  6: [8]
  7: [9]
  8: [9, 10, 11, 12, 13]
  9: [10, 11, 12, 13]
