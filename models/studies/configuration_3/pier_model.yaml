# Grant, Fenves and Auricchio (2005), Figs. 7.61 to 7.63.
title: Configuration 3, model of a yielding pier
model: ../../configuration_3.yaml
suite: ../design_level.csv
set: {analysis.time_step: 0.005 s}
scale: {from: 0.1, to: 2.0, step: 0.1}
# The pier yields at Configuration 1's design force, F_bd = 2.489 MN.
cases:
  Takeda:
    devices.column: {type: takeda, stiffness: 71.5 MN/m, yield_force: 2.489 MN,
                     post_yield_ratio: 5 %, alpha: 0.5, beta: 0}
  bilinear, uncoupled:
    devices.column: {type: bilinear, stiffness: 71.5 MN/m, yield_force: 2.489 MN,
                     post_yield_ratio: 5 %, coupled: false}
  bilinear, coupled:
    devices.column: {type: bilinear, stiffness: 71.5 MN/m, yield_force: 2.489 MN,
                     post_yield_ratio: 5 %}
