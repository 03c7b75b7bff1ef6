title: Relazione idraulica
subtitle: Condotte in pressione TR2 e TR4, dal Nodo A a Tivoli
project: Nuovo Acquedotto Marcio, I lotto
client: ""
code: TR-RI
date: 2026-12-20
prepared: ""
checked: ""
approved: ""
revisions:
  - {number: 0, date: 2026-12-20, description: Prima emissione}
source:
  title: "Nuovo Acquedotto Marcio, I lotto: Relazione idraulica (A250PDS R005, rev. 2)"
  issuer: ACEA ATO2
  date: marzo 2022
