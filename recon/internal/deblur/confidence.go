package deblur

import (
	"fmt"

	"resolvent/recon/internal/blind"
	"resolvent/recon/internal/task"
)

// Below the first confidence a picture is left alone, and from the second on it is restored in full.
const unsure, sure = 0.35, 0.75

// amount returns how far the restoration goes by itself.
func (f finding) amount() float64 {
	if f.confidence == nil {
		return 1
	}
	return min(max((f.confidence.Value-unsure)/(sure-unsure), 0), 1)
}

// inWords explains a confidence by its weakest part.
func inWords(c blind.Confidence) *task.Confidence {
	words := &task.Confidence{Value: c.Value(), Summary: "Sure: separate parts of the picture agree on it, and it leaves no echoes."}
	if words.Value >= sure {
		return words
	}
	reason, advice := "the picture shows it only faintly", "Choose a part with clear edges as the region, or give the blur."
	if agreement := (1 - c.Conflict) * (1 - c.Conflict); agreement < min(c.Support, 1-c.Ringing) {
		reason, advice = "parts of the picture are blurred otherwise, or not at all", "Choose the part that matters as the region."
	} else if 1-c.Ringing < c.Support {
		reason, advice = "undoing it leaves echoes", "Try another region, or more smoothing."
	}
	if words.Summary, words.Advice = fmt.Sprintf("Fairly sure: %s.", reason), advice; words.Value <= unsure {
		words.Summary = fmt.Sprintf("Not sure: %s.", reason)
	}
	return words
}

// unaidedSubject is the confidence in a subject that was found without the user's help. Its kernel comes from a small part
// of the picture and its rim is a guess, and to undo it in full makes some pictures worse.
func unaidedSubject() *task.Confidence {
	const amount = 0.7
	return &task.Confidence{
		Value:   unsure + amount*(sure-unsure),
		Summary: "Fairly sure: the subject's outline is a guess, and only a part of the picture shows its blur.",
		Advice:  "Paint the subject white in a mask, or choose it as the region.",
	}
}

// confidenceNotes says how sure a found blur is, and what came of that.
func (f finding) confidenceNotes(amount float64) []string {
	if f.confidence == nil {
		return nil
	}
	note := f.confidence.Summary
	switch {
	case amount == 0:
		note += " The picture is left as it is; an amount of 1 restores it all the same."
	case amount < 1:
		note += fmt.Sprintf(" The restoration goes %.0f%% of the way.", 100*amount)
	}
	if f.confidence.Advice != "" {
		note += " " + f.confidence.Advice
	}
	return []string{note}
}
