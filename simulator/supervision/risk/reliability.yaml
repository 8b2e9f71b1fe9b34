# Reliability figures for maintenance and route risk.
#
# EVERY FIGURE HERE IS ASSUMED. None was measured on a railway. They are of a plausible order, so
# that a sound station stays under the limit and a worn or unchecked element takes a route over it.
# To use your own, put a file like this one in the state folder. What it leaves out is taken from
# here.
format: 1

# Failures an hour, of one element in good order.
rates: {section: 2e-5, points: 5e-5, signal: 1e-5, crossing: 4e-5}

# Rates of single elements, such as points: {12: 2e-4}.
elements: {}

# For how many hours a route depends on its elements.
exposure_hours: 1

# What the failure of a route costs, by its kind; and of single routes, such as {N-N3: 30000}.
losses: {train: 10000, shunt: 1000}
routes: {}
unit: cost units

# A route whose risk, probability x loss, is above this gets a warning.
limit: 40

# Days from one inspection to the next.
inspection_days: {section: 90, points: 30, signal: 180, crossing: 30}

# What multiplies a rate.
factors:
  overdue: 20      # is added for each further interval that an inspection is overdue
  unplanned: 100   # it has failed, works again, and has not been checked
  hazardous: 1000
  most: 1000       # no one factor goes above this

# A throw may take `tolerance` longer than it should. Each `doubling` beyond that doubles the rate.
wear: {tolerance: 0.2, doubling: 0.08}
