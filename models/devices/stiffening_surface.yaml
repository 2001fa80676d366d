title: One pier on four bearings with a stiffening surface

devices:
  bearing:
    type: stiffening_surface
    # Table 3.2 of Grant, Fenves and Auricchio (2005). For study, not for design.
    k1: 3.29 kip/in
    k2: 0.7 kip/in
    k3: 0.35 kip/in
    yield_radius: 0.7 kip
    bounding_radius: 2.8 kip
    k4: 8 kip/in
    stiffening_radius: 0.71 in   # fitted to the first loading of the KL301 bearing
    rubber_thickness: 1.8 in
    size_factor: 5.6          # from the test bearing to bridge size
  column:
    type: elastic
    stiffness: 71.5 MN/m

deck:
  weight: 10 MN

supports:
  P1:
    pier: {device: column, weight: 1 MN}
    bearings: {device: bearing, count: 4}

ground_motion:
  x: ../../ground_motions/far_field/RSN1116_SHI000.AT2
  y: ../../ground_motions/far_field/RSN1116_SHI090.AT2
  scale: 2

damping: {type: stiffness, ratio: 2 %, periods: 0.75 s}
