# The pendulum that loads the pier least, by time history at both bounds.
model: pendulum_bridge.yaml
suite: ../../ground_motions/far_field.csv
scale: 1.5
method: time_history

find:
  devices.pendulum.radius: [1.5 m, 5 m]
  devices.pendulum.friction: [3 %, 12 %]
minimise: P1.pier.force
limits:
  A1.bearings.displacement: 250 mm
