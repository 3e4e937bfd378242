package table

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

var spelling = strings.NewReplacer(",", ".", "D", "e", "d", "e") // Fortran has a D for its exponent

// parse takes a comma for the decimal mark, which checkMarks makes sure of.
func parse(cell string) (float32, bool) {
	if strings.ContainsAny(cell, "_xX") { // Go's own spellings
		return 0, false
	}
	cell, percent := strings.CutSuffix(cell, "%")
	v, err := strconv.ParseFloat(spelling.Replace(strings.TrimSpace(cell)), 32)
	if percent {
		v /= 100
	}
	return float32(v), err == nil
}

var thousands = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}[.,]\d{3}$`)

// checkMarks refuses a table in which a comma or a point may mean something other than it is taken for.
func checkMarks(lines []line, separator byte) error {
	type place struct {
		line int
		cell string
	}
	var comma, point, grouped place
	var decimal, whole bool
	for _, l := range lines {
		for _, cell := range l.cells {
			here := place{l.number, cell}
			switch {
			case strings.Contains(cell, ","):
				comma = here
			case strings.Contains(cell, "."):
				point = here
			default:
				whole = whole || strings.Trim(cell, "0") != ""
				continue
			}
			if !decimal && thousands.MatchString(cell) {
				grouped = here
			} else {
				decimal = true
			}
		}
	}
	switch {
	case comma.line > 0 && point.line > 0:
		return fmt.Errorf("line %d has %.30q and line %d has %.30q: use one decimal mark, and no mark for thousands",
			comma.line, comma.cell, point.line, point.cell)
	case grouped.line > 0 && whole && !decimal && (comma.line > 0 || separator == ';'):
		return fmt.Errorf("line %d: %q may have a decimal mark or one for thousands: save it without the latter, or with more decimals",
			grouped.line, grouped.cell)
	case separator == ',' && comma.line+point.line == 0 && !slices.ContainsFunc(lines, func(l line) bool { return !looksHalved(l.cells) }):
		return fmt.Errorf("line %d: its commas may be decimal or set numbers apart: use decimal points, or semicolons between numbers", lines[0].number)
	}
	return nil
}

// looksHalved reports whether cells could be numbers below 1 that were cut at their decimal commas: 0,25,0,5.
func looksHalved(cells []string) bool {
	for i := 0; i < len(cells); i += 2 {
		if strings.TrimPrefix(cells[i], "-") != "0" || i+1 == len(cells) {
			return false
		}
	}
	return true
}
