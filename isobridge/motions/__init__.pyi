from .ground_motion import GroundMotion as GroundMotion
