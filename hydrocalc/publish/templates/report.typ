// The look of the PDF. Numbers and references arrive ready, the same as in the other formats.

#let accent = rgb("#17466e")
#let muted = rgb("#5b6770")
#let tint = rgb("#e9f0f6")
#let hairline = 0.3pt + rgb("#c5ced6")
#let margins = (x: 20mm, top: 25mm, bottom: 22mm)
#let horizontalrule = line(length: 100%, stroke: hairline) // pandoc's name for a thematic break

#let (floating, ending) = json("choices.json") // made by the build, from trial settings

#let mark(anchor) = if anchor != "" [#metadata(none)#label(anchor)]
#let captioned(name, caption) = {
  set par(justify: false)
  text(size: 9.5pt)[#if name != "" { text(weight: "bold", fill: accent, name + ". ") }#caption]
}

#let drawn(source) = layout(space => image(source.file, width: calc.min(source.width * 1pt, space.width)))

#let cover(front) = page(header: none, footer: none, margin: 20mm, {
  set par(justify: false)
  set text(hyphenate: false)
  grid(
    columns: (1fr, auto), align: horizon, column-gutter: 8mm,
    text(size: 13pt, weight: "bold", fill: accent, front.client),
    if front.logo != none { drawn(front.logo) },
  )
  v(1fr)
  block(stroke: (left: 3pt + accent), inset: (left: 7mm, y: 3mm), {
    if front.project != "" { block(below: 9mm, text(size: 14pt, fill: muted, front.project)) }
    block(text(size: if front.title.len() > 140 { 20pt } else { 27pt }, weight: "bold", fill: accent, par(leading: 0.45em, front.title)))
    if front.subtitle != "" { block(above: 8mm, text(size: 16pt, front.subtitle)) }
  })
  v(1.3fr)
  if front.notice != "" { block(fill: tint, inset: 4mm, width: 100%, below: 8mm, text(size: 10pt, front.notice)) }
  set text(size: 9.5pt)
  table(
    columns: (1fr,) * 3, stroke: 0.5pt + accent, inset: 2.5mm,
    ..front.fields.map(((name, value)) => {
      block(below: 2.5mm, text(size: 7.5pt, fill: muted, upper(name)))
      text(size: 11pt, value + "\u{a0}")
    }),
  )
  table(
    columns: (12mm, 22mm, 1fr, 25mm, 25mm, 25mm), stroke: 0.5pt + accent, inset: 2mm,
    fill: (_, row) => if row == 0 { tint },
    table.header(..front.revisions.first().map(strong)), ..front.revisions.slice(1).flatten(),
  )
})

#let report(front, body) = {
  set document(title: front.title, keywords: front.fingerprint)
  set text(font: ("Libertinus Serif", "STIX Two Math", "DejaVu Sans"), size: 11pt, lang: front.language)
  set par(justify: true, leading: 0.66em, spacing: 1em)
  set list(indent: 2mm, spacing: 0.75em)
  set enum(indent: 2mm, spacing: 0.75em)
  set table(stroke: (_, _) => (bottom: hairline))
  show math.equation: set text(font: ("STIX Two Math", "Libertinus Serif", "DejaVu Sans"), size: 0.96em)
  show link: set text(fill: accent)
  show figure.where(kind: table): written => block(width: 100%, above: 1.2em, below: 1.2em, { // in a text, by its author
    set text(size: 9.5pt, hyphenate: false)
    set par(justify: false)
    show table: set align(left)
    if written.caption != none { align(left, block(sticky: true, below: 0.6em, written.caption.body)) }
    written.body
  })
  show regex("\\b(m[²³]?|l)/s\\b|N/mm²|€/kWh|\\b[A-Z]{5,20}\\b"): box // a line may otherwise break at a slash, or within a name
  show regex("\\S{45,}"): word => word.text.clusters().join(box()) // it would otherwise run off its cell or page
  show heading: set text(fill: accent, hyphenate: false)
  show heading: set par(justify: false)
  show heading: set block(above: 1.5em, below: 0.85em)
  show heading.where(level: 1): set text(size: 15pt)
  show heading.where(level: 2): set text(size: 12.5pt)
  show heading.where(level: 3): set text(size: 11pt)
  show outline.entry.where(level: 1): set block(above: 0.95em)
  show outline.entry.where(level: 1): set text(weight: "bold")
  set outline.entry(fill: text(weight: "regular", fill: muted, repeat(gap: 0.3em)[.]))
  let running(left, right) = {
    set text(size: 8.5pt, fill: muted)
    set par(justify: false)
    grid(columns: (1fr, auto), column-gutter: 6mm, left, right)
  }
  set page(
    paper: "a4", margin: margins,
    header: block(stroke: (bottom: hairline), inset: (bottom: 2mm), running(front.running, none)),
    footer: context running(front.reference)[#front.page.first()#counter(page).display()#front.page.last()#counter(page).final().first()],
  )
  cover(front)
  body
}

// On a page of its own. It shrinks a little rather than spill onto a second.
#let synthesis(body) = context {
  let (width, height) = (210mm - 2 * margins.x, 297mm - margins.top - margins.bottom)
  let at-scale(factor) = block(width: width / factor, body)
  let factor = (1, 0.96, 0.92, 0.88, 0.84).find(factor => measure(at-scale(factor)).height * factor < height - 2mm)
  if factor in (1, none) { body } else { scale(factor * 100%, reflow: true, at-scale(factor)) }
  pagebreak()
}

#let contents(title: "") = context if query(heading.where(outlined: true)).len() > 0 {
  show link: set text(fill: black)
  outline(title: title, depth: 2, indent: level => level * 5mm)
  pagebreak()
}

