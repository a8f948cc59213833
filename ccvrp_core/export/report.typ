// The layout of the printed plan. pdf.py supplies every word and number as JSON.
#let report = json(bytes(sys.inputs.report))
#let ink = rgb("#1B2733")
#let grey = rgb("#55626F")
#let red = rgb("#C1121F")

#set document(title: "Relief delivery plan")
#set text(
  font: ("Noto Sans", "Noto Sans Arabic", "Noto Sans Devanagari", "Noto Sans CJK JP"),
  size: 9pt,
  fill: ink,
)
#let footer(title) = context {
  set text(7.5pt, fill: grey)
  [#title · printed #report.printed]
  if report.estimated [ · times are estimates]
  if report.stamp != "" [ · #text(fill: red, weight: "bold", report.stamp)]
  h(1fr)
  counter(page).display("1 / 1", both: true)
}
#set page(paper: "a4", margin: (x: 42.5pt, top: 36pt, bottom: 42pt), footer: footer(report.title))
#show heading.where(level: 1): set text(17pt)
#show heading.where(level: 2): set text(11.5pt)

// A user's text runs from right to left if its first letter is Arabic or Hebrew.
// It is cut at `most` letters, and a long word may break after every `piece`, so that it keeps to its column.
#let words(value, most: 120, piece: 24) = {
  let letters = value.clusters()
  if letters.len() > most { value = letters.slice(0, most - 1).join() + "…" }
  if letters.len() > piece { value = value.replace(regex("\\S{" + str(piece) + "}"), found => found.text + "\u{200B}") }
  if value.contains(regex("^[^\p{L}]*[\p{Arabic}\p{Hebrew}]")) { box(text(dir: rtl, value)) } else { value }
}

#let badge(number) = {
  let (fill, colour) = report.colours.at(number - 1)
  box(fill: rgb(fill), inset: (x: 3pt), outset: (y: 2.5pt), radius: 2pt, text(fill: rgb(colour), [V#number]))
}

#let tick = box(square(size: 7pt, stroke: 0.6pt))

#let alert(lines) = if lines.len() > 0 {
  block(width: 100%, stroke: 1.2pt + red, inset: 7pt, text(fill: red, weight: "bold", lines.join(linebreak())))
}

// `wide` is the column that takes the spare width.
#let data-table(data, wide, sign: false, row-height: 17pt) = {
  let count = data.headers.len() + int(sign)
  let last(row) = if not sign { () } else if row.at(0) == "" { ([],) } else {
    (box(width: 62pt, height: 8pt, outset: (y: (row-height - 12pt) / 2), stroke: 0.6pt + ink),)
  }
  let first(k, row) = if data.numbers == none { words(row.at(0)) } else [#badge(data.numbers.at(k)) #words(row.at(0))]
  let note(k) = if data.notes == none { "" } else { data.notes.at(k) }
  let rule = (bottom: 0.3pt + rgb("#C5CCD3"))
  // A row with a note is set as two, which only the page's end may not part.
  let cells(k, row) = {
    let own = (first(k, row), ..row.slice(1).map(cell => words(cell, piece: 16)), ..last(row))
    if note(k) == "" { return own }
    (
      table.cell(rowspan: 2, breakable: false, own.first()),
      ..own.slice(1).map(cell => table.cell(stroke: (bottom: none), cell)),
      table.cell(colspan: count - 1, align: left, inset: (top: 1pt, bottom: 3.5pt), stroke: (top: none, ..rule), note(k).split("\n").enumerate().map(((line, part)) => text(weight: if line == 0 { "regular" } else { "bold" }, words(part, most: 3000))).join(" ")),
    )
  }
  table(
    columns: range(count).map(k => if k == wide { 1fr } else if data.rows.any(row => row.at(k, default: "").len() > 26) { 85pt } else { auto }),
    align: (k, _) => horizon + if k in data.right { right } else { left },
    stroke: (_, row) => (bottom: if row == 0 { 0.8pt + ink } else { 0.3pt + rgb("#C5CCD3") }),
    inset: (x: 4pt, y: (row-height - 9pt) / 2 + if sign { 0.5pt } else { 0pt }),
    table.header(..(data.headers + ("Received by",) * int(sign)).map(header => text(8pt, weight: "bold", if count > 8 and not sign { header.replace(" (", "\n(") } else { header }))),
    ..data.rows.enumerate().map(((k, row)) => cells(k, row)).flatten(),
    ..if data.total != none { data.total.map(cell => text(weight: "bold", cell)) },
  )
}

// One line for each site. The columns have fixed widths, so that no long name or id can squeeze the others.
#let short-list(rows) = if rows.len() > 0 {
  set text(7pt)
  table(
    columns: (1fr, 0.42fr, auto, auto),
    align: (left, left, right, right).map(side => side + horizon),
    stroke: (_, row) => (bottom: if row == 0 { 0.6pt + ink } else { 0.2pt + rgb("#C5CCD3") }),
    inset: (x: 2pt, y: 0.5pt),
    table.header(..report.unserved_headers.map(header => pad(y: 2pt, text(weight: "bold", words(header, most: 20))))),
    ..rows.map(((name, id, gets, needs)) => (words(name, most: 42, piece: 15), words(id, most: 40, piece: 12), gets, needs).map(cell => pad(y: 2pt, cell))).flatten(),
  )
}

