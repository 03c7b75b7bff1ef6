# Places are those of the source report. What a notebook parameter sets is not repeated here.
water:
  friction:
    label: Legge di resistenza
    value: Colebrook-White
    origin: stated
    where: §4.3.2
    reconciled: {value: tubo scabro, origin: fitted, note: dai λ delle tabelle 7–12}
  gravity_ms2: {label: Accelerazione di gravità, value: 9.81, origin: stated, where: §4.8.6, reconciled: {value: 9.806, origin: fitted, where: tabelle 7–12, note: dalle altezze cinetiche}}
  friction_gravity_ms2: {label: Gravità nelle perdite distribuite, value: 9.81, origin: stated, where: §4.8.6, note: la confermano le cadenti delle tabelle 7–12}
  viscosity_m2s: {label: Viscosità cinematica, value: 1.31e-6, origin: stated, where: §4.3.2}
  specific_weight: {label: Peso specifico, value: 9806, unit: N/m³, origin: stated, where: §4.7}
  siphon_fittings:
    label: Perdite concentrate del sifone
    value: sommate
    origin: stated
    where: §4.3.1
    reconciled: {value: non sommate, origin: fitted, where: tabelle 10 e 11, note: elencate ma fuori dai totali}
  expansion_factor: {label: Coefficiente degli allargamenti, value: 0.75, origin: stated, where: §4.3.5}

unit:
  max_gross_head_m: {label: Salto lordo massimo di calcolo, value: 240, origin: stated, where: §4.6}
  min_gross_head_m: {label: Salto lordo minimo di calcolo, value: 200, origin: stated, where: §4.6}
  turbine_efficiency: {label: Rendimento della girante in turbinaggio, value: 0.90, origin: stated, where: §4.7}
  pump_efficiency: {label: Rendimento della girante in pompaggio, value: 0.80, origin: stated, where: §4.7, note: preliminare}
  generator_efficiency: {label: Rendimento del generatore-motore, value: 0.97, origin: stated, where: §4.7}
  transformer_efficiency: {label: Rendimento del trasformatore, value: 0.995, origin: stated, where: §4.7}
  power_factor: {label: Fattore di potenza, value: 1.0, origin: stated, where: §4.7}
  margin_pct: {label: Margine sul trasformatore, value: 10, origin: stated, where: §4.7}
  rated_mva: {label: Potenza nominale del generatore-motore, value: 25.3, unit: MVA, origin: stated, where: tabella 19}
  auxiliaries: {label: Servizi ausiliari, value: 800, unit: kVA, origin: stated, where: tabella 18}

fiastrone:
  plant:
    units: {label: Gruppi esistenti, value: 2, origin: stated, where: §2.5.1}
    unit_flow_m3s: {label: Portata di un gruppo, value: 5.4, origin: stated, where: §2.5.1}
    unit_power_mw: {label: Potenza di un gruppo, value: 14.823, origin: stated, where: §2.5.1}
    tailwater_m: {label: Pelo libero allo scarico, value: 299.20, origin: stated, where: §2.5.1}
    penstock_flow_m3s: {label: Portata di calcolo delle perdite in condotta, value: 10.8, origin: stated, where: tabella 9}
  tank:
    axis_m: {label: "Fiastrone: asse della galleria al pozzo", value: 574.94, origin: stated, where: §4.8.2}
    crown_m: {label: "Fiastrone: cielo della galleria", value: 576.17, origin: stated, where: §4.8.4}
    diameter_m: {label: "Fiastrone: diametro della canna", value: 2.8, origin: stated, where: §2.2}
    lower_floor_m: {label: "Fiastrone: imposta della camera inferiore", value: 578.20, origin: stated, where: §2.2}
    lower_volume_m3: {label: "Fiastrone: volume della camera inferiore", value: 2000, origin: stated, where: §2.2}
    lower_height_m: {label: "Fiastrone: altezza della camera inferiore", value: 5.0, origin: assumed, note: a pianta costante}
    upper_floor_m: {label: "Fiastrone: imposta della camera superiore", value: 640.80, origin: stated, where: §2.2}
    upper_area_m2: {label: "Fiastrone: area della camera superiore", value: 210, origin: stated, where: §2.2}
    crest_m: {label: "Fiastrone: coronamento esistente", value: 648.80, origin: stated, where: §4.5.1}
    new_floor_m: {label: "Fiastrone: imposta del nuovo pozzo", value: 640.80, origin: assumed, note: come la camera che sostituisce}
    lowest_operating_m: {label: "Fiastrone: livello minimo per la macchina", value: 620, origin: stated, where: §5}
  opening: # the pump start whose upsurge the source prints
    level_m: {label: Livello iniziale, value: 634, origin: stated, where: §4.8.4}
    flow_m3s: {label: Portata pompata, value: 9.0, origin: stated, where: §4.8.4}
  penstock:
    length_m: {label: "Fiastrone: lunghezza", value: 460, origin: stated, where: §4.8.6}
    diameter_mm: {label: "Fiastrone: diametro alla base", value: 1500, origin: stated, where: §4.8.6}
    thickness_mm: {label: "Fiastrone: spessore alla base", value: 29, origin: stated, where: §4.8.6}
    axis_m: {label: "Fiastrone: asse alla base", value: 305.60, origin: stated, where: §4.8.2}
    fatigue_axis_m: {label: "Fiastrone: asse della sezione a fatica", value: 304.00, origin: stated, where: §4.8.7, note: solo per il confronto}
    oscillation_m: {label: "Fiastrone: oscillazione del pozzo per la fatica", value: 15, origin: stated, where: §4.8.7, note: solo per il confronto}
    allowed_surge: {label: "Fiastrone: sovrappressione ammessa", value: 6, unit: kgf/cm², origin: stated, where: §4.8.7}

