# The friction that keeps the bearings to 0.25 m at the lower bound, with every check.
model: pendulum_bridge.yaml
method: en1998_fundamental_mode     # or aashto_simplified, or aashto_multimode
spectrum: {type: eurocode8, a_g: 0.4 g, ground: B, t_d: 2.5 s}

find:
  devices.pendulum.friction: [2 %, 12 %]
target:
  A1.bearings.displacement: 250 mm

checks:
  thermal_displacement: 30 mm
  creep_displacement: 20 mm
  supports:
    P1: {thermal_displacement: 0 mm, creep_displacement: 0 mm}
  wind_force: 600 kN
  braking_force: 500 kN
