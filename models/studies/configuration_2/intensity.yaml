# Grant, Fenves and Auricchio (2005), Figs. 7.16 and 7.17.
title: Configuration 2, intensity
model: ../../configuration_2.yaml
suite: ../design_level.csv
set: {analysis.time_step: 0.005 s}
scale: {from: 0.1, to: 2.0, step: 0.1}
