# Grant, Fenves and Auricchio (2005), Fig. 7.5.
title: Configuration 1, type of bearing
model: ../../configuration_1.yaml
suite: ../design_level.csv
set: {analysis.time_step: 0.005 s}
scale: {from: 0.1, to: 2.0, step: 0.1}
cases:
  high-damping rubber: {}
  # The report gives no lead-rubber parameters. These have 15 % damping at its design
  # displacement of 375 mm, and meet the Los Angeles spectrum there by its method.
  lead-rubber:
    devices.rubber: {type: bilinear, stiffness: 8.386 MN/m, post_yield_ratio: 10 %,
                     characteristic_strength: 101.7 kN}
  pendulum, low friction:
    devices.rubber: {type: friction_pendulum, friction: 0.06, radius: 2.3 m}
  pendulum, high friction:
    devices.rubber: {type: friction_pendulum, friction: 0.12, radius: 1.5 m}
