title: One pier on rubber bearings, with a fluid damper

devices:
  damper:
    type: viscous_damper
    force: 800 kN             # at the velocity below
    velocity: 1 m/s
    exponent: 0.4
    stiffness: 200 MN/m
  bearing:
    type: laminated_rubber
    diameter: 800 mm
    layer_thickness: 10 mm
    layers: 20
    shear_modulus: 0.6 MPa
    damping_ratio: 3 %
    period: 2 s
  column:
    type: elastic
    stiffness: 71.5 MN/m

deck:
  weight: 10 MN

supports:
  P1:
    pier: {device: column, weight: 1 MN}
    bearings: {device: bearing, count: 4}
    attachments:              # between the deck and the pier
      damper: {device: damper, direction: along}

ground_motion:
  x: ../../ground_motions/far_field/RSN1116_SHI000.AT2
  y: ../../ground_motions/far_field/RSN1116_SHI090.AT2
  scale: 2

damping: {type: stiffness, ratio: 2 %, periods: 0.75 s}
