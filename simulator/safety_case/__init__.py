"""A station's safety case: its proof, a campaign and the analysis that rests on both."""
