title: One pier on four lead-rubber bearings

devices:
  bearing:
    type: lead_rubber
    diameter: 850 mm
    cover: 15 mm
    layer_thickness: 10 mm
    layers: 24
    shim_thickness: 3 mm
    shear_modulus: 0.55 MPa
    plug_diameter: 160 mm
    rate_dependent: false     # true: the lead creeps, and is stronger when fast
    heating: false            # true: the lead weakens as it heats
  column:
    type: elastic
    stiffness: 71.5 MN/m

deck:
  weight: 10 MN

supports:
  P1:
    pier: {device: column, weight: 1 MN}
    bearings: {device: bearing, count: 4}

ground_motion:
  x: ../../ground_motions/far_field/RSN1116_SHI000.AT2
  y: ../../ground_motions/far_field/RSN1116_SHI090.AT2
  scale: 2

damping: {type: stiffness, ratio: 2 %, periods: 0.75 s}
