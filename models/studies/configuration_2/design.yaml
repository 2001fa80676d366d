# Grant, Fenves and Auricchio (2005), Figs. 7.24 to 7.27.
title: Configuration 2, design spectrum and design strain
model: ../../configuration_2.yaml
suite: ../design_level.csv
set: {analysis.time_step: 0.005 s}
scale: {from: 0.1, to: 2.0, step: 0.1}
# The report's sizes for each spectrum and strain.
cases:
  bidirectional spectrum, 150 %: {}
  one-directional spectrum, 150 %: {devices.rubber.size_factor: 4.6}
  bidirectional spectrum, 200 %: {devices.rubber.size_factor: 4.7}
