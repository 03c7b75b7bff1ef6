# Inputs of the TR2 and TR4 pressure lines. The tables in this folder refer to them by key.
# A notebook's parameters (flows, diameters, roughness) take the place of the values here.
water:
  viscosity_m2s: {label: Viscosità cinematica dell'acqua, value: 1.14e-6, origin: assumed, note: acqua a 15 °C}
flows:
  max_m3s: {label: Portata massima registrata, value: 5.2, origin: stated, where: §5.1.1}
  mean_m3s: {label: Portata media odierna, value: 4.2, origin: stated, where: §5.1.1}
  min_m3s: {label: Portata minima registrata, value: 2.8, origin: stated, where: §5.1.1}
  concession_m3s: {label: Portata di concessione, value: 6.7, origin: stated, where: §3.1}
pipes:
  diameter_m: {label: Diametro interno delle condotte, value: 1.8, origin: stated, where: §4.2}
concrete:
  design_roughness_mm: {label: "Calcestruzzo rivestito in HDPE: scabrezza di progetto", value: 0.02, origin: stated, where: §4.2}
  aged_roughness_mm: {label: "Calcestruzzo rivestito in HDPE: scabrezza peggiorativa", value: 0.2, origin: stated, where: §4.2}
  modulus_pa: {label: "Calcestruzzo: modulo di elasticità", value: 3.3e+10, origin: stated, where: §6.1.2}
  thickness_m: {label: "Calcestruzzo: spessore della parete", value: 0.18, origin: stated, where: §6.1.2}
steel:
  design_roughness_mm: {label: "Acciaio con resina epossidica: scabrezza di progetto", value: 0.05, origin: stated, where: §4.2}
  aged_roughness_mm: {label: "Acciaio con resina epossidica: scabrezza peggiorativa", value: 0.4, origin: stated, where: §4.2}
  modulus_pa: {label: "Acciaio: modulo di elasticità", value: 2.1e+11, origin: stated, where: §6.2.7}
  thickness_m: {label: "Acciaio: spessore della parete", value: 0.02, origin: stated, where: §6.2.7}
losses:
  inlet_k: {label: Coefficiente K di imbocco da una vasca, value: 0.5, origin: stated, where: §4.1}
  outlet_k: {label: Coefficiente K di sbocco in una vasca, value: 1.0, origin: stated, where: §4.1}
  interconnection_k: {label: Coefficiente K del collegamento fra le due linee, value: 2.0, origin: assumed, note: "il K delle interconnessioni (§4.1), applicato anche al ramo trasversale"}
  isolating_valve_k: {label: Coefficiente K di una valvola di sezionamento, value: 1.0, origin: assumed, note: "il K delle interconnessioni (§4.1), diviso fra la valvola di monte e quella di valle"}
weirs:
  coefficient: {label: Coefficiente di efflusso delle soglie, value: 0.4, origin: stated, where: §4.3}
  bypass_diameter_m: {label: Diametro equivalente delle paratoie di fondo, value: 1.8, origin: assumed, note: pari a quello delle condotte}
  bypass_k: {label: Coefficiente K delle paratoie di fondo, value: 1.5, origin: assumed, note: un imbocco e uno sbocco}
nodo_a:
  floor_m: {label: "Nodo A: quota del fondo", value: 308.0, origin: stated, where: §5.2.3}
  overflow_m: {label: "Nodo A: quota del troppo pieno", value: 320.5, origin: stated, where: §5.2.3}
  crest_m: {label: "Nodo A: quota delle soglie", value: 318.0, origin: stated, where: §5.2.3}
  weir_length_m: {label: "Nodo A: lunghezza complessiva delle due soglie", value: 12.0, origin: assumed, note: "6 m per settore; non influisce sui livelli a valle"}
  upstream_area_m2: {label: "Nodo A: superficie a monte delle soglie, due settori", value: 50, origin: stated, where: §5.2.3}
  area_m2: {label: "Nodo A: superficie a valle delle soglie, due settori", value: 310, origin: stated, where: §5.2.3}
shafts:
  pz3_crest_m: {label: "Pozzi PZ3: quota della soglia", value: 313.3, origin: stated, where: §5.2.4}
  pz5_crest_m:
    label: "Pozzi PZ5: quota della soglia"
    value: 308.0
    origin: stated
    where: §5.2.4
    reconciled: {value: 308.2, origin: fitted, note: "dal livello di monte in fase 2 con la portata media (§5.1.3)"}
  weir_length_m: {label: "Pozzi PZ3 e PZ5: lunghezza della soglia", value: 15.0, origin: fitted, note: "dal livello a monte di PZ3 in fase 2 con la portata massima (§5.1.3)"}
  upstream_area_m2: {label: "Pozzi PZ3 e PZ5: superficie a monte della soglia", value: 50, origin: stated, where: §5.2.4}
  downstream_area_m2: {label: "Pozzi PZ3 e PZ5: superficie a valle della soglia", value: 150, origin: stated, where: §5.2.4}
vicovaro:
  crest_m:
    label: "Vicovaro: quota delle soglie"
    value: 301.75
    origin: stated
    where: §5.3.2
    reconciled: {value: 302.75, origin: fitted, note: "dal livello di monte in fase 2 con la portata massima (§5.1.3)"}
  weir_length_m: {label: "Vicovaro: lunghezza della soglia di una linea", value: 15.0, origin: assumed, note: come nei pozzi con soglia}
  upstream_area_m2: {label: "Vicovaro: superficie a monte della soglia, una linea", value: 90, origin: stated, where: §5.3.2}
  downstream_area_m2: {label: "Vicovaro: superficie a valle delle soglie, due linee", value: 470, origin: stated, where: §5.3.2, note: le due vasche di valle sono assunte comunicanti}
tivoli:
  low_crest_m: {label: "Tivoli: quota della soglia bassa", value: 285.0, origin: stated, where: §5.3.8}
  high_crest_m: {label: "Tivoli: quota della soglia alta", value: 303.0, origin: stated, where: §5.3.8}
  weir_length_m: {label: "Tivoli: lunghezza delle soglie", value: 10.5, origin: fitted, note: "dal livello in fase 2 con la portata massima (§5.1.3)"}
  area_m2: {label: "Tivoli: superficie a monte della soglia attiva", value: 113.1, origin: assumed, note: "l'intero pozzo del diametro di 12 m (§5.3.8)"}
  outlet_level_m: {label: "Tivoli: livello a valle delle soglie", value: 280.0, origin: assumed, note: le soglie sfiorano libere}
ceraso:
  level_max_m: {label: "Sifone Ceraso: livello con la portata massima", value: 312.54, origin: stated, where: §5.1.2}
  level_mean_m: {label: "Sifone Ceraso: livello con la portata media", value: 312.50, origin: stated, where: §5.1.2}
  level_min_m: {label: "Sifone Ceraso: livello con la portata minima", value: 312.43, origin: stated, where: §5.1.2}
air_valves:
  diameter_m: {label: Diametro di una valvola di sfiato, value: 0.2, origin: stated, where: §5.2.4}
  count: {label: Valvole in ogni sfiato, value: 3, origin: stated, where: §5.2.4}
  k_in: {label: Coefficiente ξ per l'ingresso dell'aria, value: 1.5, origin: stated, where: §5.2.4}
  k_out: {label: Coefficiente ξ per l'uscita dell'aria, value: 1.9, origin: stated, where: §5.2.4}
