# Grant, Fenves and Auricchio (2005), Figs. 7.38 and 7.39.
title: Configuration 3, intensity
model: ../../configuration_3.yaml
suite: ../design_level.csv
set: {analysis.time_step: 0.005 s}
scale: {from: 0.1, to: 2.0, step: 0.1}
