package param

import (
	"fmt"
	"image"
	"strconv"
	"strings"
)

func parseRegion(value string) (image.Rectangle, error) {
	wrong := fmt.Errorf("%q is not of the form X,Y,WIDTH,HEIGHT, in whole pixels from the top left", value)
	fields := strings.Split(value, ",")
	var n [4]int
	if len(fields) != len(n) {
		return image.Rectangle{}, wrong
	}
	for i, field := range fields {
		number, err := strconv.ParseUint(strings.TrimSpace(field), 10, 30)
		if err != nil || i >= 2 && number == 0 {
			return image.Rectangle{}, wrong
		}
		n[i] = int(number)
	}
	return image.Rect(n[0], n[1], n[0]+n[2], n[1]+n[3]), nil
}

// Region returns a Region, which is empty if it was left to the engine.
func (v Values) Region(name string) image.Rectangle {
	region, _ := parseRegion(v.Text[name])
	return region
}
