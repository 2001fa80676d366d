# The size of rubber bearing that reaches 150 % strain, by the displacement-based method
# of Grant, Fenves and Auricchio (2005), on the suite's own spectrum.
model: ../configuration_1.yaml
suite: ../../ground_motions/far_field.csv
scale: 2
method: displacement_based    # or time_history
spectrum: bidirectional

find:
  devices.rubber.size_factor: [3, 10]
target:
  P1.bearings.shear_strain: 150 %
