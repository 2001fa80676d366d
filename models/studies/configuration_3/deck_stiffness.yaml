# Grant, Fenves and Auricchio (2005), Figs. 7.67 to 7.69.
title: Configuration 3, stiffness of the deck
model: ../../configuration_3.yaml
suite: ../design_level.csv
set: {analysis.time_step: 0.005 s}
scale: {from: 0.1, to: 2.0, step: 0.1}
vary:
  deck.section.EI: [2e5 kN*m^2, 2e6 kN*m^2, 2e7 kN*m^2, 2e8 kN*m^2]
