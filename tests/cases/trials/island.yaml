# An island's power station and desalination plant, invented for a trial of the planner. The jobs and their answers are model-labelled.
format: 1
name: island
resources: {hv: {unit: kW}, lv: {unit: kW}}
elements:
  DG1: {label: Diesel set 1, source: hv, capacity: 2000, short_time_capacity: 2200, switch: starter, restarts: false, operated: remote, seconds: 90, to_start: [air], ride_through: {cw: 120, fuel: 300}}
  DG2: {label: Diesel set 2, source: hv, capacity: 2000, short_time_capacity: 2200, switch: starter, restarts: false, operated: remote, seconds: 90, to_start: [air], ride_through: {cw: 120, fuel: 300}}
  DG3: {label: Diesel set 3, source: hv, capacity: 2000, short_time_capacity: 2200, switch: starter, restarts: false, operated: remote, seconds: 90, to_start: [air], ride_through: {cw: 120, fuel: 300}}
  DG4: {label: Diesel set 4, source: hv, capacity: 2000, short_time_capacity: 2200, switch: starter, restarts: false, operated: remote, seconds: 90, to_start: [air], ride_through: {cw: 120, fuel: 300}, normally: off}
  BESS: {label: Battery store, source: hv, capacity: 1000, short_time_capacity: 1100, endurance: 1800, switch: starter, restarts: true, operated: remote, seconds: 10}
  HV_A: {label: 11 kV section A}
  ES_A: {label: Busbar earth A, earths: HV_A, switch: disconnector, operated: local}
  TX_A: {label: Station transformer A, made_from: hv, capacity: 800, draws: {hv: 1.02}}
  LV_A: {label: 400 V board A}
  TANK_A: {label: Day tank A (gravity), source: fuel}
  FUEL_A: {label: Fuel header A}
  CW_A: {label: Cooling header A}
  AIR_A: {label: Air receiver A, source: air}
  HV_B: {label: 11 kV section B}
  ES_B: {label: Busbar earth B, earths: HV_B, switch: disconnector, operated: local}
  TX_B: {label: Station transformer B, made_from: hv, capacity: 800, draws: {hv: 1.02}}
  LV_B: {label: 400 V board B}
  TANK_B: {label: Day tank B (gravity), source: fuel}
  FUEL_B: {label: Fuel header B}
  CW_B: {label: Cooling header B}
  AIR_B: {label: Air receiver B, source: air}
  AIR_MAIN: {label: Start air main}
  ES_TXA: {label: Transformer A earth, earths: TX_A, switch: disconnector, operated: local}
  ESS: {label: 400 V essential board}
  BSG: {label: Black-start set, source: lv, capacity: 250, switch: starter, restarts: false, operated: remote, seconds: 20, normally: off}
  CONTROL: {label: Control and protection, demand: {lv: 20}, ride_through: {lv: 3600}}
  FIRE: {label: Fire pump supply, demand: {lv: 45}}
  SHOP: {label: Workshop and offices, demand: {lv: 80}}
  CWP1: {label: Cooling pump 1, source: cw, demand: {lv: 55}, switch: starter, restarts: false, operated: remote, seconds: 10}
  CWP2: {label: Cooling pump 2, source: cw, demand: {lv: 55}, switch: starter, restarts: false, operated: remote, seconds: 10}
  CWP3: {label: Cooling pump 3, source: cw, demand: {lv: 55}, switch: starter, restarts: false, operated: remote, seconds: 10, normally: off}
  SW: {label: Seawater header}
  HP: {label: High-pressure header}
  PERM: {label: Permeate tank inlet}
  INP1: {label: Intake pump 1, source: sea, demand: {lv: 110}, switch: starter, restarts: false, operated: remote, seconds: 10}
  INP2: {label: Intake pump 2, source: sea, demand: {lv: 110}, switch: starter, restarts: false, operated: remote, seconds: 10, normally: off}
  HPP1: {label: High-pressure pump 1, source: hpw, demand: {hv: 650}, switch: starter, restarts: false, operated: remote, seconds: 10}
  RO1: {label: RO rack 1, made_from: hpw}
  HPP2: {label: High-pressure pump 2, source: hpw, demand: {hv: 650}, switch: starter, restarts: false, operated: remote, seconds: 10, normally: off}
  RO2: {label: RO rack 2, made_from: hpw}
  HOSP: {label: Hospital and airport, demand: {hv: 500}}
  CAB_HOSP: {label: Hospital and airport cable}
  RMU_HOSP: {label: Hospital and airport ring main unit}
  NORTH: {label: Town north, demand: {hv: 900}}
  SOUTH: {label: Town south, demand: {hv: 900}}
  CAB_SOUTH: {label: Town south cable}
  RMU_SOUTH: {label: Town south ring main unit}
  HOTELS: {label: Hotels and quarry, demand: {hv: 800}}
  ES_HOSP: {label: Hospital cable earth, earths: CAB_HOSP, switch: disconnector, operated: local}
