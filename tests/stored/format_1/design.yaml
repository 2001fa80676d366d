model: bridge.yaml
method: aashto_simplified
spectrum: {type: eurocode8, a_g: 0.25 g, ground: B}
bound: nominal
find:
  devices.lead.yield_force: [50 kN, 400 kN]
target:
  P1.bearings.displacement: 90 mm
