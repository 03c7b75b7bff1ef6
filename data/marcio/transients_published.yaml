parameters:
  flow_concession_m3s: {value: 6.7}
  diameter_m: {value: 1.8}
  concrete_design_roughness_mm: {value: 0.02, affects: [oscillation., hammer.phase1.butterfly., hammer.final.butterfly.]}
  steel_design_roughness_mm: {value: 0.05, affects: [oscillation., hammer.final.butterfly.]}
  cut_time_s: {value: 1, affects: [oscillation.]}
  oscillation_time_s: {value: 3600, affects: [oscillation.]}
  closure_time_s:
    value: 240
    affects: [hammer.phase1.formula, hammer.phase1.frictionless, hammer.phase1.butterfly.,
              hammer.final.formula, hammer.final.frictionless, hammer.final.butterfly.]
  friction_model: {value: steady, affects: [hammer.phase1.butterfly., hammer.final.butterfly.]}
causes:
  closure_law: >-
    La fonte applica la formula di Michaud, che presuppone una portata decrescente in modo lineare. La
    simulazione segue invece la rotazione uniforme di una farfalla, con una curva caratteristica assunta.
tolerances: >-
  Per il moto vario d'insieme la fonte pubblica solo grafici, non disponibili, e afferma che nessuna condotta si
  scopre: il confronto riguarda questa affermazione.
