# The isolated test building at Tohoku University (Nakamura et al. 2011), as nodes and
# links: 255 t on six rubber bearings of 627 kN/m, which gives a period of 1.636 s
# against the 1.6 s designed and observed. The building above them is taken as rigid.
title: Tohoku University test building

devices:
  bearing: {type: elastic, stiffness: 627 kN/m, displacement_capacity: 360 mm}

nodes:
  building: {mass: 255 t}

links:
  isolators: {nodes: building, device: bearing, count: 6}   # one node: to the ground

# An assumed value, typical of high-damping rubber; the paper gives none.
damping: {type: stiffness, ratio: 12 %, periods: 1.636 s}

# Kobe 1995 at Shin-Osaka. Paths are relative to this file.
ground_motion:
  x: ../ground_motions/far_field/RSN1116_SHI000.AT2
  y: ../ground_motions/far_field/RSN1116_SHI090.AT2
