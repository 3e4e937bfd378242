package imageio

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"resolvent/io/internal/array"
)

// AmbiguousError is a file that can be read in more than one way. Read returns it as a pointer, wrapped in the file's name.
type AmbiguousError struct {
	Question string // one or two sentences that name no flag
	Answers  []Answer
}

// Answer is one way to read an ambiguous file.
type Answer struct {
	Label   string
	Options Options // those that Read was given, with the question settled

	flag string
}

func (e *AmbiguousError) Error() string {
	const most = 8
	var ways []string
	for _, a := range e.Answers[:min(len(e.Answers), most)] {
		ways = append(ways, a.flag)
	}
	if len(e.Answers) > most {
		ways = append(ways, fmt.Sprintf("%d more", len(e.Answers)-most))
	}
	return e.Question + " Answer with " + strings.Join(ways, " or ")
}

// asked turns a format's question into an AmbiguousError. Other errors pass through.
func asked(err error, given Options) error {
	q, ok := errors.AsType[*array.Question](err)
	if !ok {
		return err
	}
	e := &AmbiguousError{Question: q.Text}
	for _, a := range q.Answers {
		o := given
		o.Var, o.Axes, o.Domain = cmp.Or(a.Var, o.Var), cmp.Or(a.Axes, o.Axes), cmp.Or(a.Domain, o.Domain)
		o.Loops = cmp.Or(a.Loops, o.Loops)
		e.Answers = append(e.Answers, Answer{a.Label, o, a.Flag()})
	}
	return e
}
