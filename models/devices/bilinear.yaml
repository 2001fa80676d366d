title: One pier on four bilinear bearings

devices:
  bearing:
    type: bilinear
    stiffness: 12 MN/m
    post_yield_stiffness: 1.2 MN/m
    characteristic_strength: 180 kN
    bounds:                   # applied by analysis.bound
      lower: {strength: 0.8, stiffness: 0.9}
      upper: {strength: 1.4, stiffness: 1.2}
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
