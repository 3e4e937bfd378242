package controls

import (
	"cmp"
	"strings"

	"fyne.io/fyne/v2/container"

	"resolvent/gui/internal/form"
	"resolvent/gui/internal/look"
	"resolvent/recon"
)

// newInterval returns a box for each end. One that is left empty takes what the last run found.
func (p *Panel) newInterval(field *form.Field) *row {
	boxes, found := [2]*look.Entry{look.NewEntry(""), look.NewEntry("")}, ends(field.Default)
	for _, box := range boxes {
		box.OnChanged = func(string) {
			low, high := withPoint(boxes[0].Text), withPoint(boxes[1].Text)
			field.Value = field.Default
			if low+high != "" {
				field.Value = cmp.Or(low, found[0]) + ":" + cmp.Or(high, found[1])
			}
			p.changed()
		}
	}
	r := p.resettable(field, container.NewGridWithRows(1, boxes[0], boxes[1]))
	r.show = func() {
		for i, end := range ends(field.Value) {
			boxes[i].Place(end)
		}
	}
	r.found = func(result *recon.Result) {
		if used := ends(result.Values[field.Name]); used[0] != "" {
			found = used
		}
		for i, word := range []string{"from", "to"} {
			boxes[i].SetPlaceHolder(strings.TrimSpace(word + " " + rounded(found[i])))
		}
	}
	return r
}

func ends(interval string) [2]string {
	low, high, _ := strings.Cut(strings.TrimPrefix(interval, recon.Auto), ":")
	return [2]string{low, high}
}
