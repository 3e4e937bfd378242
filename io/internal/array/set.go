package array

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"resolvent/io/internal/reading"
	"resolvent/recon/grid"
)

// Limits on what a file may hold.
const (
	MaxArrays  = 100_000 // with structs, cells and groups
	MaxNesting = 32
	maxAxes    = 32
	maxLength  = 1 << 24 // of one axis
	maxStored  = 1 << 40 // values in one array, of which a slice may be read
	maxBeside  = 1 << 24 // values in all the arrays that are read beside the main one
)

// The errors of going past the limits.
var (
	ErrTooMany = fmt.Errorf("it holds more than the limit of %d arrays", MaxArrays)
	ErrTooDeep = fmt.Errorf("its content is nested more than the limit of %d levels", MaxNesting)
)

// MainName is what the main array is called in the files that we write.
const MainName = "data"

// Set is the numeric arrays of a file. Names within structs and groups are joined by dots.
type Set []*Array

// Single adapts a format that holds one array.
func Single(open func(reading.Source) (*Array, error)) func(reading.Source) (Set, error) {
	return func(src reading.Source) (Set, error) {
		a, err := open(src)
		return Set{a}, err
	}
}

// What names say about arrays.
var (
	MaskName        = regexp.MustCompile(`mask|sampling|^pattern$`)
	MapsName        = regexp.MustCompile(`sens|csm|ma?ps$|map$|^b1$`)
	CalibrationName = regexp.MustCompile(`calib|acs|^ref_?scan$`)
	roleNames       = map[string]*regexp.Regexp{"mask": MaskName, "maps": MapsName, "psf": regexp.MustCompile(`psf|kernel|^[hk]$`)}
	helperName      = regexp.MustCompile(`noise|traj|coord|dcf|pdf|calib|acs|ref_?scan|support`)
	kSpaceName      = regexp.MustCompile(`k_?sp|k_?dat|raw`)
	realPartTag     = regexp.MustCompile(`(?:^|[._])(re?)(?:$|_)|(real)`)
)

// Pick returns the array of that name, or with no name the one that is most likely meant.
// Role is what it is wanted as, if not as the input. Suits is a further test, for when names and types leave several.
func (s Set) Pick(name, role string, suits func(*Array) bool) (*Array, error) {
	switch {
	case len(s) == 0:
		return nil, errors.New("it holds no array of numbers")
	case name != "":
		return s.find(name)
	}
	left := s.joinParts()
	if role != "" {
		named := cmp.Or(roleNames[role], regexp.MustCompile(regexp.QuoteMeta(role)))
		left = left.prefer(func(a *Array) bool { return a.Len() > 1 && named.MatchString(a.Leaf()) })
		return left.prefer(func(a *Array) bool { return a.Len() > 1 }).only()
	}
	for _, test := range []func(*Array) bool{
		func(a *Array) bool { return a.Readouts != nil },
		func(a *Array) bool { return !slices.Contains(a.Shape, 0) },
		func(a *Array) bool { return len(a.Long()) >= 2 },
		func(a *Array) bool {
			return !MaskName.MatchString(a.Leaf()) && !MapsName.MatchString(a.Leaf()) && !helperName.MatchString(a.Leaf()) ||
				a.Complex && kSpaceName.MatchString(a.Leaf()) && strings.Contains(a.Leaf(), "masked")
		},
		func(a *Array) bool { return kSpaceName.MatchString(a.Leaf()) },
		func(a *Array) bool { return a.Leaf() == MainName },
		func(a *Array) bool { return a.Complex },
		func(a *Array) bool { return len(left) <= 8 && a.Check() == nil && a.Readouts == nil && suits(a) },
	} {
		if len(left) > 1 {
			left = left.prefer(test)
		}
	}
	slices.SortStableFunc(left, func(a, b *Array) int { return b.Len() - a.Len() })
	const dominant = 16 // times the size of the next
	if len(left) > 1 && left[0].Len() >= dominant*left[1].Len() {
		left = left[:1]
	}
	return left.only()
}

// only returns the one array, or asks which.
func (s Set) only() (*Array, error) {
	if len(s) == 1 {
		return s[0], nil
	}
	q := &Question{Text: fmt.Sprintf("It holds %d arrays that could be meant. Which one?", len(s))}
	for _, a := range s {
		q.Answers = append(q.Answers, Answer{Label: a.Label(), Var: a.Name})
	}
	return nil, q
}

// prefer returns the arrays that pass the test, or all if none does.
func (s Set) prefer(test func(*Array) bool) Set {
	if passed := slices.DeleteFunc(slices.Clone(s), func(a *Array) bool { return !test(a) }); len(passed) > 0 {
		return passed
	}
	return s
}

func (s Set) find(name string) (*Array, error) {
	if s[0].Name == "" {
		return nil, errors.New("it holds one array, which has no name: leave out --var")
	}
	dotted := strings.ReplaceAll(strings.TrimPrefix(name, "/"), "/", ".")
	all := append(slices.Clone(s), s.joinParts()...)
	if i := slices.IndexFunc(all, func(a *Array) bool { return a.Name == dotted }); i >= 0 {
		return all[i], nil
	}
	var labels []string
	for _, a := range s[:min(len(s), 12)] {
		labels = append(labels, a.Label())
	}
	if len(labels) < len(s) {
		labels = append(labels, "and more")
	}
	return nil, fmt.Errorf("it holds no array of numbers named %q, but %s", name, strings.Join(labels, ", "))
}

// joinParts makes one complex array of a pair such as k_real and k_imag, or re_k and im_k.
func (s Set) joinParts() Set {
	byName := map[string]*Array{}
	for _, a := range s {
		byName[strings.ToLower(a.Name)] = a
	}
	joined, used := slices.Clone(s), map[*Array]bool{}
	for i, re := range s {
		name := strings.ToLower(re.Name)
		tag := realPartTag.FindStringSubmatchIndex(name)
		if tag == nil {
			continue
		}
		from, to := max(tag[2], tag[4]), max(tag[3], tag[5])
		im := byName[name[:from]+"imag"[:to-from]+name[to:]]
		if im == nil || re.Complex || im.Complex || im.Err != nil || im.Readouts != nil || !slices.Equal(re.Shape, im.Shape) {
			continue
		}
		joined[i], used[im] = re.WithImag(im, re.Name+"+"+im.Leaf()), true
	}
	return slices.DeleteFunc(joined, func(a *Array) bool { return used[a] })
}

// Beside reads the arrays other than main, the smallest first, up to a limit. It leaves out those it cannot read, and those
// within structs and groups, where headers keep what is personal.
func (s Set) Beside(main *Array) map[string]*grid.Grid {
	others := slices.DeleteFunc(slices.Clone(s), func(a *Array) bool {
		return a == main || a.Readouts != nil || a.Check() != nil || strings.ContainsAny(a.Name, ".{(")
	})
	slices.SortStableFunc(others, func(a, b *Array) int { return a.Len() - b.Len() })
	var grids map[string]*grid.Grid
	room := maxBeside
	for _, a := range others {
		if room -= a.Len(); room < 0 {
			break
		}
		a.Unscaled = true
		axes, _, err := a.Decide(nil)
		if err != nil {
			continue
		}
		if p, err := a.Load(axes, nil); err == nil {
			if grids == nil {
				grids = map[string]*grid.Grid{}
			}
			grids[a.Name] = p.Grid
		}
	}
	return grids
}
