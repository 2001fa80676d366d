# Grant, Fenves and Auricchio (2005), Figs. 7.43 to 7.45.
title: Configuration 3, scragging
model: ../../configuration_3.yaml
suite: ../design_level.csv
set: {analysis.time_step: 0.005 s}
scale: {from: 0.1, to: 2.0, step: 0.1}
cases:
  prescragged, stable: {}
  prescragged, scragging: {devices.rubber.degradation: scragging}
  virgin, stable: {devices.rubber.prescragged_to: 0}
  virgin, scragging:
    devices.rubber.prescragged_to: 0
    devices.rubber.degradation: scragging
