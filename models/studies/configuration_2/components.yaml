# Grant, Fenves and Auricchio (2005), Figs. 7.28 and 7.29.
title: Configuration 2, one- and two-directional input
model: ../../configuration_2.yaml
suite: ../design_level.csv
set: {analysis.time_step: 0.005 s}
scale: {from: 0.1, to: 2.0, step: 0.1}
components: [both, x, y]