#let last-chapter() = if "new-page" in ending { pagebreak(weak: true) }

#let last-line() = place(context {
  let (end, chapters) = (here().position(), query(heading.where(level: 1, outlined: true).before(here())))
  let opens = chapters == () or chapters.last().location().page() == end.page
  [#metadata((filled: (end.y - margins.top) / 250mm, opens-chapter: opens))<end>]
})

#let section(anchor: "", level: 1, prefix: "", body) = [#heading(level: level, prefix + body)#label(anchor)]

// An equation too wide for the line shrinks to fit it.
#let fitted(line) = layout(space => {
  let width = measure(line).width
  if width <= space.width { line } else { align(center, scale(space.width / width * 100%, reflow: true, box(width: width, line))) }
})

#let worked(anchor: "", number: "", ..lines) = block(breakable: false, above: 1.1em, below: 1.1em, {
  mark(anchor)
  grid(
    columns: (9mm, 1fr, 9mm), align: (left, center + horizon, right + horizon), row-gutter: 1em,
    ..lines.pos().enumerate().map(((index, line)) => (none, fitted(line), if index == 0 { number })).flatten(),
  )
})

// Tells the build what share of a page the figure left empty by moving to the next.
#let gap-before(anchor) = place(context {
  let (from, to) = (here().position(), locate(label(anchor)).position())
  let gap = if to.page > from.page and from.y > margins.top + 5mm { (297mm - margins.bottom - from.y) / 250mm } else { 0 }
  [#metadata((anchor: anchor, gap: gap))<figure>]
})

#let picture(anchor: "", name: "", caption: "", source: none, floats: true) = {
  let whole = block(breakable: false, width: 100%, above: 1.4em, below: 1.5em, {
    mark(anchor)
    align(center, drawn(source))
    if name + caption != "" { block(above: 0.6em, captioned(name, caption)) }
  })
  place.flush() // figures keep their order
  if floats { gap-before(anchor) }
  // The clearance holds the reminder of a table that goes on below the figure.
  if anchor in floating { place(top, float: true, clearance: 2.4em, whole) } else { whole }
}

#let data-table(
  anchor: "", name: "", caption: "", labels: (), units: (), rows: (), numeric: (), shares: (), note: "", size: 9,
  colours: (), continued: "", short: true, closing: false, // in the last chapter
) = block(breakable: not short, width: 100%, above: 1.4em, below: 1.5em, {
  if name + caption != "" { block(sticky: true, below: 0.6em, mark(anchor) + captioned(name, caption)) } else { mark(anchor) }
  set text(size: size * 1pt, hyphenate: false)
  set par(justify: false, leading: 0.45em)
  let head = labels.zip(units).map(((label, unit)) => table.cell(align: bottom, fill: tint, {
    strong(label)
    if unit != "" { linebreak() + text(fill: muted, "[" + unit + "]") }
  }))
  let colours = colours.to-dict()
  let shown(cell) = if cell in colours { text(fill: rgb(colours.at(cell)), weight: "bold", cell) } else { cell }
  // Above the repeated head, in the margin, so that it takes no room on the first page.
  let reminder = if not short {
    context if here().page() > locate(label(anchor)).page() {
      place(top + left, dy: -1.6em, box(width: 80mm, align(left, text(fill: muted, emph(continued)))))
    }
  }
  set table.cell(breakable: false)
  // Cells of an unseen last column tie the first rows together, and the last with the note, so that no page gets a stub.
  let (first, last) = if rows.len() <= 10 { (0, 1) } else { (4, 4) }
  let tie(index) = if index == rows.len() - last { (table.cell(rowspan: last + 1, stroke: none, none),) }
    else if index == 0 and first > 0 { (table.cell(rowspan: first, none),) }
    else if first <= index and index < rows.len() - last { (none,) } else { () }
  let lines = note.replace(regex("\\. (\\(\\d+\\) )"), found => ".\n" + found.captures.first()) // a numbered note each
  let under = if note != "" { pad(top: 0.6em, text(size: 8.5pt, fill: muted, lines)) }
  let follows = note.len() > 1500 // too long for a cell, which cannot break across pages
  let right-set = numeric + (true,)
  let padding = if closing and "tight" in ending { 0.24em } else { 0.42em }
  // Arrays, as a function of the cell would slow the whole report by a fifth.
  table(
    columns: shares.map(share => share * 1fr) + (0pt,),
    align: right-set.map(is-right => top + if is-right { right } else { left }),
    inset: right-set.enumerate().map(((column, is-right)) => (left: if column == 0 or is-right { 0.38em } else { 0.88em }, right: 0.38em, y: padding)),
    table.header(
      table.cell(colspan: right-set.len(), inset: 0pt, stroke: none, reminder),
      table.hline(stroke: 0.6pt + accent), ..head, none,
    ),
    ..rows.enumerate().map(((index, row)) => row.map(shown) + tie(index)).flatten(),
    table.hline(stroke: 0.6pt + accent),
    table.cell(colspan: labels.len(), inset: 0pt, stroke: none, align: left, if not follows { under }),
  )
  if follows { block(above: 0pt, under) }
})

#let verdict(colour: "", head: "", body: "") = {
  let colour = rgb(colour)
  set par(justify: false)
  block(
    width: 100%, breakable: body.len() > 600, inset: (x: 3mm, y: 2.2mm), above: 0.8em,
    fill: colour.lighten(93%), stroke: (left: 2pt + colour),
    text(size: 10pt)[#text(weight: "bold", fill: colour, head) #body],
  )
}
