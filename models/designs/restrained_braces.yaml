title: The least steel in buckling-restrained braces, for three performance levels
method: restrained_braces
storeys:
  - {mass: 60 t, stiffness: 9 MN/m, height: 3 m, bay: 4 m}
  - {mass: 50 t, stiffness: 7 MN/m, height: 3 m, bay: 4 m}
yield_stress: 275 MPa
largest_area: 40 cm^2
levels:
  operational: {intensity: 0.3, drift: 0.4 %}
  life_safety: {intensity: 1, drift: 1 %}
  near_collapse: {intensity: 1.5, drift: 2 %}
suite: ../../ground_motions/far_field.csv
