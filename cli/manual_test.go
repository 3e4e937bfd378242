package cli

import (
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

var update = flag.Bool("update", false, "rewrite the reference in the manual")

func TestTheManualListsEveryFlag(t *testing.T) {
	const path, marker = "../docs/commands.md", "<!-- The rest is written by: go test ./cli -run Manual -update -->\n"
	page, err := os.ReadFile(path)
	must(t, err)
	introduction, _, _ := strings.Cut(strings.ReplaceAll(string(page), "\r", ""), marker)
	want := introduction + marker + reference(newRoot(nil))
	if *update {
		must(t, os.WriteFile(path, []byte(want), 0o644))
	} else if strings.ReplaceAll(string(page), "\r", "") != want {
		t.Errorf("%s is out of date: go test ./cli -run Manual -update", path)
	}
}

// reference lists the commands, then each flag once, under the commands that have it.
func reference(root *cobra.Command) string {
	text := "\n## Commands\n\n| | |\n| --- | --- |\n"
	var rows []string
	users := map[string][]string{}
	var walk func(*cobra.Command)
	walk = func(cmd *cobra.Command) {
		if !cmd.HasSubCommands() && !cmd.Hidden || cmd == root {
			text += fmt.Sprintf("| `%s` | %s |\n", strings.NewReplacer(" [flags]", "", "|", `\|`).Replace(cmd.UseLine()), cmd.Short)
		}
		cmd.LocalFlags().VisitAll(func(f *pflag.Flag) {
			row := flagRow(f)
			if users[row] == nil {
				rows = append(rows, row)
			}
			users[row] = append(users[row], strings.TrimPrefix(cmd.CommandPath(), "resolvent "))
		})
		for _, sub := range cmd.Commands() {
			walk(sub)
		}
	}
	walk(root)
	for len(rows) > 0 {
		commands := users[rows[0]]
		text += fmt.Sprintf("\n### %s\n\n| flag | default | |\n| --- | --- | --- |\n", strings.Join(commands, ", "))
		rows = slices.DeleteFunc(rows, func(row string) bool {
			here := slices.Equal(users[row], commands)
			if here {
				text += row
			}
			return here
		})
	}
	return text
}

func flagRow(f *pflag.Flag) string {
	value, usage := pflag.UnquoteUsage(f)
	name, initial := "--"+f.Name, f.DefValue
	if f.Shorthand != "" {
		name = "-" + f.Shorthand + ", " + name
	}
	if _, own := f.Value.(*setting); !own && (initial == "0" || initial == "false") {
		initial = ""
	}
	usage = strings.NewReplacer(" | ", ", ", "|", `\|`, "\n", "<br>").Replace(usage)
	return fmt.Sprintf("| `%s` | %s | %s |\n", strings.TrimSpace(name+" "+value), initial, usage)
}