links:
  QG1: {from: DG1, to: HV_A, resource: hv, switch: breaker, operated: remote, seconds: 5, synchronises: true}
  VF1: {from: FUEL_A, to: DG1, resource: fuel, switch: valve, operated: local, seconds: 60}
  VC1: {from: CW_A, to: DG1, resource: cw, switch: valve, operated: local, seconds: 60}
  VA1: {from: AIR_MAIN, to: DG1, resource: air, switch: valve, operated: local, seconds: 60}
  QG2: {from: DG2, to: HV_A, resource: hv, switch: breaker, operated: remote, seconds: 5, synchronises: true}
  VF2: {from: FUEL_A, to: DG2, resource: fuel, switch: valve, operated: local, seconds: 60}
  VC2: {from: CW_A, to: DG2, resource: cw, switch: valve, operated: local, seconds: 60}
  VA2: {from: AIR_MAIN, to: DG2, resource: air, switch: valve, operated: local, seconds: 60}
  QG3: {from: DG3, to: HV_B, resource: hv, switch: breaker, operated: remote, seconds: 5, synchronises: true}
  VF3: {from: FUEL_B, to: DG3, resource: fuel, switch: valve, operated: local, seconds: 60}
  VC3: {from: CW_B, to: DG3, resource: cw, switch: valve, operated: local, seconds: 60}
  VA3: {from: AIR_MAIN, to: DG3, resource: air, switch: valve, operated: local, seconds: 60}
  QG4: {from: DG4, to: HV_B, resource: hv, switch: breaker, operated: remote, seconds: 5, synchronises: true, normally: off}
  VF4: {from: FUEL_B, to: DG4, resource: fuel, switch: valve, operated: local, seconds: 60}
  VC4: {from: CW_B, to: DG4, resource: cw, switch: valve, operated: local, seconds: 60}
  VA4: {from: AIR_MAIN, to: DG4, resource: air, switch: valve, operated: local, seconds: 60}
  QBESS: {from: BESS, to: HV_B, resource: hv, switch: breaker, operated: remote, seconds: 5, synchronises: true}
  QSEC: {from: HV_A, to: HV_B, resource: hv, switch: breaker, operated: remote, seconds: 5, two_way: true, synchronises: true}
  QTA: {from: HV_A, to: TX_A, resource: hv, switch: breaker, operated: remote, seconds: 5}
  QLA: {from: TX_A, to: LV_A, resource: lv, switch: breaker, operated: remote, seconds: 5, synchronises: false}
  VTA: {from: TANK_A, to: FUEL_A, resource: fuel, switch: valve, operated: remote, seconds: 5}
  VRA: {from: AIR_A, to: AIR_MAIN, resource: air, switch: valve, operated: local, seconds: 60}
  QTB: {from: HV_B, to: TX_B, resource: hv, switch: breaker, operated: remote, seconds: 5}
  QLB: {from: TX_B, to: LV_B, resource: lv, switch: breaker, operated: remote, seconds: 5, synchronises: false}
  VTB: {from: TANK_B, to: FUEL_B, resource: fuel, switch: valve, operated: remote, seconds: 5}
  VRB: {from: AIR_B, to: AIR_MAIN, resource: air, switch: valve, operated: local, seconds: 60, normally: off}
  VFX: {from: FUEL_A, to: FUEL_B, resource: fuel, switch: valve, operated: local, seconds: 60, two_way: true, normally: off}
  VCX: {from: CW_A, to: CW_B, resource: cw, switch: valve, operated: remote, seconds: 20, two_way: true, normally: off}
  QLT: {from: LV_A, to: LV_B, resource: lv, switch: breaker, operated: remote, seconds: 5, two_way: true, synchronises: false, normally: off}
  QEA: {from: LV_A, to: ESS, resource: lv, switch: breaker, operated: remote, seconds: 5, synchronises: false}
  QEB: {from: LV_B, to: ESS, resource: lv, switch: breaker, operated: remote, seconds: 5, synchronises: false, normally: off}
  QBS: {from: BSG, to: ESS, resource: lv, switch: breaker, operated: remote, seconds: 5, synchronises: false, normally: off}
  QCTL: {from: ESS, to: CONTROL, resource: lv, switch: breaker, operated: remote, seconds: 5}
  QFIRE: {from: ESS, to: FIRE, resource: lv, switch: breaker, operated: remote, seconds: 5}
  QSHOP: {from: LV_B, to: SHOP, resource: lv, switch: breaker, operated: remote, seconds: 5}
  QCW1: {from: LV_A, to: CWP1, resource: lv, switch: breaker, operated: remote, seconds: 5}
  VCP1: {from: CWP1, to: CW_A, resource: cw, switch: valve, operated: local, seconds: 60, non_return: true, mutual: false}
  QCW2: {from: LV_B, to: CWP2, resource: lv, switch: breaker, operated: remote, seconds: 5}
  VCP2: {from: CWP2, to: CW_B, resource: cw, switch: valve, operated: local, seconds: 60, non_return: true, mutual: false}
  QCW3: {from: ESS, to: CWP3, resource: lv, switch: breaker, operated: remote, seconds: 5}
  VCP3: {from: CWP3, to: CW_A, resource: cw, switch: valve, operated: local, seconds: 60, non_return: true, mutual: false}
  QIN1: {from: LV_A, to: INP1, resource: lv, switch: breaker, operated: remote, seconds: 5}
  VIN1: {from: INP1, to: SW, resource: sea, switch: valve, operated: local, seconds: 60, non_return: true, mutual: false}
  QIN2: {from: LV_B, to: INP2, resource: lv, switch: breaker, operated: remote, seconds: 5}
  VIN2: {from: INP2, to: SW, resource: sea, switch: valve, operated: local, seconds: 60, non_return: true, mutual: false}
  QHP1: {from: HV_A, to: HPP1, resource: hv, switch: breaker, operated: remote, seconds: 5}
  VHS1: {from: SW, to: HPP1, resource: sea, switch: valve, operated: local, seconds: 60}
  VHD1: {from: HPP1, to: HP, resource: hpw, switch: valve, operated: local, seconds: 60, non_return: true, mutual: true}
  VRO1: {from: HP, to: RO1, resource: hpw, switch: valve, operated: local, seconds: 60, mutual: true}
  VP1: {from: RO1, to: PERM, resource: water, switch: valve, operated: local, seconds: 60, non_return: true}
  QHP2: {from: HV_B, to: HPP2, resource: hv, switch: breaker, operated: remote, seconds: 5}
  VHS2: {from: SW, to: HPP2, resource: sea, switch: valve, operated: local, seconds: 60}
  VHD2: {from: HPP2, to: HP, resource: hpw, switch: valve, operated: local, seconds: 60, non_return: true, mutual: true}
  VRO2: {from: HP, to: RO2, resource: hpw, switch: valve, operated: local, seconds: 60, mutual: true}
  VP2: {from: RO2, to: PERM, resource: water, switch: valve, operated: local, seconds: 60, non_return: true}
  QHOSP: {from: HV_A, to: CAB_HOSP, resource: hv, switch: breaker, operated: remote, seconds: 5}
  SHOSP: {from: CAB_HOSP, to: RMU_HOSP, resource: hv, switch: load_break, operated: remote, seconds: 10, two_way: true, synchronises: false}
  THOSP: {from: RMU_HOSP, to: HOSP, resource: hv, switch: breaker, operated: remote, seconds: 5}
  QNORTH: {from: HV_A, to: NORTH, resource: hv, switch: breaker, operated: remote, seconds: 5}
  QSOUTH: {from: HV_B, to: CAB_SOUTH, resource: hv, switch: breaker, operated: remote, seconds: 5}
  SSOUTH: {from: CAB_SOUTH, to: RMU_SOUTH, resource: hv, switch: load_break, operated: remote, seconds: 10, two_way: true, synchronises: false}
  TSOUTH: {from: RMU_SOUTH, to: SOUTH, resource: hv, switch: breaker, operated: remote, seconds: 5}
  QHOTELS: {from: HV_B, to: HOTELS, resource: hv, switch: breaker, operated: remote, seconds: 5}
  NOP: {from: RMU_HOSP, to: RMU_SOUTH, resource: hv, switch: load_break, operated: remote, seconds: 10, two_way: true, synchronises: false, normally: off}
