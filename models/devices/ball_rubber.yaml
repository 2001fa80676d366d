title: One pier on four ball rubber bearings

devices:
  bearing:
    type: ball_rubber
    diameter: 950 mm          # 3.5 MPa on the gross area
    hole_diameter: 320 mm
    layer_thickness: 25 mm
    layers: 10
    shear_modulus: 0.45 MPa
    design_displacement: 250 mm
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
