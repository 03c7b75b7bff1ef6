title: Relazione idraulica
subtitle: Perdite di carico, pozzi piezometrici, potenze e condotte forzate
project: Impianto di Valcimarra II, installazione di un gruppo reversibile nella centrale di Valcimarra, in comune di Caldarola (MC)
client: ""
code: ""
date: 2026-12-20
prepared: ""
checked: ""
approved: ""
revisions:
  - {number: 0, date: 2026-12-20, description: Prima emissione}
source:
  title: "Impianto di Valcimarra II, progetto definitivo per autorizzazione: Relazione idraulica (revisione 01)"
  issuer: Enel Green Power S.p.A. e Lombardi SA
  date: settembre 2023
