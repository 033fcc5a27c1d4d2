"""What measurements say: fits to readings and to whole logs, and h predicted for air."""

from fintui.features import Listing, Study

# fmt: off
STUDIES = [
    Study("fit", "Fit h to measured temperatures.", ".study.fit:fit"),
    Study("angstrom", "Find the diffusivity from periodic heating.", ".study.angstrom:angstrom"),
    Study("air", "Predict h for a pin in still or moving air.", ".study.air:air"),
]
VIEWS = [
    Listing("lab", "Readings", "Measured temperatures", ".views.fit:readings"),
    Listing("lab.fit", "Fit", "Fit to the measured temperatures", ".views.fit:fit"),
    Listing("lab.residuals", "Residuals", "Residuals of the fit", ".views.fit:residuals"),
    Listing("lab.log", "Log", "Fit to the whole log", ".views.logs:over_time"),
    Listing("lab.file", "File", "What was read from the data file", ".views.data_file:data_file", last=True),
    Listing("lab.waves", "Waves", "Diffusivity by Ångström's method", ".views.logs:waves"),
    Listing("lab.air", "Air", "Coefficients predicted for air", ".views.air:coefficients"),
]
# fmt: on
