"""All that a solver needs, as frozen data with no solver's tricks in it."""
