"""A model and a motion as a stand-alone OpenSeesPy script."""
