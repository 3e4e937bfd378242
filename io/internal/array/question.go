package array

import "fmt"

// Question is an error that the user can settle by choosing an answer.
type Question struct {
	Text    string
	Answers []Answer
}

// Answer sets one of Var, Axes, Loops and Domain.
type Answer struct{ Label, Var, Axes, Loops, Domain string }

func (q *Question) Error() string { return q.Text }

// Flag returns the answer as the command line takes it.
func (a Answer) Flag() string {
	switch {
	case a.Var != "":
		return fmt.Sprintf("--var %q", a.Var)
	case a.Axes != "":
		return "--axes " + a.Axes
	case a.Loops != "":
		return "--loops " + a.Loops
	}
	return "--domain " + a.Domain
}
