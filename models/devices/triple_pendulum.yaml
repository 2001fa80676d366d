title: One pier on four triple pendulum bearings

devices:
  bearing:
    type: triple_pendulum
    radius_1: 0.3 m           # each of the two inner surfaces
    friction_1: 0.02
    capacity_1: 50 mm
    radius_2: 2 m             # the outer surfaces
    friction_2: 0.06
    capacity_2: 350 mm
    friction_3: 0.10          # radius_3 and capacity_3 are as for surface 2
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
