# A patrol frigate, invented for a trial of the planner. The jobs and their answers are model-labelled.
format: 1
name: frigate
resources: {ac: {unit: kW}, dc: {unit: kW, synchronise: false}, sw: {unit: m3/h}, cw: {unit: kWth}}
defaults:
  elements: {mttf: 20000, mttr: 8}
  links: {mttf: 200000, mttr: 4}
elements:
  DG1: {label: Diesel generator 1, source: ac, capacity: 900, short_time_capacity: 990, switch: starter, restarts: false, operated: remote, seconds: 30}
  SB1: {label: Main switchboard section 1}
  DG2: {label: Diesel generator 2, source: ac, capacity: 900, short_time_capacity: 990, switch: starter, restarts: false, operated: remote, seconds: 30, normally: off}
  SB2: {label: Main switchboard section 2}
  DG3: {label: Diesel generator 3, source: ac, capacity: 900, short_time_capacity: 990, switch: starter, restarts: false, operated: remote, seconds: 30}
  SB3: {label: Main switchboard section 3}
  DG4: {label: Diesel generator 4, source: ac, capacity: 900, short_time_capacity: 990, switch: starter, restarts: false, operated: remote, seconds: 30, normally: off}
  SB4: {label: Main switchboard section 4}
  ICP: {label: Interconnector cable P}
  ICS: {label: Interconnector cable S}
  LC1: {label: Zone 1 load centre}
  LC2: {label: Zone 2 load centre}
  LC3: {label: Zone 3 load centre}
  LC4: {label: Zone 4 load centre}
  FM1: {label: Firemain section 1}
  FM2: {label: Firemain section 2}
  FM3: {label: Firemain section 3}
  FM4: {label: Firemain section 4}
  FP1: {label: Fire pump 1, demand: {ac: 75}, source: sw, capacity: 150, switch: starter, restarts: false, operated: remote, seconds: 10}
  FP2: {label: Fire pump 2, demand: {ac: 75}, source: sw, capacity: 150, switch: starter, restarts: false, operated: remote, seconds: 10, normally: off}
  FP3: {label: Fire pump 3, demand: {ac: 75}, source: sw, capacity: 150, switch: starter, restarts: false, operated: remote, seconds: 10}
  FP4: {label: Fire pump 4, demand: {ac: 75}, source: sw, capacity: 150, switch: starter, restarts: false, operated: remote, seconds: 10, normally: off}
  DFP: {label: Diesel fire pump, source: sw, capacity: 100, switch: starter, restarts: false, operated: local, seconds: 120, normally: off}
  MAG_F: {label: Forward magazine spray, demand: {sw: 40}}
  HYD_F: {label: Forward hydrants, demand: {sw: 40}}
  HYD_A: {label: Aft hydrants, demand: {sw: 40}}
  FOAM: {label: Hangar foam, demand: {sw: 40}}
  SANIT: {label: Sanitary water, demand: {sw: 20}}
  CW1: {label: Chilled water ring section 1}
  CW2: {label: Chilled water ring section 2}
  CW3: {label: Chilled water ring section 3}
  CH1: {label: Chiller 1, demand: {ac: 150, sw: 30}, source: cw, capacity: 450, switch: starter, restarts: false, operated: remote, seconds: 60}
  CH2: {label: Chiller 2, demand: {ac: 150, sw: 30}, source: cw, capacity: 450, switch: starter, restarts: false, operated: remote, seconds: 60, normally: off}
  CH3: {label: Chiller 3, demand: {ac: 150, sw: 30}, source: cw, capacity: 450, switch: starter, restarts: false, operated: remote, seconds: 60}
  RADAR: {label: Surveillance radar, demand: {ac: 90, cw: 90}, ride_through: {cw: 300}}
  OPS: {label: Operations room, demand: {ac: 60, cw: 80}, ride_through: {cw: 600}}
  GUN: {label: Gun mounting, demand: {ac: 70}}
  HVAC_F: {label: Forward accommodation air, demand: {ac: 100, cw: 220}}
  HVAC_A: {label: Aft accommodation air, demand: {ac: 100, cw: 220}}
  GALLEY: {label: Galley, demand: {ac: 120}}
  LAUNDRY: {label: Laundry, demand: {ac: 50}}
  RO: {label: Fresh water maker, demand: {ac: 40}}
  SICKBAY: {label: Sick bay, demand: {ac: 15}}
  BILGE: {label: Salvage pump, demand: {ac: 30}, restarts: true}
  SG1: {label: Steering pump 1, demand: {ac: 40}, switch: starter, restarts: true, operated: remote, seconds: 5}
  SG2: {label: Steering pump 2, demand: {ac: 40}, switch: starter, restarts: true, operated: remote, seconds: 5, normally: off}
  PROP_AUX1: {label: Forward propulsion auxiliaries, demand: {ac: 60}, restarts: true}
  PROP_AUX2: {label: Aft propulsion auxiliaries, demand: {ac: 60}, restarts: true}
  RECT: {label: 24 V rectifier, made_from: ac, draws: {ac: 1.1}, capacity: 20}
  BATT: {label: 24 V battery, source: dc, capacity: 15, endurance: 1800}
  DCB: {label: 24 V board}
  NAVCOM: {label: Navigation and damage control communications, demand: {dc: 10}}
