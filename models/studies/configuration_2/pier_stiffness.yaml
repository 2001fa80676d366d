# Grant, Fenves and Auricchio (2005), Figs. 7.30 and 7.31.
title: Configuration 2, stiffness of the pier
model: ../../configuration_2.yaml
suite: ../design_level.csv
set: {analysis.time_step: 0.005 s}
scale: {from: 0.1, to: 2.0, step: 0.1}
# Periods of 0.75, 1.0 and 1.5 s without isolation.
vary:
  devices.column.stiffness: [71.5 MN/m, 40.2 MN/m, 17.9 MN/m]
