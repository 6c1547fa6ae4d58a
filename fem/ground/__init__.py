"""One-dimensional response of a site to vertically travelling shear waves."""

from fem.ground.analysis import site_response
from fem.ground.deconvolution import Deconvolution, deconvolve
from fem.ground.ground_response import GroundResponse

__all__ = ["Deconvolution", "GroundResponse", "deconvolve", "site_response"]
