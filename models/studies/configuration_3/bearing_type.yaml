# Grant, Fenves and Auricchio (2005), Figs. 7.40 to 7.42.
title: Configuration 3, type of bearing
model: ../../configuration_3.yaml
suite: ../design_level.csv
set: {analysis.time_step: 0.005 s}
scale: {from: 0.1, to: 2.0, step: 0.1}
cases:
  high-damping rubber: {}
  # The report gives no lead-rubber parameters. These have 15 % damping at its design
  # displacement of 375 mm, and meet the Los Angeles spectrum there by its method.
  # They are enlarged by 4.4 / 4.3, as its own are for this configuration.
  lead-rubber:
    devices.rubber: {type: bilinear, stiffness: 8.386 MN/m, post_yield_ratio: 10 %,
                     characteristic_strength: 101.7 kN, size_factor: 1.023}
  pendulum, low friction:
    devices.rubber: {type: friction_pendulum, friction: 0.06, radius: 2.4 m}
  pendulum, high friction:
    devices.rubber: {type: friction_pendulum, friction: 0.12, radius: 1.6 m}