links:
  QG1: {from: DG1, to: SB1, resource: ac, switch: breaker, operated: remote, seconds: 5, synchronises: true}
  QG2: {from: DG2, to: SB2, resource: ac, switch: breaker, operated: remote, seconds: 5, synchronises: true, normally: off}
  QG3: {from: DG3, to: SB3, resource: ac, switch: breaker, operated: remote, seconds: 5, synchronises: true}
  QG4: {from: DG4, to: SB4, resource: ac, switch: breaker, operated: remote, seconds: 5, synchronises: true, normally: off}
  BT12: {from: SB1, to: SB2, resource: ac, switch: breaker, operated: remote, seconds: 5, two_way: true, synchronises: true, capacity: 1200}
  BT34: {from: SB3, to: SB4, resource: ac, switch: breaker, operated: remote, seconds: 5, two_way: true, synchronises: true, capacity: 1200}
  QPF: {from: SB1, to: ICP, resource: ac, switch: breaker, operated: remote, seconds: 5, two_way: true, synchronises: true, capacity: 1200, normally: off}
  QPA: {from: SB3, to: ICP, resource: ac, switch: breaker, operated: remote, seconds: 5, two_way: true, synchronises: true, capacity: 1200, normally: off}
  QSF: {from: SB2, to: ICS, resource: ac, switch: breaker, operated: remote, seconds: 5, two_way: true, synchronises: true, capacity: 1200, normally: off}
  QSA: {from: SB4, to: ICS, resource: ac, switch: breaker, operated: remote, seconds: 5, two_way: true, synchronises: true, capacity: 1200, normally: off}
  LC1_N: {from: SB1, to: LC1, resource: ac, switch: breaker, operated: automatic, seconds: 1, synchronises: false, capacity: 500, label: LC1 ABT normal}
  LC1_A: {from: SB3, to: LC1, resource: ac, switch: breaker, operated: automatic, seconds: 1, synchronises: false, capacity: 500, normally: off, label: LC1 ABT alternative}
  LC2_N: {from: SB2, to: LC2, resource: ac, switch: breaker, operated: automatic, seconds: 1, synchronises: false, capacity: 500, label: LC2 ABT normal}
  LC2_A: {from: SB4, to: LC2, resource: ac, switch: breaker, operated: automatic, seconds: 1, synchronises: false, capacity: 500, normally: off, label: LC2 ABT alternative}
  LC3_N: {from: SB3, to: LC3, resource: ac, switch: breaker, operated: local, seconds: 60, synchronises: false, capacity: 500, label: LC3 MBT normal}
  LC3_A: {from: SB2, to: LC3, resource: ac, switch: breaker, operated: local, seconds: 60, synchronises: false, capacity: 500, normally: off, label: LC3 MBT alternative}
  LC4_N: {from: SB4, to: LC4, resource: ac, switch: breaker, operated: automatic, seconds: 1, synchronises: false, capacity: 500, label: LC4 ABT normal}
  LC4_A: {from: SB1, to: LC4, resource: ac, switch: breaker, operated: automatic, seconds: 1, synchronises: false, capacity: 500, normally: off, label: LC4 ABT alternative}
  FV12: {from: FM1, to: FM2, resource: sw, switch: valve, operated: remote, seconds: 20, two_way: true}
  FV23: {from: FM2, to: FM3, resource: sw, switch: valve, operated: remote, seconds: 20, two_way: true}
  FV34: {from: FM3, to: FM4, resource: sw, switch: valve, operated: remote, seconds: 20, two_way: true}
  FV41: {from: FM4, to: FM1, resource: sw, switch: valve, operated: remote, seconds: 20, two_way: true}
  Q_FP1: {from: LC1, to: FP1, resource: ac, switch: breaker, operated: remote, seconds: 5}
  FD1: {from: FP1, to: FM1, resource: sw, switch: valve, operated: remote, seconds: 20, non_return: true, mutual: false}
  Q_FP2: {from: LC2, to: FP2, resource: ac, switch: breaker, operated: remote, seconds: 5}
  FD2: {from: FP2, to: FM2, resource: sw, switch: valve, operated: remote, seconds: 20, non_return: true, mutual: false}
  Q_FP3: {from: LC3, to: FP3, resource: ac, switch: breaker, operated: remote, seconds: 5}
  FD3: {from: FP3, to: FM3, resource: sw, switch: valve, operated: remote, seconds: 20, non_return: true, mutual: false}
  Q_FP4: {from: LC4, to: FP4, resource: ac, switch: breaker, operated: remote, seconds: 5}
  FD4: {from: FP4, to: FM4, resource: sw, switch: valve, operated: remote, seconds: 20, non_return: true, mutual: false}
  FD5: {from: DFP, to: FM4, resource: sw, switch: valve, operated: local, seconds: 90, non_return: true, mutual: false}
  V_MAG_F: {from: FM1, to: MAG_F, resource: sw, switch: valve, operated: local, seconds: 90}
  V_HYD_F: {from: FM2, to: HYD_F, resource: sw, switch: valve, operated: local, seconds: 90}
  V_HYD_A: {from: FM3, to: HYD_A, resource: sw, switch: valve, operated: local, seconds: 90}
  V_FOAM: {from: FM4, to: FOAM, resource: sw, switch: valve, operated: local, seconds: 90}
  V_SANIT: {from: FM2, to: SANIT, resource: sw, switch: valve, operated: local, seconds: 90}
  CV12: {from: CW1, to: CW2, resource: cw, switch: valve, operated: remote, seconds: 20, two_way: true}
  CV23: {from: CW2, to: CW3, resource: cw, switch: valve, operated: remote, seconds: 20, two_way: true}
  CV31: {from: CW3, to: CW1, resource: cw, switch: valve, operated: remote, seconds: 20, two_way: true}
  Q_CH1: {from: SB1, to: CH1, resource: ac, switch: breaker, operated: remote, seconds: 5}
  CS1: {from: FM1, to: CH1, resource: sw, switch: valve, operated: local, seconds: 90}
  CD1: {from: CH1, to: CW1, resource: cw, switch: valve, operated: local, seconds: 90, mutual: false}
  Q_CH2: {from: SB2, to: CH2, resource: ac, switch: breaker, operated: remote, seconds: 5}
  CS2: {from: FM2, to: CH2, resource: sw, switch: valve, operated: local, seconds: 90}
  CD2: {from: CH2, to: CW2, resource: cw, switch: valve, operated: local, seconds: 90, mutual: false}
  Q_CH3: {from: SB4, to: CH3, resource: ac, switch: breaker, operated: remote, seconds: 5}
  CS3: {from: FM4, to: CH3, resource: sw, switch: valve, operated: local, seconds: 90}
  CD3: {from: CH3, to: CW3, resource: cw, switch: valve, operated: local, seconds: 90, mutual: false}
  Q_RADAR: {from: LC2, to: RADAR, resource: ac, switch: breaker, operated: remote, seconds: 5}
  V_RADAR: {from: CW1, to: RADAR, resource: cw, switch: valve, operated: local, seconds: 90}
  OPS_N: {from: LC2, to: OPS, resource: ac, switch: breaker, operated: automatic, seconds: 1, synchronises: false, label: OPS ABT normal}
  OPS_A: {from: LC3, to: OPS, resource: ac, switch: breaker, operated: automatic, seconds: 1, synchronises: false, normally: off, label: OPS ABT alternative}
  V_OPS: {from: CW2, to: OPS, resource: cw, switch: valve, operated: local, seconds: 90}
  V_OPS2: {from: CW3, to: OPS, resource: cw, switch: valve, operated: local, seconds: 90, normally: off}
  GUN_N: {from: LC1, to: GUN, resource: ac, switch: breaker, operated: local, seconds: 60, synchronises: false, label: GUN MBT normal}
  GUN_A: {from: LC2, to: GUN, resource: ac, switch: breaker, operated: local, seconds: 60, synchronises: false, normally: off, label: GUN MBT alternative}
  Q_HVAC_F: {from: LC1, to: HVAC_F, resource: ac, switch: breaker, operated: remote, seconds: 5}
  V_HVAC_F: {from: CW1, to: HVAC_F, resource: cw, switch: valve, operated: local, seconds: 90}
  Q_HVAC_A: {from: LC4, to: HVAC_A, resource: ac, switch: breaker, operated: remote, seconds: 5}
  V_HVAC_A: {from: CW3, to: HVAC_A, resource: cw, switch: valve, operated: local, seconds: 90}
  Q_GALLEY: {from: LC3, to: GALLEY, resource: ac, switch: breaker, operated: remote, seconds: 5}
  Q_LAUNDRY: {from: LC4, to: LAUNDRY, resource: ac, switch: breaker, operated: remote, seconds: 5}
  Q_RO: {from: LC3, to: RO, resource: ac, switch: breaker, operated: remote, seconds: 5}
  Q_SICKBAY: {from: LC3, to: SICKBAY, resource: ac, switch: breaker, operated: remote, seconds: 5}
  Q_BILGE: {from: LC2, to: BILGE, resource: ac, switch: breaker, operated: remote, seconds: 5}
  SG1_N: {from: SB3, to: SG1, resource: ac, switch: breaker, operated: automatic, seconds: 1, synchronises: false, label: SG1 ABT normal}
  SG1_A: {from: SB1, to: SG1, resource: ac, switch: breaker, operated: automatic, seconds: 1, synchronises: false, normally: off, label: SG1 ABT alternative}
  Q_SG2: {from: SB2, to: SG2, resource: ac, switch: breaker, operated: remote, seconds: 5}
  Q_PROP_AUX1: {from: LC2, to: PROP_AUX1, resource: ac, switch: breaker, operated: remote, seconds: 5}
  Q_PROP_AUX2: {from: LC3, to: PROP_AUX2, resource: ac, switch: breaker, operated: remote, seconds: 5}
  Q_RECT: {from: LC2, to: RECT, resource: ac, switch: breaker, operated: remote, seconds: 5}
  D_R: {from: RECT, to: DCB, resource: dc, switch: breaker, operated: remote, seconds: 5, non_return: true}
  D_B: {from: BATT, to: DCB, resource: dc, switch: breaker, operated: remote, seconds: 5}
  D_NAV: {from: DCB, to: NAVCOM, resource: dc, switch: breaker, operated: remote, seconds: 5}
