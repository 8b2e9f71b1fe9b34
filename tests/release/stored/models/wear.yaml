# The two-pole lamp circuit as a fault tree, with wiring that ages. Every number is assumed.
format: 1
name: Two-pole lamp circuit, ageing
mission_time: 1 year
target: 2e-8
years: 30
components:
  Contact welds: {rate: 1e-7, growth: 0.03}
  Insulation fails: {rate: 5e-7, growth: 0.09}
gates:
  Lamp lights falsely: {and: [2 × Pole is bridged]}
  Pole is bridged: {or: [Contact welds, Insulation fails]}
