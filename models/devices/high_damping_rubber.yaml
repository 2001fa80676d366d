title: One pier on four degrading high-damping rubber bearings

devices:
  bearing:
    type: high_damping_rubber
    preset: kl301             # Table 5.2 of Grant, Fenves and Auricchio (2005)
    prescragged_to: 150 %
    degradation: full
    size_factor: 5.6
    # maxwell: [{stiffness: 0.3 kip/in, viscosity: 0.1 kip*s/in}]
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
