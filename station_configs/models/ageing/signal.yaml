# The control of one signal, as a block diagram. Every number is assumed.
format: 1
name: Signal control, ageing
mission_time: 30 days   # between tests
years: 40
components:   # dangerous failures an hour when new, and their growth a year
  Processor: {rate: 4e-7, growth: 0.04}
  Output relay: {rate: 1e-6, growth: 0.11}
  Lamp monitor: {rate: 3e-7, growth: 0.06}
  Cable: {rate: 8e-10, growth: 0.08, age: 5}
  Terminals: {rate: 5e-10, growth: 0.02}
blocks:
  Signal control: {series: [Logic, Switching, Cable, Terminals]}
  Logic: {need: 2, of: [3 × Processor]}
  Switching: {parallel: [2 × Pole]}
  Pole: {series: [Output relay, Lamp monitor]}
