title: A lead-rubber bearing with the ratios of the Toe Toe Bridge (Robinson 1982)
method: lead_rubber
weight: 1500 kN
strength_ratio: 8 %
stiffness_per_weight: 1.1 /m
shear_modulus: 0.7 MPa
layer_thickness: 15 mm
layers: 12
shim_thickness: 3 mm
cover: 10 mm
displacement_capacity: 300 mm
spectrum: {type: aashto, a_s: 0.4 g, s_ds: 1 g, s_d1: 0.55 g}

checks:
  thermal_displacement: 30 mm
  creep_displacement: 10 mm
  rotation: 0.002 rad
  shim_yield_stress: 240 MPa
