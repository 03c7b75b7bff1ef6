# Each line has five stretches between Nodo A, the four interconnections and Tivoli.
phase1.max:
  label: Fase 1, portata massima
  roughness: design
  losses: phase1
  inflows: {nodo_a_upstream: flows.max_m3s}
  levels: {ceraso: ceraso.level_max_m}
  without: [tr2_stretch1, tr2_stretch2, tr2_stretch3, tr2_stretch4, tr2_stretch5, interconnections,
            tr4_pz7_valve, tr4_stretch2, tr4_stretch3, tr4_stretch4, tr4_stretch5, tivoli_low_weir, tivoli_high_weir]
phase1.mean:
  label: Fase 1, portata media
  extends: phase1.max
  inflows: {nodo_a_upstream: flows.mean_m3s}
  levels: {ceraso: ceraso.level_mean_m}
phase1.min:
  label: Fase 1, portata minima
  extends: phase1.max
  inflows: {nodo_a_upstream: flows.min_m3s}
  levels: {ceraso: ceraso.level_min_m}

# TR4 is complete; of TR2 only the pipes in the two tunnels work.
phase2.max:
  label: Fase 2, portata massima
  roughness: design
  losses: phase2
  inflows: {nodo_a_upstream: flows.max_m3s}
  without: [ceraso_valve]
  open: [msb_g1_cross, mim_g2_cross]
  shut: [tr2_stretch1, tr2_stretch2, tr2_stretch4, tr2_to_vicovaro, tr2_vicovaro_weir, tivoli_high_weir]
phase2.mean: {label: "Fase 2, portata media", extends: phase2.max, inflows: {nodo_a_upstream: flows.mean_m3s}}
phase2.min: {label: "Fase 2, portata minima", extends: phase2.max, inflows: {nodo_a_upstream: flows.min_m3s}}

phase3.max:
  label: Esercizio ordinario
  roughness: aged
  losses: phase3
  inflows: {nodo_a_upstream: flows.concession_m3s}
  without: [ceraso_valve]
  shut: [tivoli_low_weir]
phase3.min: {label: "Fase 3, portata minima", extends: phase3.max, inflows: {nodo_a_upstream: flows.min_m3s}}
phase3.low_weir: {label: "Fase 3, soglia bassa", extends: phase3.max, open: [tivoli_low_weir], shut: [tivoli_high_weir]}
phase3.low_weir.design: {label: "Fase 3, soglia bassa, scabrezze di progetto", extends: phase3.low_weir, roughness: design}
minimum_flow: {label: "Portata minima, soglia bassa", extends: phase3.low_weir.design, inflows: {nodo_a_upstream: flows.min_m3s}}

# The three outage cases, named after the line that is out of service.
outage.case1.tr2:
  label: Caso 1, TR2 fuori servizio
  extends: phase3.low_weir
  shut: [tr2_stretch1]
  open: [pz7_cross]
outage.case1.tr4:
  label: Caso 1, TR4 fuori servizio
  extends: phase3.low_weir
  shut: [tr4_stretch1]
  open: [pz7_cross]
outage.case2.tr2:
  label: Caso 2, TR2 fuori servizio
  extends: phase3.low_weir
  shut: [tr2_stretch2, tr2_stretch3]
  open: [pz7_cross, msb_g1_cross]
outage.case2.tr4:
  label: Caso 2, TR4 fuori servizio
  extends: phase3.low_weir
  shut: [tr4_stretch2, tr4_stretch3]
  open: [pz7_cross, msb_g1_cross]
outage.case3.tr2:
  label: Caso 3, TR2 fuori servizio
  extends: phase3.low_weir
  shut: [tr2_stretch4, tr2_stretch5]
  open: [msb_g1_cross]
outage.case3.tr4:
  label: Caso 3, TR4 fuori servizio
  extends: phase3.low_weir
  shut: [tr4_stretch4, tr4_stretch5]
  open: [msb_g1_cross]

# Each stretch out of service in turn.
single.tr2_stretch1: {label: TR2 da Nodo A a PZ7, extends: phase3.low_weir, shut: [tr2_stretch1], open: [pz7_cross]}
single.tr4_stretch1: {label: TR4 da Nodo A a PZ7, extends: phase3.low_weir, shut: [tr4_stretch1], open: [pz7_cross]}
single.tr2_stretch2: {label: TR2 da PZ7 a MIM-G1, extends: phase3.low_weir, shut: [tr2_stretch2], open: [pz7_cross, mim_g1_cross]}
single.tr4_stretch2: {label: TR4 da PZ7 a MIM-G1, extends: phase3.low_weir, shut: [tr4_stretch2], open: [pz7_cross, mim_g1_cross]}
single.tr2_stretch3: {label: TR2 da MIM-G1 a MSB-G1, extends: phase3.low_weir, shut: [tr2_stretch3], open: [mim_g1_cross, msb_g1_cross]}
single.tr4_stretch3: {label: TR4 da MIM-G1 a MSB-G1, extends: phase3.low_weir, shut: [tr4_stretch3], open: [mim_g1_cross, msb_g1_cross]}
single.tr2_stretch4: {label: TR2 da MSB-G1 a MIM-G2, extends: phase3.low_weir, shut: [tr2_stretch4], open: [msb_g1_cross, mim_g2_cross]}
single.tr4_stretch4: {label: TR4 da MSB-G1 a MIM-G2, extends: phase3.low_weir, shut: [tr4_stretch4], open: [msb_g1_cross, mim_g2_cross]}
single.tr2_stretch5: {label: TR2 da MIM-G2 a Tivoli, extends: phase3.low_weir, shut: [tr2_stretch5], open: [mim_g2_cross]}
single.tr4_stretch5: {label: TR4 da MIM-G2 a Tivoli, extends: phase3.low_weir, shut: [tr4_stretch5], open: [mim_g2_cross]}
