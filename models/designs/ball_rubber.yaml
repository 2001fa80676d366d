title: A ball rubber bearing for the site of Özkaya (2010), §5.6.1
method: ball_rubber
weight: 1000 kN
period: 1.8 s                 # at the lower bound
shear_modulus: 0.6 MPa
layer_thickness: 20 mm
cover: 5 mm
spectrum: {type: aashto, a_s: 0.4 g, s_ds: 1 g, s_d1: 0.6 g}

checks:
  thermal_displacement: 50 mm
  creep_displacement: 0 mm
  rotation: 0.003 rad
  shim_thickness: 2 mm
  shim_yield_stress: 240 MPa
