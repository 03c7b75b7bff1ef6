title: Fascicolo di validazione
subtitle: Formule e solutori a confronto con soluzioni esatte, dati pubblicati e altri programmi
project: hydrocalc
client: ""
code: VAL
date: 2026-12-20
prepared: ""
checked: ""
approved: ""
revisions:
  - {number: 0, date: 2026-12-20, description: Prima emissione}