polverina:
  plant:
    units: {label: Gruppi esistenti, value: 1, origin: stated, where: §2.5.2}
    unit_flow_m3s: {label: Portata di un gruppo, value: 18.0, origin: stated, where: §2.5.2}
    unit_power_mw: {label: Potenza di un gruppo, value: 14.9, origin: stated, where: §2.5.2}
    tailwater_m: {label: Pelo libero allo scarico, value: 298.50, origin: stated, where: §2.5.2}
    penstock_flow_m3s: {label: Portata di calcolo delle perdite in condotta, value: 10.8, origin: stated, where: tabella 12}
  tank:
    axis_m: {label: "Polverina: asse della galleria al pozzo", value: 376.65, origin: stated, where: §4.8.2}
    crown_m: {label: "Polverina: cielo della galleria", value: 378.30, origin: stated, where: §4.8.5}
    diameter_m: {label: "Polverina: diametro della canna", value: 7.0, origin: stated, where: §2.3}
    lower_floor_m: {label: "Polverina: imposta della camera inferiore", value: 378.30, origin: assumed, note: al cielo della galleria}
    lower_volume_m3: {label: "Polverina: volume della camera inferiore", value: 0, origin: assumed, note: non è documentata}
    lower_height_m: {label: "Polverina: altezza della camera inferiore", value: 5.0, origin: assumed, note: conta solo se ha un volume}
    upper_floor_m: {label: "Polverina: imposta della camera superiore", value: 400.00, origin: stated, where: §2.3}
    upper_area_m2: {label: "Polverina: area della camera superiore", value: 220, origin: stated, where: §2.3}
    crest_m: {label: "Polverina: coronamento sopralzato", value: 408.20, origin: stated, where: §4.5.1}
    old_crest_m: {label: "Polverina: coronamento originario", value: 407.00, origin: stated, where: §4.8.5, note: solo per il confronto}
    throttle_coefficient: {label: "Polverina: coefficiente di efflusso della strozzatura", value: 0.6, origin: stated, where: §4.5.2, note: assunto uguale nei due versi}
    opening_time_s: {label: "Polverina: tempo dell'avviamento rapido", value: 10, origin: stated, where: §4.8.5}
  penstock:
    length_m: {label: "Polverina: lunghezza", value: 160, origin: stated, where: §4.8.6}
    diameter_mm: {label: "Polverina: diametro alla base", value: 2100, origin: stated, where: §4.8.6}
    thickness_mm: {label: "Polverina: spessore alla base", value: 22, origin: assumed, where: §4.8.6, note: non risulta dai disegni}
    axis_m: {label: "Polverina: asse alla base", value: 301.00, origin: stated, where: §4.8.2}
    fatigue_axis_m: {label: "Polverina: asse della sezione a fatica", value: 299.00, origin: stated, where: §4.8.7, note: solo per il confronto}
    oscillation_m: {label: "Polverina: oscillazione del pozzo per la fatica", value: 10, origin: stated, where: §4.8.7, note: solo per il confronto}
    allowed_surge: {label: "Polverina: sovrappressione ammessa", value: 4, unit: kgf/cm², origin: stated, where: §4.8.7}

study:
  flows_m3s: {label: Portate esaminate, value: [6, 7, 8, 9, 10, 10.8], origin: assumed, where: §4.5.2, note: casi di studio}
  shafts_m: {label: Diametri esaminati per il nuovo pozzo, value: [5, 6, 7, 8, 9, 10, 11], origin: assumed, where: "§4.5.2, §4.9.1", note: casi di studio}
  running_time_s: {label: Marcia tra avviamento e arresto, value: 1000, origin: assumed, note: caso di studio}

steel:
  wave_speed_ms: {label: Celerità, value: 1000, origin: stated, where: §4.8.6}
  design_stress_mpa: {label: Tensione ammissibile, value: 156, origin: assumed, where: §4.8.6, note: acciaio non noto}

fatigue:
  category_mpa: {label: Categoria di dettaglio, value: 71, origin: stated, where: §4.8.7}
  load_factor: {label: Coefficiente parziale sulle azioni, value: 1.0, origin: stated, where: §4.8.7}
  strength_factor: {label: Coefficiente parziale sulla resistenza, value: 1.25, origin: stated, where: §4.8.7}
  past_years: {label: Vita trascorsa, value: 70, unit: anni, origin: stated, where: §4.8.7}
  past_manoeuvres: {label: Manovre al giorno nel passato, value: 4, origin: stated, where: §4.8.7}
  cycles: {label: Cicli per manovra, value: 10, origin: stated, where: §4.8.7}
