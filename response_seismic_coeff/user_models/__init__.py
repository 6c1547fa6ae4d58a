"""The displacement-matched method, and the paper's, on a model that the user builds with OpenSeesPy."""
