title: A mass tuned to a deck mode of 1.69 Hz
method: tuned_mass
modal_mass: 800 t
period: 0.592 s
damping_ratio: 2 %
mass_ratio: 5 %
rule: equal_damping           # or white_noise, or den_hartog
stroke: 300 mm
suite: ../../ground_motions/far_field.csv
