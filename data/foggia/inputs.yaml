# In reaches.csv a blank diameter or roughness takes the notebook's parameter.
# In fittings.csv a blank k takes the catalogue's, and a blank diameter the reach's.
# losses_to_fit.csv lists the printed local losses that the listed fittings do not give.
water:
  viscosity_m2s: {label: Viscosità cinematica a 20 °C, value: 1.006e-6, unit: m²/s, origin: stated, where: §3}
  cold_viscosity_m2s: {label: "Viscosità dell'acqua fredda, a 10 °C", value: 1.31e-6, unit: m²/s, origin: assumed, note: solo per le prove di sensibilità}
  gravity_ms2:
    label: Accelerazione di gravità
    value: 9.81
    unit: m/s²
    origin: assumed
    reconciled: {value: 9.806, origin: fitted, where: §3.1, note: dalla perdita distribuita dell'adduttrice}
levels:
  monte_carafa_m: {label: "Monte Carafa, imbocco", value: 326.90, origin: stated, where: §3.1}
  canosa_m: {label: "Canosa, soglia della vasca di partenza", value: 135.08, origin: stated, where: §3.2, note: "valore delle tabelle; nel testo anche 135,05 e 135,50"}
  canosa_outlet_m: {label: "Canosa, sbocco nelle vasche di arrivo", value: 135.68, origin: stated, where: §3.3.3}
  foggia_m: {label: "Foggia, soglia della vaschetta di arrivo", value: 125.26, origin: stated, where: §3.1, note: "valore delle tabelle; nel testo anche 126,26"}
  fortore_m: {label: "Fortore, serbatoio di testata", value: 145.10, origin: stated, where: §3.3.1}
other_levels:  # shown, but used in no calculation
  monte_carafa_floor_m: {label: "Monte Carafa, fondo della vasca", value: 325.50, origin: stated, where: §3.1}
  tailrace_floor_m: {label: "Scarico della centrale, fondo", value: 140.60, origin: stated, where: §3.1}
  tailrace_m: {label: "Scarico della centrale, livello", value: 146.38, origin: stated, where: §3.1}
  locone_floor_m: {label: "Serbatoio del Locone, fondo", value: 140.25, origin: stated, where: §3.1}
  locone_m: {label: "Serbatoio del Locone, soglia", value: 145.00, origin: stated, where: §3.1}
  canosa_floor_m: {label: "Canosa, fondo della vasca", value: 131.50, origin: stated, where: §3.1}
  foggia_floor_m: {label: "Foggia, fondo della vaschetta", value: 131.20, origin: stated, where: §3.1, note: "più alto della soglia: da controllare"}
sill:
  coefficient: {label: Coefficiente di efflusso delle soglie, value: 0.4, origin: stated, where: §3}
  length_m: {label: Lunghezza indicativa di una soglia, value: 5.0, origin: assumed}
design_1991:
  flow_m3s: {label: "Progetto del 1991, portata", value: 2.798, origin: stated, where: §3.3.1}
  level_m: {label: "Progetto del 1991, quota di partenza", value: 147.00, origin: stated, where: §3.3.1}
  bazin: {label: "Progetto del 1991, scabrezza γ di Bazin", value: 0.16, unit: √m, origin: stated, where: §3.3.2}
  first_diameter_m: {label: "Progetto del 1991, diametro del tronco iniziale, di lunghezza nulla", value: 1.6, origin: stated, where: §3.3.1}
survey:
  gauge3_m: {label: "Quota del manometro 3, presso il Torrino 2", value: 127.07, origin: stated, where: §3.3.2}
  tower3_m: {label: Livello nel Torrino 3 durante le misure, value: 134.50, origin: stated, where: §3.3.2, note: "dai manometri 1 e 2, con un disegno non disponibile"}
  uncertainty_m: {label: Incertezza sul dislivello misurato, value: 0.05, origin: assumed}
operation:
  summer:
    flow_m3s: {label: "Estate, portata dalla testata", value: 1.230, origin: stated, where: §3.3.3}
    offtake_m3s: {label: "Estate, derivazione al Torrino 1", value: 0.250, origin: stated, where: §3.3.3}
  winter:
    flow_m3s: {label: "Inverno, portata dalla testata", value: 1.120, origin: stated, where: §3.3.3, note: "valore della tabella; nel testo 1,185"}
    offtake_m3s: {label: "Inverno, derivazione al Torrino 1", value: 0.120, origin: stated, where: §3.3.3}
  minimum:
    foggia_m3s: {label: "Minimo, portata per Foggia", value: 0.500, origin: stated, where: §3.3.4}
    offtake_m3s: {label: "Minimo, derivazione al Torrino 1", value: 0.100, origin: stated, where: §3.3.4}
closure:
  valve_diameter_m: {label: Diametro della valvola a fuso di Foggia, value: 0.4, origin: stated, where: §3.2, note: in due tabelle è indicato DN 350}
  locone_valve_m: {label: Quota della valvola del Locone, value: 140.25, origin: assumed, note: pari al fondo del serbatoio vicino}
  thickness_m: {label: Spessore della parete, value: 0.0088, origin: assumed}
  elastic_modulus_gpa: {label: Modulo elastico dell'acciaio, value: 206, unit: GPa, origin: assumed}
air:
  count: {label: Sfiati lungo l'adduttrice, value: 39, origin: stated, where: §5}
  filling_limit_bar: {label: Sovrappressione ammessa nel riempimento, value: 0.1, unit: bar, origin: stated, where: §5}
  emptying_limit_bar: {label: Depressione ammessa nella vuotatura, value: 0.3, unit: bar, origin: stated, where: §5}
  working_limit_atm: {label: Pressione di esercizio per la scelta degli sfiati, value: 25, unit: atm, origin: stated, where: §5}
  k_out: {label: "Coefficiente di perdita, aria in uscita", value: 1.9, origin: assumed}
  k_in: {label: "Coefficiente di perdita, aria in ingresso", value: 1.5, origin: assumed}
