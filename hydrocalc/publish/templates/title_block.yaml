# The cover of your reports. Every line is optional.
title: ""  # empty: the notebook's own title
subtitle: ""
project: ""
client: ""
code: ""
date: ""  # 2026-12-20 or 20/12/2026; empty: the day of the build
prepared: ""
checked: ""
approved: ""
logo: ""  # a PNG, JPEG or SVG file beside this one
revisions:
  # - {number: "0", date: 2026-12-20, description: Prima emissione, prepared: "", checked: "", approved: ""}
