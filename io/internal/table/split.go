package table

import (
	"regexp"
	"strings"
)

type line struct {
	number int
	cells  []string
}

// blanks is the separator that stands for any run of spaces and tabs.
const blanks = ' '

// separators are in the order in which they win, each with how it looks before a number. The comma is what remains,
// since beside any other it is a decimal one.
var separators = []struct {
	separator byte
	pattern   *regexp.Regexp
}{
	{';', regexp.MustCompile(`;[\s"']*[-+.,\d]`)},
	{'|', regexp.MustCompile(`\|[\s"']*[-+.,\d]`)},
	{'\t', regexp.MustCompile(`^\t*([^\s]*[^\s,] *\t+ *)+[^\s]+\s*$`)},
	{blanks, regexp.MustCompile(`[\d."']\s+["']?[-+]?[.,]?\d`)},
}

// comment leaves alone the errors of a spreadsheet, such as #DIV/0!, which are to be reported.
var comment = regexp.MustCompile(`^\s*(%|//|\x60|#($|[^A-Z]|[A-Z][^A-Z/]|[A-Z ]*($|[:=a-z]))).*|#(\s|[a-z]|[A-Z][a-z]).*`)

// split returns the lines that hold something, with no empty cells at their ends.
func split(text string) (lines []line, separator byte) {
	texts := strings.Split(strings.NewReplacer("[", " ", "]", " ").Replace(text), "\n")
	sample := ""
	for i, t := range texts {
		if strings.ContainsAny(t, "#%/`") {
			texts[i] = comment.ReplaceAllString(t, "")
		}
		if strings.ContainsAny(texts[i], "0123456789") && digitScore(texts[i]) >= digitScore(sample) {
			sample = texts[i]
		}
	}
	separator = ','
	for _, s := range separators {
		if s.pattern.MatchString(sample) {
			separator = s.separator
			break
		}
	}
	for i, t := range texts {
		if cells := cellsOf(t, separator); len(cells) > 0 {
			lines = append(lines, line{i + 1, cells})
		}
	}
	return lines, separator
}

// digitScore ranks lines by how surely they show the separator: one of numbers beats a title.
func digitScore(text string) (score int) {
	if text == "" {
		return -1 << 30
	}
	for _, b := range []byte(text) {
		if b >= '0' && b <= '9' {
			score++
		} else if b|0x20 >= 'a' && b|0x20 <= 'z' {
			score -= 2
		}
	}
	return score
}

func cellsOf(text string, separator byte) (cells []string) {
	if text = strings.TrimRight(text, " \t,;"); separator == blanks {
		cells = strings.Fields(text)
	} else {
		start, quoted := 0, false
		for i, b := range []byte(text) {
			if quoted = quoted != (b == '"'); b == separator && !quoted {
				cells, start = append(cells, text[start:i]), i+1
			}
		}
		cells = append(cells, text[start:])
	}
	for i, cell := range cells {
		cells[i] = strings.Trim(cell, " \t\"'")
	}
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}
