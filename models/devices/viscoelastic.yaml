title: One pier on four equivalent linear bearings

devices:
  bearing:
    type: viscoelastic
    stiffness: 1.62 MN/m
    damping_ratio: 10 %
    period: 2.6 s             # at which the damping ratio holds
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
