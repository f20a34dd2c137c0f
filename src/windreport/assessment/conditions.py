"""What further sensors and longer records allow: shear, air density, turbulence and extremes."""

from windreport.assessment.density import Density, add_density
from windreport.assessment.extremes import Extremes, add_extremes
from windreport.assessment.shear import Shear, add_shear
from windreport.assessment.turbulence import Turbulence, add_turbulence

__all__ = [
    "Density",
    "Extremes",
    "Shear",
    "Turbulence",
    "add_density",
    "add_extremes",
    "add_shear",
    "add_turbulence",
]