#let maps(drawings) = grid(
  columns: if drawings.len() == 1 { (1fr,) } else { (214fr, 292fr) },
  gutter: 4pt,
  ..drawings.map(drawing => image(bytes(drawing), format: "svg", width: 100%)),
)

#let figures(pairs) = grid(
  columns: pairs.map(_ => 1fr),
  gutter: 4pt,
  ..pairs.map(((name, value)) => block(width: 100%, fill: rgb("#F0F3F6"), inset: 6pt, radius: 2pt)[
    #text(if pairs.len() > 6 { 7pt } else { 7.5pt }, fill: grey, name) \ #text(if pairs.len() > 6 { 9pt } else { 11pt }, weight: "bold", value)
  ]),
)

= Relief delivery plan
#text(11pt, report.title)
#alert(report.alerts)
#if report.shortfall.len() > 0 { figures(report.shortfall); v(-6pt) }
#figures(report.headline)
#report.trade_offs.join(linebreak())
#for warning in report.warnings { par(text(fill: red, warning)) }

#let caption(drawings, body) = if drawings.len() == 0 [The list has no positions, so there is no map.] else {
  v(-6pt)
  text(7.5pt, fill: grey)[
    #if drawings.len() > 1 [The box is enlarged on the right.] D is a depot. #body
    #if report.closures [Red signs and outlines are closures, orange ones limits, and green ones opened barriers.] #report.credits
  ]
}

#let routes(day) = block(breakable: false)[
  == Routes#day.name
  #maps(day.maps)
  #caption(day.maps)[Numbers give the order of a vehicle's stops; crowded stops are dots. Dashed lines lead back to the depot.]
]

#let timeline(day) = block(breakable: false)[
  == Timeline#day.name
  #image(bytes(day.timeline), format: "svg", width: 100%)
]

#let listed-at-the-end = report.unserved.map(group => group.rows.len()).sum(default: 0) > 15
#if report.shares != none [
  == Not served
  #for group in report.unserved {
    block(sticky: true)[*#words(group.title).* #words(group.reason, most: 400) #group.remedy]
    if not listed-at-the-end { short-list(group.rows) }
  }
  #if listed-at-the-end [The sites are listed at the end.]
  #block(breakable: false)[
    #maps(report.shares.maps)
    #caption(report.shares.maps)[
      Of its need, a site gets:
      #for (k, (share, colour)) in report.shares.legend.enumerate() [
        #if k == 0 { text(fill: rgb(colour), weight: "bold")[×] } else { box(circle(radius: 2.6pt, fill: rgb(colour), stroke: 0.4pt)) }~#share;#h(3pt)
      ]
    ]
  ]
] else if report.days.len() == 1 { routes(report.days.first()) }

#block(breakable: false, grid(
  columns: (1fr, auto),
  gutter: 12pt,
  [
    == Settings
    #set text(8pt)
    #grid(
      columns: (auto, 1fr),
      column-gutter: 8pt,
      row-gutter: 5.5pt,
      ..report.settings.map(((name, value)) => (text(fill: grey, name), words(value, most: 400))).flatten(),
    )
  ],
  if report.chart != none [
    == Among the best plans
    #image(bytes(report.chart), format: "svg", width: 235pt)
  ],
))

#block(breakable: report.vehicles.rows.len() > 25)[
  == Vehicles
  #data-table(report.vehicles, 0)
]

#for (title, data) in report.cargo {
  block(breakable: data.rows.len() > 25)[== #title
    #data-table(data, 0)]
}
#if report.trips != none [
  == Trips
  #data-table(report.trips, 0, row-height: 14pt)
]

#for day in report.days {
  if report.shares != none or report.days.len() > 1 { routes(day) }
  timeline(day)
}

#for sheet in report.sheets {page(footer: footer[*#sheet.footer* · #report.title])[
  = #badge(sheet.number) #words(sheet.title) #h(1fr) #text(9pt, weight: "regular")[from #words(sheet.origin)]
  #alert(report.alerts)
  #figures(sheet.facts)
  #if report.trips == none {
    grid(columns: (1fr, 1fr), row-gutter: 6pt, ..sheet.loads.map(load => [#tick *#load.line*]))
  } else {
    for load in sheet.loads {
      block(breakable: false, spacing: 8pt, grid(
        columns: (1fr, 1fr, 1fr),
        gutter: 5pt,
        grid.cell(colspan: 3)[*#load.line* #h(4pt) #text(fill: grey, load.size)],
        ..load.items.map(item => [#tick #words(item, most: 3000)]),
      ))
    }
  }
  #maps(sheet.maps)
  #v(-8pt)
  #text(7pt, fill: grey, report.credits)
  #v(-6pt)
  #set text(8pt)
  #data-table(sheet.stops, 1, sign: true, row-height: sheet.row_height * 1pt)
]}

#if listed-at-the-end {
  page(columns: 2)[
    = Sites that go short
    #for group in report.unserved.filter(group => group.rows.len() > 0) [
      #block(sticky: true)[*#words(group.title):* #group.cause.]
      #short-list(group.rows)
    ]
  ]
}
