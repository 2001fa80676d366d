# Response spectra.