goals: {water: PERM}
priorities: [[CONTROL, FIRE], [HOSP], [NORTH, SOUTH], [water], [HOTELS], [SHOP]]
interlocks:
  - {at_most: 2, of: [QLA, QLB, QLT]}
  - {at_most: 1, of: [QEA, QEB, QBS]}
zones:
  HALL_A: [DG1, DG2, FUEL_A, CWP1]
  LV_ROOM_A: [LV_A, TX_A]
x-cases:
  - {failed: [DG1], lost: [], order: [[+DG4, +QG4]], never: [+QG1, -QHOSP]}
  - {failed: [DG1, DG2], lost: [SHOP], order: [[-QHOTELS, +DG4, +QG4]], never: [-QHOSP, +QBS]}
  - {failed: [DG3], locked: [DG4, QG4], lost: [SHOP], order: [], never: [+DG4, -QHOSP, +QBS]}
  - {failed: [CWP1], lost: [], order: [[+CWP3]], never: [-DG1, -DG2]}
  - {failed: [CWP2], checks: {+VCX: DG3 can run for only 2 min without cw}, lost: [], order: [[+VCX]], never: [-DG3]}
  - {failed: [INP1], lost: [], order: [[+INP2, +HPP1]], never: [+INP1]}
  - {failed: [HPP1, TANK_B], lost: [], order: [[+VFX], [+HPP2]], checks: {+VFX: Shut VTB first}, never: [+HPP1]}
  - {short: [HV_A], protection: true, lost: [NORTH], order: [[+NOP], [+DG4, +QG4], [+HPP2]], never: [+QSEC, +QG1, +QG2]}
  - {short: [HV_B], protection: true, lost: [HOTELS], order: [[+NOP], [-QLB, +QLT]], never: [+QSEC, +QG3, +QG4, +QBESS]}
  - {short: [CAB_HOSP], protection: true, lost: [], order: [[-SHOSP, +NOP]], never: [+QHOSP]}
  - {short: [TX_A], protection: true, lost: [], order: [[-QLA, +QLT]], never: [+QTA, -DG1, -DG2]}
  - {short: [LV_A], protection: true, lost: [], order: [[-QEA, +QEB], [+INP2, +HPP1]], never: [+QLT, +QLA]}
  - {leak: [FUEL_A], lost: [SHOP], order: [[-VTA, +QG4], [+DG4, +QG4], [-QG1, -DG1], [-QG2, -DG2]], never: [+VFX, -QEA]}
  - {leak: [CW_A], lost: [SHOP], order: [[+DG4, +QG4], [-QG1, -DG1], [-QG2, -DG2]], never: [+VCX, +CWP3, +QBS]}
  - {leak: [RO1], lost: [], order: [[-VRO1, +HPP1]], never: [-VRO2]}
  - {tripped: [QSOUTH], lost: [SOUTH], order: [], never: [+QSOUTH, +NOP]}
  - {faulted: [HALL_A], protection: true, lost: [SHOP], order: [[-VTA], [-QHOTELS, +DG4, +QG4]], never: [+VFX, -QEA, -QFIRE]}
  - {failed: [BESS], state: {DG1: {position: 'off'}, DG2: {position: 'off'}, DG3: {position: 'off'}, QG1: {position: 'off'}, QG2: {position: 'off'}, QG3: {position: 'off'}, CWP1: {position: 'off'}, CWP2: {position: 'off'}, INP1: {position: 'off'}, HPP1: {position: 'off'}}, warns: Consider starting DG3, lost: [], order: [[+BSG, +QBS, +CWP3], [-QEA, +QBS], [-QHOTELS, +QHOTELS], [+CWP3, +DG1]], never: [+QBESS]}
  - {isolate: [DG2], lost: [], order: [[+DG4, +QG4, -QG2, -DG2, -VC2], [-DG2, -VF2], [-VA2]], never: []}
  - {isolate: [TX_A], lost: [], order: [[-QLA, +ES_TXA], [-QTA, +ES_TXA]], never: [-QHOSP]}
  - {isolate: [HV_A], lost: [NORTH], order: [[+NOP, -QHOSP, +ES_A], [+QG4, -QSEC, +ES_A], [-QG1, +ES_A], [-QG2, +ES_A], [-QTA, +ES_A], [-QHP1, +ES_A], [-QNORTH, +ES_A]], never: []}
  - {isolate: [CAB_HOSP], lost: [], order: [[+NOP, -SHOSP, +ES_HOSP], [+NOP, -QHOSP, +ES_HOSP]], never: []}
  - {isolate: [HPP1], lost: [], order: [[+HPP2], [-HPP1, -QHP1], [-HPP1, -VHD1], [-HPP1, -VHS1]], never: []}
  - {restore: true, state: {QTA: {position: 'off'}, QLA: {position: 'off'}, QLT: {position: 'on'}, ES_TXA: {position: 'on'}}, lost: [], order: [[-ES_TXA, +QTA, +QLA], [-QLT, +QLA]], never: [-DG1, -DG2]}
  - {restore: true, state: {QHOSP: {position: 'off'}, SHOSP: {position: 'off'}, NOP: {position: 'on'}, ES_HOSP: {position: 'on'}}, lost: [], order: [[-ES_HOSP, +QHOSP, -NOP], [-ES_HOSP, +SHOSP, -NOP]], never: []}
