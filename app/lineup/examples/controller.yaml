# A duplicated process controller, written as logic alone. Mean times are in hours.
format: 1
name: controller
label: Duplicated process controller
elements:
  IM1: {mttf: 416976, mttr: 2}
  IM2: {mttf: 416976, mttr: 2}
  CPU1: {mttf: 128772, mttr: 4}
  CPU2: {mttf: 128772, mttr: 4}
  CP1: {mttf: 180456, mttr: 3}
  CP2: {mttf: 180456, mttr: 3}
  OSM1: {mttf: 294336, mttr: 4}
  OSM2: {mttf: 294336, mttr: 4}
  SYNC1: {mttf: 1314000, mttr: 2}
  SYNC2: {mttf: 1314000, mttr: 2}
  SYNC3: {mttf: 1314000, mttr: 2}
  SYNC4: {mttf: 1314000, mttr: 2}
  PS_IM1: {mttf: 1296480, mttr: 0.5}
  PS_IM2: {mttf: 1296480, mttr: 0.5}
  PS_OSM1: {mttf: 1296480, mttr: 0.5}
  PS_OSM2: {mttf: 1296480, mttr: 0.5}
  PS_RACK1: {mttf: 626340, mttr: 0.5}
  PS_RACK2: {mttf: 626340, mttr: 0.5}
logic:
  im_power: ok(PS_IM1) or ok(PS_IM2)
  osm_power: ok(PS_OSM1) or ok(PS_OSM2)
  in_sync: ok(SYNC1) and ok(SYNC2) and ok(PS_RACK1) and ok(SYNC3) and ok(SYNC4) and ok(PS_RACK2)
  main_cpu: ok(CPU1) and ok(PS_RACK1) and ok(IM1) and im_power
  spare_cpu: ok(CPU2) and ok(PS_RACK2) and ok(IM2) and im_power and in_sync
  main_link: ok(OSM1) and osm_power and ok(CP1) and main_cpu
  spare_link: ok(OSM2) and osm_power and ok(CP2) and spare_cpu
goals:
  protection: main_cpu or spare_cpu
  display: main_link or spare_link
requirements:
  - {goal: protection, reliability: 0.97, time: 8760, availability: 0.99999, mean_down_time: 1}
  - {goal: display, reliability: 0.95, time: 8760, availability: 0.99999, mean_down_time: 1}
