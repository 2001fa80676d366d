title: Rubber braces for the four-storey frame of Dall'Asta, Ragni and Tubaldi
method: rubber_braces
storeys:
  - {mass: 72 t, shape: 0.0107, height: 2.9 m, bay: 3.8 m, braces: 2, brace_length: 4.18 m}
  - {mass: 72 t, shape: 0.0359, height: 3.1 m, bay: 3.8 m, braces: 2, brace_length: 4.3 m}
  - {mass: 72 t, shape: 0.0634, height: 3.1 m, bay: 3.8 m, braces: 2, brace_length: 4.3 m}
  - {mass: 95.4 t, shape: 0.08, height: 3.1 m, bay: 3.8 m, braces: 2, brace_length: 4.3 m}
frame: {base_shear: 432 kN, displacement: 0.236 m, ductility: 1.49}
rubber: {shear_modulus: 0.875 MPa, damping_ratio: 18 %, shear_strain: 150 %}
damping_ratio: 17 %

# With no 'spectrum', the design is for the mean spectrum of the records' x components.
suite: ../../ground_motions/far_field.csv
scale: 2.5
