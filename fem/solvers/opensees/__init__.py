"""The only code that runs our own models in OpenSees."""
