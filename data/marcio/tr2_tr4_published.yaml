parameters:
  flow_max_m3s: {value: 5.2, affects: [phase1.max., phase2.max.]}
  flow_mean_m3s: {value: 4.2, affects: [phase1.mean., phase2.mean.]}
  flow_min_m3s: {value: 2.8, affects: [phase1.min., phase2.min., phase3.min., minimum_flow.]}
  flow_concession_m3s: {value: 6.7, affects: [phase3.max., outage., air_valve., hammer.velocity, hammer.phase1.michaud, hammer.final.michaud]}
  diameter_m: {value: 1.8, affects: [phase, outage., minimum_flow., hammer.velocity, hammer.concrete., hammer.steel., hammer.phase1.concrete., hammer.phase1.michaud, hammer.final.concrete., hammer.final.steel., hammer.final.michaud]}
  concrete_design_roughness_mm: {value: 0.02, affects: [phase1., phase2., minimum_flow.]}
  steel_design_roughness_mm: {value: 0.05, affects: [phase2., minimum_flow.]}
  concrete_aged_roughness_mm: {value: 0.2, affects: [phase3., outage.]}
  steel_aged_roughness_mm: {value: 0.4, affects: [phase3., outage.]}
  air_valve_diameter_m: {value: 0.2, affects: [air_valve.]}
  closure_time_s: {value: 240, affects: [hammer.phase1.michaud, hammer.final.michaud]}
causes:
  outage: >-
    Per i fuori servizio è pubblicato un solo livello, senza la tabella dei nodi e senza la linea a cui si
    riferisce. Esso cade fra i risultati delle due basi. Con il TR2 fuori servizio e i coefficienti calibrati in
    fase 2 lo si ritrova entro due centimetri, ma può essere una coincidenza: il caso più gravoso è quello opposto,
    perché fino a PZ7 il TR2 è più lungo del TR4.
  air_velocity_repeated: >-
    La tabella con tre valvole riporta la stessa velocità di quella con due; le pressioni della medesima
    tabella corrispondono invece alla velocità qui calcolata.
  air_velocity_flow: >-
    La velocità stampata corrisponde a 3,33 m³/s per valvola anziché a 3,35 m³/s; le pressioni della stessa
    tabella seguono il secondo valore.
  sound_speed: >-
    Il valore pubblicato è quello d'uso corrente; le celerità stampate seguono dal modulo e dalla densità dichiarati.
tolerances: >-
  Per le quote piezometriche si ammettono in tutto 5 cm (9,5 cm per quelle stampate al decimetro): è una soglia
  convenzionale, perché il modello originale è diverso e non ne sono note la viscosità né la legge delle soglie
  rigurgitate. Per le pendenze si aggiunge l'effetto di un decimetro sul
  dislivello. Per la ripartizione della portata, che è pubblicata come nominale, si aggiunge l'uno per cento.
