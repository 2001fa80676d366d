# Grant, Fenves and Auricchio (2005), Figs. 7.64 to 7.66.
title: Configuration 3, strength of a yielding pier
model: ../../configuration_3.yaml
suite: ../design_level.csv
set:
  analysis.time_step: 0.005 s
  devices.column: {type: takeda, stiffness: 71.5 MN/m, yield_force: 2.489 MN,
                   post_yield_ratio: 5 %, alpha: 0.5, beta: 0}
scale: {from: 0.1, to: 2.0, step: 0.1}
# F_bd = 2.489 MN over 1.05, 1.0 and 0.77. The first and the last are designed for a
# ductility of 4, at intensities of 1.5 and 2.0.
vary:
  devices.column.yield_force: [2.370 MN, 2.489 MN, 3.232 MN]
