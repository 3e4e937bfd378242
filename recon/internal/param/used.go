package param

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// Recording returns a copy that writes down in Used what is made of the automatic settings.
func (v Values) Recording() Values {
	if v.Used == nil {
		v.Used = v.Text
	}
	v.Used = maps.Clone(v.Used)
	return v
}

// Record notes the value that a setting took, if the task has that setting.
func (v Values) Record(name, value string) {
	if _, has := v.Used[name]; has {
		v.Used[name] = value
	}
}

// NumberOr returns a Number or an Integer, or automatic if it was left to the engine or the task has no such setting.
// That is rounded as it is recorded, so that giving the record back gives the very same number.
func (v Values) NumberOr(name string, automatic float64) float64 {
	if text, has := v.Text[name]; has && text != Auto {
		return parse(text)
	}
	v.Record(name, Format(automatic))
	return Round(automatic)
}

// Format writes a number that was decided automatically.
func Format(x float64) string { return strconv.FormatFloat(x, 'g', 6, 64) }

// Round returns the number that Format writes.
func Round(x float64) float64 { return parse(Format(x)) }

// frameSeparator parts the values of a PerFrame setting. A comma could be a decimal one.
const frameSeparator = ";"

// Frame returns the settings of one of so many frames.
func (v Values) Frame(frame, frames int) (Values, error) { return v.pick(frame, frames, "slices") }

// Channel returns the settings of one of so many channels.
func (v Values) Channel(channel, channels int) (Values, error) {
	return v.pick(channel, channels, "channels")
}

// pick takes the i-th value of each list. That may be one of a Spec's numbers.
func (v Values) pick(i, count int, what string) (Values, error) {
	v.Text = maps.Clone(v.Text)
	for _, name := range slices.Sorted(maps.Keys(v.Text)) {
		fields := strings.Split(v.Text[name], ",")
		for j, field := range fields {
			if each := strings.Split(field, frameSeparator); len(each) == count {
				fields[j] = each[i]
			} else if len(each) > 1 {
				return v, &Error{name, fmt.Sprintf("it lists %d values, and the input has %d %s: give one value, or one for each", len(each), count, what)}
			}
		}
		v.Text[name] = strings.Join(fields, ",")
	}
	return v, nil
}

// JoinFrames undoes Frame: it lists the values frame by frame where they differ.
func JoinFrames(frames []map[string]string) map[string]string {
	joined := map[string]string{}
	for name := range frames[0] {
		var each []string
		for _, used := range frames {
			each = append(each, used[name])
		}
		if joined[name] = each[0]; len(slices.Compact(slices.Clone(each))) > 1 {
			joined[name] = strings.Join(each, frameSeparator)
		}
	}
	return joined
}
