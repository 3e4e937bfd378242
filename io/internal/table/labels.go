package table

import (
	"slices"
	"strings"

	"resolvent/io/internal/raster"
)

// body returns the numbers without what surrounds them: titles, empty columns, and the labels of columns and rows.
func body(lines []line, p *raster.Picture) []line {
	titles := 0
	for titles < len(lines) && isTitle(lines[titles], lines[len(lines)-1]) {
		titles++
	}
	if titles == len(lines) {
		return nil
	}
	header := lines[max(titles-1, 0)].cells
	lines = lines[titles:]
	for !slices.ContainsFunc(lines, func(l line) bool { return l.cells[0] != "" }) {
		dropColumn(lines)
		header = header[min(1, len(header)-1):]
	}
	if titles == 0 {
		header = lines[0].cells
	}
	// Spreadsheets and pandas leave the corner above the rows' labels empty, and R leaves it out.
	corner := len(lines) > 1 && (header[0] == "" || len(header) == len(lines[1].cells)-1)
	if first := lines[0].cells; len(lines) > 1 && (first[0] == "" && counts(first[1:]) || areLabels(first, lines[1].cells, lines[1:])) {
		header, lines, titles = first, lines[1:], titles+1
		corner = header[0] == ""
	}
	if titles > 0 {
		p.Note("The table was read from line %d on, below its title or labels.", lines[0].number)
	}
	dropLabels(lines, titles > 0 && corner, p)
	return lines
}

// dropLabels removes a first column that names or numbers the rows, and a last one of remarks.
func dropLabels(lines []line, corner bool, p *raster.Picture) {
	width := len(lines[0].cells)
	if width < 2 || slices.ContainsFunc(lines, func(l line) bool { return len(l.cells) != width }) {
		return
	}
	words := func(i int) bool { return len(lines) > 1 && !slices.ContainsFunc(column(lines, i), notWord) }
	if width > 2 && words(width-1) {
		for i := range lines {
			lines[i].cells = lines[i].cells[:width-1]
		}
		p.Note("The table's last column holds no numbers, and was left out.")
	}
	if first := column(lines, 0); words(0) || corner && counts(first) || areLabels(first, column(lines, 1), lines) {
		dropColumn(lines)
		p.Note("The table's first column was taken for labels, and left out.")
	}
}

// isTitle reports whether l is a title or a row of labels. A row of mostly numbers that is as wide as the last is neither, even with a typing error.
func isTitle(l, last line) bool {
	numbers, words := 0, 0
	for _, cell := range l.cells {
		if _, ok := parse(cell); ok {
			numbers++
		} else if cell != "" && !startsAsNumber(cell) {
			words++
		}
	}
	if len(l.cells) == len(last.cells) {
		return words > 0 && (numbers == 0 || numbers < words-1 || words == 1 && numbers > 2 && counts(l.cells[1:]))
	}
	return words > 0 && (numbers <= words+1 || numbers < len(last.cells)/2) || numbers == 0 && len(l.cells) == 1
}

// areLabels reports whether cells number the rows or columns: they count, which their neighbours do not,
// for longer than chance allows or beside numbers that are not whole.
func areLabels(cells, neighbours []string, lines []line) bool {
	if len(cells) < 3 || !counts(cells) || risesByOne(neighbours) {
		return false
	}
	return len(cells) >= 5 || slices.ContainsFunc(lines, func(l line) bool {
		return slices.ContainsFunc(l.cells, func(cell string) bool { return strings.ContainsAny(cell, ".,") })
	})
}

// counts reports whether cells are 0, 1, 2… or 1, 2, 3…
func counts(cells []string) bool {
	return len(cells) > 0 && (cells[0] == "0" || cells[0] == "1") && risesByOne(cells)
}

func risesByOne(cells []string) bool {
	start, _ := parse(cells[0])
	for i, cell := range cells {
		if v, ok := parse(cell); !ok || v != start+float32(i) {
			return false
		}
	}
	return true
}

func notWord(cell string) bool {
	_, number := parse(cell)
	return number || cell == "" || cell[0] == '#' || startsAsNumber(cell)
}

func startsAsNumber(cell string) bool {
	cell = strings.TrimLeft(cell, "+-.,")
	return cell != "" && cell[0] >= '0' && cell[0] <= '9' && !strings.ContainsAny(cell, "xX× ")
}

func column(lines []line, i int) []string {
	cells := make([]string, len(lines))
	for row, l := range lines {
		cells[row] = l.cells[i]
	}
	return cells
}

func dropColumn(lines []line) {
	for i := range lines {
		lines[i].cells = lines[i].cells[1:]
	}
}
