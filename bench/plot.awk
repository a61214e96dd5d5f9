# Draws the results.tsv of compare.sh as SVG: a row for each instance, and a mark for each solver on
# a logarithmic axis of time. Runs without a right count stand in a column of their own.

function escaped(text) {
  gsub(/&/, "\\&amp;", text)
  gsub(/</, "\\&lt;", text)
  return text
}

function label(x, y, anchor, text) {
  printf "<text x='%.1f' y='%.1f' text-anchor='%s'>%s</text>\n", x, y + 4, anchor, escaped(text)
}

function rule(x1, y1, x2, y2) {
  printf "<path d='M%.1f %.1fL%.1f %.1f' stroke='#dde2e7'/>\n", x1, y1, x2, y2
}

# Solvers differ in shape as well as in colour.
function mark(x, y, solver, fill) {
  printf "<path transform='translate(%.1f %.1f)' d='%s' stroke='%s' fill='%s'/>\n", x, y,
         shapes[1 + (solver - 1) % 4], colours[1 + (solver - 1) % 7],
         fill ? colours[1 + (solver - 1) % 7] : "none"
}

function place(time) {
  return left + span * log((time > shortest ? time : shortest) / shortest) / log(10) / decades
}

BEGIN {
  FS = "\t"
  split("#0072b2 #d55e00 #009e73 #cc79a7 #e69f00 #56b4e9 #000000", colours, " ")
  split("M-5 0a5 5 0 1 0 10 0a5 5 0 1 0-10 0|M-4-4h8v8h-8z|M0-6l6 10h-12z|M0-6l6 6-6 6-6-6z",
        shapes, "|")
  left = 130; span = 560; pitch = 22; shortest = 0.001; longest = limit
}

NR > 1 {
  if (!($1 in row_of)) names[row_of[$1] = ++rows] = $1
  if (!($2 in solver_of)) solver_names[solver_of[$2] = ++solvers] = $2
  results[row_of[$1], solver_of[$2]] = $3
  times[row_of[$1], solver_of[$2]] = $4 + 0
  if ($3 == "ok" && $4 + 0 > longest) longest = $4 + 0
}

END {
  for (decades = 1; shortest * 10 ^ decades < 0.999 * longest; ++decades) continue
  top = 20 * solvers + 20
  bottom = top + pitch * rows
  aside = left + span + 50
  printf "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d'", aside + 14 * solvers + 70,
         bottom + 50
  print " font-family='sans-serif' font-size='12' stroke-width='1.5'>"
  print "<rect width='100%' height='100%' fill='white'/>"
  for (s = 1; s <= solvers; ++s) {
    mark(left, 20 * s - 4, s, 1)
    label(left + 12, 20 * s - 4, "start", solver_names[s])
  }
  for (d = 0; d <= decades; ++d) {
    time = shortest * 10 ^ d
    rule(place(time), top, place(time), bottom)
    label(place(time), bottom + 12, "middle", time " s")
  }
  label(left + span / 2, bottom + 34, "middle", "processor time; each run was given " limit " s")
  label(aside - 6, bottom + 12, "start", "not counted")
  for (r = 1; r <= rows; ++r) {
    y = top + pitch * (r - 0.5)
    rule(left, y, left + span, y)
    label(left - 12, y, "end", names[r])
    for (s = 1; s <= solvers; ++s) {
      counted = results[r, s] == "ok"
      mark(counted ? place(times[r, s]) : aside + 14 * (s - 1), y, s, counted)
    }
  }
  print "</svg>"
}
