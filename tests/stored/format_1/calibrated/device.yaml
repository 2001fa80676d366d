# Fitted to tests up to 100.0 mm, with a residual of 0.0002.
devices:
  fitted:
    type: bilinear
    stiffness: 10 kN/mm
    post_yield_stiffness: 1 kN/mm
    characteristic_strength: 60 kN
