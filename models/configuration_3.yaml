# Configuration 3 of Grant, Fenves and Auricchio (2005), §7.4: Configuration 2 with a
# deck that bends in plan. The report gives the deck one cosine shape; this is a beam.
title: Configuration 3, two spans with a flexible deck

devices:
  # The Bridgestone KL301 test bearing (their Table 5.2), enlarged to bridge size.
  rubber:
    type: high_damping_rubber
    a1: 1.3387 kip/in         # the elastic force
    a2: -0.0170 kip/in^3
    a3: 0.0006 kip/in^5
    b1: 0.7436 kip            # the hysteretic force
    b2: 0.2022 kip/in^2
    b3: 1.9431 /in
    c1: 0.0018 /in^3          # scragging
    c2: 0.0059 /in^3
    c3: 0.8847                # Mullins' effect
    c4: 0.0003 /in^3
    rubber_thickness: 1.8 in
    prescragged_to: 250 %     # as delivered by the maker
    calibrated_to: 350 %      # the largest strain in its tests
    degradation: none         # or scragging, or full
    size_factor: 5.8          # lengths times 5.8, forces times 5.8 squared
  column:
    type: elastic
    stiffness: 71.5 MN/m

deck:
  weight: 20 MN
  section:
    EI: 2e7 kN*m^2            # in plan
    EA: 2e8 kN                # the report's deck does not stretch
  elements_per_span: 4

supports:
  A1:
    station: 0 m
    bearings: {device: rubber, count: 2}      # no pier: it stands on rigid ground
  P1:
    station: 10 m
    pier: {device: column, weight: 1 MN}
    bearings: {device: rubber, count: 4}
  A2:
    station: 20 m
    bearings: {device: rubber, count: 2}

# Kobe 1995 at Shin-Osaka. Paths are relative to this file.
ground_motion:
  x: ../ground_motions/far_field/RSN1116_SHI000.AT2
  y: ../ground_motions/far_field/RSN1116_SHI090.AT2
  scale: 2
