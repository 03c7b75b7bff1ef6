parameters:
  flow_concession_m3s: {value: 6.7}
  diameter_m: {value: 1.8}
  concrete_design_roughness_mm: {value: 0.02, affects: [oscillation.]}
  steel_design_roughness_mm: {value: 0.05, affects: [oscillation.]}
  cut_time_s: {value: 1, affects: [oscillation.]}
  oscillation_time_s: {value: 3600, affects: [oscillation.]}
  closure_time_s: {value: 240, affects: [hammer.phase1.formula, hammer.final.formula]}
tolerances: >-
  Per il moto vario d'insieme sono pubblicati solo grafici, non disponibili, e l'affermazione che nessuna condotta si
  scopre: il confronto riguarda questa affermazione.
