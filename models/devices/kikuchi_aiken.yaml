title: One pier on four bearings of a named rubber compound

devices:
  bearing:
    type: kikuchi_aiken
    compound: x0.6
    rubber_area: 0.55 m^2
    rubber_thickness: 220 mm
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
