title: One pier on four bearings that follow Tsai's model

devices:
  bearing:
    type: tsai
    # A fit to the KL301 bearing, prescragged to 250 %, in sine cycles of 2.5 s.
    displacements: [0 in, 1.8 in, 3.6 in, 4.5 in]
    stiffness: [6.26 kip/in, 3.84 kip/in, 5.50 kip/in, 8.58 kip/in]
    post_yield_ratio: [0.196, 0.315, 0.230, 0.410]
    yield_displacement: 0.266 in
    gamma: 0.5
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