interlocks:
  - {at_most: 1, of: [LC1_N, LC1_A]}
  - {at_most: 1, of: [LC2_N, LC2_A]}
  - {at_most: 1, of: [LC3_N, LC3_A]}
  - {at_most: 1, of: [LC4_N, LC4_A]}
  - {at_most: 1, of: [OPS_N, OPS_A]}
  - {at_most: 1, of: [GUN_N, GUN_A]}
  - {at_most: 1, of: [SG1_N, SG1_A]}
goals:
  steering: SG1 or SG2
  propulsion: PROP_AUX1 or PROP_AUX2
priorities:
  - [steering, NAVCOM]
  - [HYD_F, HYD_A, MAG_F, FOAM]
  - [propulsion, BILGE, SICKBAY]
  - [OPS, RADAR, GUN]
  - [HVAC_F, HVAC_A, RO, SANIT]
  - [GALLEY, LAUNDRY]
zones:
  FWD_DG_ROOM: [DG1, DG2, SB1, SB2]
  AFT_DG_ROOM: [DG3, DG4, SB3, SB4]
  ZONE1: [LC1, FP1, FM1, CH1, CW1, HVAC_F]
  ZONE4: [LC4, FP4, FM4, CH3, CW3, HVAC_A, LAUNDRY]
x-cases:
  - {failed: [DG1], lost: [], order: [[-QG1]], never: [-V_FOAM, -V_HYD_A, -V_HYD_F, -V_MAG_F]}
  - {failed: [DG3], lost: [], order: [[-SG1_N, +SG1_A], [-QG3]], never: [-V_FOAM, -V_HYD_A, -V_HYD_F, -V_MAG_F]}
  - {failed: [DG1, DG3], lost: [], order: [[-QG3, +QG4], [+DG4, +QG4], [+DG2, +QG2]], never: [-V_FOAM, -V_HYD_A, -V_HYD_F, -V_MAG_F]}
  - {failed: [DG1, DG2], lost: [], order: [[+DG4, +QG4]], never: [-V_FOAM, -V_HYD_A, -V_HYD_F, -V_MAG_F]}
  - {failed: [DG1, DG2, DG3], lost: [HVAC_A, GALLEY, LAUNDRY], order: [[-QG3, +QG4], [+DG4, +QG4, -Q_HVAC_A, +CH3]], never: [-V_FOAM, -V_HYD_A, -V_HYD_F, -V_MAG_F]}
  - {short: [SB1], protection: true, lost: [], order: [[-LC1_N, +LC1_A], [-BT12, +CH2]], never: [-V_FOAM, -V_HYD_A, -V_HYD_F, -V_MAG_F, +QG1, +QPF]}
  - {short: [SB3], protection: true, lost: [], order: [[-SG1_N, +SG1_A], [-LC3_N, +LC3_A]], never: [-V_FOAM, -V_HYD_A, -V_HYD_F, -V_MAG_F, +QG3, +QPA]}
  - {short: [LC2], protection: true, lost: [BILGE, RADAR], order: [[-OPS_N, +OPS_A]], never: [+LC2_A, +LC2_N]}
  - {leak: [FM2], lost: [HYD_F, SANIT], order: [[-FV12, +FP3], [-FV23, +FP3]], never: [+FP2]}
  - {leak: [FM1], lost: [MAG_F], order: [[-FV12, +FP3], [-FV41, +FP3], [+CH2]], never: [+FP1]}
  - {leak: [CW1], lost: [HVAC_F], order: [[-CV12, +CH3], [-CV31, +CH3]], never: [+CH1]}
  - {failed: [FP1, FP3], lost: [], order: [[+FP2, +CH1], [+FP4]], never: [-V_FOAM, -V_HYD_A, -V_HYD_F, -V_MAG_F, -V_HVAC_A]}
  - {failed: [CH1], lost: [], order: [[+CH2]], never: [-V_HVAC_A]}
  - {failed: [SG1], lost: [], order: [[+SG2]], never: [+SG1_A]}
  - {tripped: [LC3_N], lost: [SICKBAY, RO, GALLEY], order: [[+FP2]], never: [-V_FOAM, -V_HYD_A, -V_HYD_F, -V_MAG_F, +LC3_A, +LC3_N]}
  - {tripped: [QG1], lost: [], order: [[-LC1_N, +LC1_A], [-BT12, +CH2]], never: [-V_FOAM, -V_HYD_A, -V_HYD_F, -V_MAG_F, +QG1]}
  - {faulted: [FWD_DG_ROOM], protection: true, lost: [HVAC_A], order: [[-LC2_N, +LC2_A], [-LC1_N, +LC1_A], [+DG4, +QG4]], never: [-V_FOAM, -V_HYD_A, -V_HYD_F, -V_MAG_F, +QPF, +QSF]}
  - {faulted: [ZONE4], protection: true, lost: [FOAM, HVAC_A, LAUNDRY], order: [[-FV34, +FP3, -FD5], [-FV41, +FP3], [-CV23, +CH1], [-CV31, +CH1]], never: [+LC4_A]}
  - {isolate: [DG1], lost: [], order: [[+DG2, +QG2, -QG1, -DG1]], never: [+FP4]}
  - {isolate: [SB3], lost: [], order: [[+SG2, -SG1_N], [-LC3_N, +LC3_A], [-QG3], [-BT34]]}
  - {isolate: [FM1], lost: [MAG_F], order: [[+CH2, -CH1, -FV41], [+FP2, -FP1, -FD1], [-FV12]]}
  - {isolate: [LC2], lost: [BILGE, RADAR], order: [[-OPS_N, +OPS_A, -LC2_N]], never: [+LC2_A]}
  - {restore: true, state: {DG2: {position: 'on'}, QG2: {position: 'on'}, LC1_A: {position: 'on'}, DG1: {position: 'off'}, QG1: {position: 'off'}, LC1_N: {position: 'off'}}, lost: [], order: [[+DG1, +QG1, -QG2, -DG2], [-FP1, -LC1_A, +LC1_N, +FP1]]}
  - {restore: true, state: {FP4: {position: 'on'}, CH2: {position: 'on'}, FP1: {position: 'off'}, FD1: {position: 'off'}, FV12: {position: 'off'}, FV41: {position: 'off'}, CH1: {position: 'off'}, CS1: {position: 'off'}}, lost: [], order: [[+FD1, +FP1, -FP4], [+CS1, +CH1, -CH2], [+FV12], [+FV41]]}
  - {failed: [DG3], locked: [DG4, QG4], lost: [], order: [[-SG1_N, +SG1_A], [+DG2, +QG2], [-QG3]], never: [-V_FOAM, -V_HYD_A, -V_HYD_F, -V_MAG_F, +DG4]}
