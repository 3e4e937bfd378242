package state

import (
	"fmt"
	"math"
	"time"
	"unicode"
	"unicode/utf8"
)

// Progress is how far a job has come.
type Progress struct {
	Fraction float64
	Stage    string
	Left     time.Duration // 0 while it is too early to say
}

func (p *Progress) String() string {
	text := capitalised(p.Stage)
	switch {
	case p.Stage == "":
		return "Working…"
	case p.Left == 0:
		return text + "…"
	case p.Left < 100*time.Second:
		return fmt.Sprintf("%s · %.0f s left", text, math.Ceil(p.Left.Seconds()))
	}
	return fmt.Sprintf("%s · %.0f min left", text, p.Left.Minutes())
}

func capitalised(text string) string {
	first, size := utf8.DecodeRuneInString(text)
	return string(unicode.ToUpper(first)) + text[size:]
}

// pace remembers two recent moments of a job. Its stages differ in speed, so the time left goes by the last few seconds.
type pace [2]struct {
	spent    time.Duration
	fraction float64
}

const paceSpan = 3 * time.Second

// left returns 0 while it is too early to say.
func (p *pace) left(spent time.Duration, fraction float64) time.Duration {
	if spent-p[1].spent >= paceSpan && fraction > p[1].fraction {
		p[0], p[1].spent, p[1].fraction = p[1], spent, fraction
	}
	if spent < time.Second || fraction <= p[0].fraction {
		return 0
	}
	return time.Duration(float64(spent-p[0].spent) * (1 - fraction) / (fraction - p[0].fraction))
}
