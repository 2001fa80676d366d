title: One pier on four bearings that follow Hwang's model

devices:
  bearing:
    type: hwang
    # A fit to the KL301 bearing, prescragged to 250 %, in sine cycles of 2.5 s.
    a1: 1.491 kip/in
    a2: -0.0493 kip/in^3
    a3: 0.00291 kip/in^5
    a6: 0.620 kip
    a7: 0.0510 kip/in^2
    a8: 9.38 in/s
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
