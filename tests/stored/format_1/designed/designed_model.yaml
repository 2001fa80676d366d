# Designed by the method aashto_simplified: ok.
title: Pier on lead-rubber bearings
units: {length: m, force: kN}
devices:
  lead:
    type: bilinear
    stiffness: 11 kN/mm
    post_yield_ratio: 10 %
    yield_force: 215.198 kN
    displacement_capacity: 450 mm
    bounds: {lower: {strength: 0.8}, upper: {strength: 1.5}}
  column: {type: elastic, stiffness: 71.5 MN/m}
  spare: {type: elastic, stiffness: 1 MN/m}
deck: {weight: 10 MN}
supports:
  P1:
    pier: {device: column, weight: 1000}
    bearings: {device: lead, count: 4}
damping: {type: stiffness, ratio: 2 %, periods: 0.3 s}
ground_motion: {x: "/tmp/format_1/slow_x.txt", y: "/tmp/format_1/slow_y.txt", time_step: 0.05 s, units: g, scale: 1.5}
analysis: {integrator: hht, alpha: -0.05, time_step: 0.05 s}
