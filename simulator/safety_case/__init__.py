"""A station's safety case: its proof, a campaign and the analysis that rests on both."""

SAMPLE = 250  # faults of each family, unless the user says
