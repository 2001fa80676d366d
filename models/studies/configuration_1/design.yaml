# Grant, Fenves and Auricchio (2005), Figs. 7.8 and 7.9.
title: Configuration 1, design spectrum and design strain
model: ../../configuration_1.yaml
suite: ../design_level.csv
set: {analysis.time_step: 0.005 s}
scale: {from: 0.1, to: 2.0, step: 0.1}
# The report's sizes for each spectrum and strain.
cases:
  bidirectional spectrum, 150 %: {}
  one-directional spectrum, 150 %: {devices.rubber.size_factor: 4.5}
  bidirectional spectrum, 200 %: {devices.rubber.size_factor: 4.5}
