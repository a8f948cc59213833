// One list for each depot and day.
#for list in report.lists {page(footer: footer(strong(list.title), report.margins))[
  = #list.title #h(1fr) #text(11pt, weight: "regular", list.place.map(words).join(" · "))
  #alert(report.alerts)
  #let first = if list.has_bays { 0 } else { 1 }
  #table(
    columns: (auto, auto, 1fr, auto, 1.2fr, 70pt).slice(first),
    stroke: 0.4pt + grey,
    inset: (x: 5pt, y: 5pt),
    align: start + horizon,
    table.header(..list.headers.slice(first).map(header => table.cell(fill: rgb("#F0F3F6"), text(8pt, weight: "bold", header)))),
    ..list.rows.map(row => (
      strong(row.bay),
      strong(row.time),
      [#badge(row.number) #row.who.map(words).join(" · ")],
      row.trip,
      [#strong(words(row.what.first())) #h(4pt) #row.what.slice(1).map(words).join(" · ") #alert(row.overloads)],
      [],
    ).slice(first).map(cell => table.cell(breakable: false, cell))).flatten(),
  )
]}
