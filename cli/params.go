package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"resolvent/recon"
)

// flatParam is a parameter, with the choices that bring it in if it does not always apply.
type flatParam struct {
	recon.Param
	parent string
	owners []string
}

// flatten lists params, each followed by those of its choices. One that several choices share comes once.
func flatten(params []recon.Param) (flat []flatParam) {
	var walk func(params []recon.Param, parent string, owners ...string)
	walk = func(params []recon.Param, parent string, owners ...string) {
		for _, p := range params {
			if i := slices.IndexFunc(flat, func(f flatParam) bool { return f.Name == p.Name }); i >= 0 {
				flat[i].owners = slices.Concat(flat[i].owners, owners)
				continue
			}
			flat = append(flat, flatParam{p, parent, owners})
			if p.Kind == recon.KindChoice {
				for _, choice := range p.Choices {
					walk(choice.Params, p.Name, choice.Name)
				}
			}
		}
	}
	walk(params, "")
	return flat
}

// usage is the parameter's help, and on a second line what it takes.
func (p flatParam) usage() string {
	var limits []string
	if p.parent != "" {
		limits = append(limits, fmt.Sprintf("with --%s %s", p.parent, strings.Join(p.owners, " or ")))
	}
	if values := allowed(p.Param); values != "" {
		limits = append(limits, values)
	}
	return strings.TrimSpace(p.Help + "\n" + strings.Join(limits, ": "))
}

// complete offers the shell the choices that start as typed. Where none does, a spec may still be a file.
func (p flatParam) complete(_ *cobra.Command, _ []string, typed string) (found []cobra.Completion, directive cobra.ShellCompDirective) {
	for _, choice := range p.Choices {
		if name, _, numbers := strings.Cut(form(p.Param, choice), ":"); strings.HasPrefix(name, typed) {
			if numbers {
				name, directive = name+":", cobra.ShellCompDirectiveNoSpace
			}
			found = append(found, cobra.CompletionWithDesc(name, choice.Help))
		}
	}
	if p.Kind != recon.KindSpec {
		directive = cobra.ShellCompDirectiveNoFileComp
	}
	return found, directive
}

func allowed(p recon.Param) string {
	var forms []string
	for _, choice := range p.Choices {
		forms = append(forms, form(p, choice))
	}
	switch p.Kind {
	case recon.KindNumber, recon.KindInteger:
		return fmt.Sprintf("%g to %g", p.Min, p.Max)
	case recon.KindRegion:
		return "X,Y,WIDTH,HEIGHT, in pixels from the top left"
	case recon.KindSpec:
		forms = append(forms, "FILE")
	}
	return strings.Join(forms, " | ")
}

// form spells a choice as it is typed: tv, or motion:LENGTH,DEGREES.
func form(p recon.Param, choice recon.Entry) string {
	if p.Kind != recon.KindSpec || len(choice.Params) == 0 {
		return choice.Name
	}
	names := make([]string, len(choice.Params))
	for i, q := range choice.Params {
		names[i] = strings.ToUpper(q.Name)
	}
	return choice.Name + ":" + strings.Join(names, ",")
}

func placeholder(kind recon.Kind) string {
	switch kind {
	case recon.KindChoice:
		return "NAME"
	case recon.KindSwitch:
		return "bool" // for which the help shows no placeholder
	case recon.KindGrid:
		return "FILE"
	}
	return strings.ToUpper(string(kind))
}
