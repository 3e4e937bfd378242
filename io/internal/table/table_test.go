package table

import (
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"resolvent/io/internal/raster"
	"resolvent/io/internal/sample"
)

const tabs = "0.5\t0\t-2\n1e-3\t1.25\t6\n0\t7\t0.75\n"

var forms = func() map[string]string {
	commas := strings.ReplaceAll(tabs, "\t", ",")
	german := strings.NewReplacer("\t", ";", ".", ",", "\n", "\r\n").Replace(tabs)
	marked, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String("Measured PSF\r\n" + tabs)
	unmarked, _ := unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder().String(tabs)
	return map[string]string{
		"tabs":                   tabs,
		"aligned":                "  .5     0  \u22122\r 1D-3  1.25   6 # a remark\r   0     7  75%",
		"commas and blanks":      "# x, y\n% z\n" + strings.ReplaceAll(tabs, "\t", ", "),
		"German spreadsheet":     "\ufeffsep=;\r\n" + german + ";;\r\n\r\n",
		"blanks, decimal commas": strings.ReplaceAll(german, ";", " "),
		"quoted decimal commas":  `"0,5",0,-2` + "\n" + `"0,001","1,25",6` + "\n" + `0,7,"0,75"`,
		"UTF-16 under a title":   marked,
		"UTF-16 without a mark":  unmarked,
		"code page in the title": "Gr\xf6\xdfe 3 x 3, 21.12.2026\n\n" + commas,
		"title with padding":     "Bead 4,,\n,,\n" + commas,
		"not in the corner":      ";;;\n;0,5;0;-2\n;0,001;1,25;6\n;0;7;0,75\n",
		"pandas":                 ",0,1,2\n0,0.5,0,-2\n1,0.001,1.25,6\n2,0,7,0.75\n",
		"pandas without index":   "0,1,2\n" + commas,
		"R":                      `"V1" "V2" "V3"` + "\n" + `"1" 0.5 0 -2` + "\n" + `"2" 0.001 1.25 6` + "\n" + `"3" 0 7 0.75`,
		"ImageJ":                 " \tX0\tX1\tX2\nY0\t0.5\t0\t-2\nY1\t0.001\t1.25\t6\nY2\t0\t7\t0.75\n",
		"remarks":                "a,b,c,state\n" + strings.ReplaceAll(commas, "\n", ",checked\n"),
		"MATLAB":                 "[0.5 0 -2;\n0.001 1.25 6;\n0 7 0.75]",
		"Python":                 "[[0.5, 0, -2],\n [0.001, 1.25, 6],\n [0, 7, 0.75]]",
	}
}()

func read(t *testing.T, text string) (*raster.Picture, error) {
	t.Helper()
	src := sample.Source(t, []byte(text))
	if !Recognises(src) {
		t.Errorf("%q was not recognised", text)
	}
	return Decode(src)
}

func TestEveryFormGivesTheSameNumbers(t *testing.T) {
	for name, text := range forms {
		p, err := read(t, text)
		if err != nil || p.Grid.Cols != 3 || !slices.Equal(p.Grid.Re, []float32{0.5, 0, -2, 1e-3, 1.25, 6, 0, 7, 0.75}) {
			t.Errorf("%s: got %+v and %v", name, p, err)
		}
	}
}

func TestNumbersThatCountAreNotAlwaysLabels(t *testing.T) {
	for _, text := range []string{"1 2 3\n4 5 6\n7 8 9", "0,1,2\n1,4,1\n2,1,0", "1 2 3 4 5\n6 7 8 9 10", "0 1 2 3 4"} {
		if p, err := read(t, text); err != nil || len(p.Grid.Re) != (len(text)+1)/2 || p.Notes != nil {
			t.Errorf("%q: got %+v and %v", text, p, err)
		}
	}
}

func TestDoubtsAreRefused(t *testing.T) {
	for text, cause := range map[string]string{
		"0.1 O.2 0.3\n0.4 0.5 0.6":   `line 1: "O.2"`,
		"0.1 x\n0.4 0.5":             `line 1: "x"`,
		"1\t\t3\n4\t5\t6":            "line 1: cell 2 is empty",
		"#DIV/0!,1,2\n#DIV/0!,4,5":   `"#DIV/0!"`,
		"1 2 3\n4 5 #N/A":            `line 2: "#N/A"`,
		"0,5;1\n0.5;1":               "one decimal mark",
		"12;1,250\n7;2,400":          "thousands",
		"0,25\n0,5\n0,25":            "commas may be decimal",
		"0.1 0.2\n0.3 0.4 0.5":       "line 2 has 3",
		"1 2\n3 4\n\nsecond\n5 6\n":  `line 4: "second"`,
		"1 2\n3 1e99":                `"1e99"`,
		"a;b\n1;2\nTotal;2\n3;4;5\n": `line 3: "Total"`,
	} {
		if p, err := read(t, text); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%q: got %+v and %v, want %q", text, p, err, cause)
		}
	}
}

func FuzzDecode(f *testing.F) {
	for _, text := range forms {
		f.Add([]byte(text))
	}
	sample.Fuzz(f, Recognises, Decode, nil)
}
