title: Relazione idraulica
subtitle: "Condotte TR2 e TR4: moto vario, colpo d'ariete e vuotatura"
project: Nuovo Acquedotto Marcio, I lotto
client: ""
code: TR-MV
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
