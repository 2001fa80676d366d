# The model that pendulums.yaml and least_force.yaml start from.
title: Two spans on friction pendulums

devices:
  pendulum:
    type: friction_pendulum
    radius: 2.5 m
    friction: 6 %
    displacement_capacity: 0.5 m
    bounds:
      lower: {strength: 0.85}
      upper: {strength: 1.3}
  column:
    type: takeda
    stiffness: 120 MN/m
    yield_force: 4 MN
    post_yield_ratio: 5 %

deck:
  weight: 20 MN
  width: 12 m

supports:
  A1:
    station: 0 m
    bearings: {device: pendulum, count: 2}
  P1:
    station: 40 m
    pier: {device: column, weight: 1 MN}
    bearings: {device: pendulum, count: 2}
  A2:
    station: 80 m
    bearings: {device: pendulum, count: 2}

analysis:
  time_step: 0.005 s
