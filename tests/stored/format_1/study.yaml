title: Bounds and pier stiffness
model: bridge.yaml
suite: suite.csv
set: {analysis.time_step: 0.0125 s}
scale: {from: 1, to: 1.5, step: 0.5}
angle: 30 deg
components: both
cases:
  heavy: {deck.weight: 11 MN, devices.spare.stiffness: 2 MN/m}
bound: [lower, upper]
vary:
  supports.P1.bearings.count: [4]
samples:
  count: 2
  seed: 7
  vary:
    devices.column.stiffness: {distribution: lognormal, median: 70 MN/m, dispersion: 0.2}
answers:
  outputs: P1.bearings.displacement
  percentiles: [84]
  fragility: {output: P1.bearings.displacement, limit: 250 mm}
