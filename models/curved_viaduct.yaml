# An invented bridge that shows most of what a model file can say.
title: Curved, skewed viaduct with abutment gaps and dampers

devices:
  isolator:
    type: bilinear
    stiffness: 14 kN/mm
    post_yield_stiffness: 1.4 kN/mm
    characteristic_strength: 180 kN
    displacement_capacity: 400 mm
  damper:
    type: viscous_damper
    force: 600 kN
    velocity: 1 m/s
    exponent: 0.4
    stiffness: 120 kN/mm
  soil:
    type: backfill
    gap: 120 mm
    stiffness: 250 kN/mm
    ultimate_force: 5000 kN

deck:
  weight_per_length: 200 kN/m
  width: 12 m
  radius: 350 m                       # turning left
  section: {EA: 2.4e8 kN, EI: 1.9e9 kN*m^2}
  spans:
    P1: {weight_per_length: 215 kN/m} # the span that starts at P1

supports:
  A1:
    station: 0 m
    skew: 20 deg
    # A continuous deck loads its piers with more than half of each span.
    bearings: {device: isolator, offsets: [-3 m, 3 m], load: 2400 kN}
    attachments: &abutment            # between the deck and the support
      dampers: {device: damper, offsets: [-2 m, 2 m], direction: along}
      backfill: {device: soil}
  P1:
    station: 35 m
    skew: 10 deg
    bearings: {device: isolator, count: 4, offsets: [-3 m, 3 m], load: 9440 kN}
    pier:
      height: 9 m
      diameter: 2.4 m
      elastic_modulus: 32 GPa
      cracked_ratio: 0.5
      unit_weight: 24 kN/m^3
      weight: 600 kN                  # the cap beam
      p_delta: true
    foundation:
      weight: 2500 kN
      stiffness: 1500 kN/mm
      damping: 12000 kN*s/m
      rocking_stiffness: 4e7 kN*m/rad
      rocking_damping: 2e5 kN*m*s/rad
  P2:
    station: 80 m
    skew: 10 deg
    bearings: {device: isolator, count: 4, offsets: [-3 m, 3 m], load: 9440 kN}
    pier:
      height: 12 m
      columns: 2
      diameter: 1.9 m
      yield_moment: 18000 kN*m        # of one column
      yield_strain: 0.0025
      unit_weight: 24 kN/m^3
      weight: 700 kN
      across: {fixity: fixed_head}    # a portal across, a cantilever along
  A2:
    station: 115 m
    skew: 20 deg
    bearings: {device: isolator, offsets: [-3 m, 3 m], load: 2400 kN}
    attachments: *abutment

damping: {type: stiffness, ratio: 2 %, periods: 0.5 s}

# Kobe 1995 at Shin-Osaka. Paths are relative to this file.
ground_motion:
  x: ../ground_motions/far_field/RSN1116_SHI000.AT2
  y: ../ground_motions/far_field/RSN1116_SHI090.AT2
  scale: 2
  angle: 30 deg

analysis:
  time_step: 0.002 s
