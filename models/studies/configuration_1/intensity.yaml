# Grant, Fenves and Auricchio (2005), Fig. 7.4.
title: Configuration 1, intensity
model: ../../configuration_1.yaml
suite: ../design_level.csv
set: {analysis.time_step: 0.005 s}
scale: {from: 0.1, to: 2.0, step: 0.1}
