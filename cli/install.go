package cli

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"resolvent/internal/document"
	imageio "resolvent/io"
	"resolvent/plugins/gimp"
	"resolvent/plugins/imagej"
)

// host is a program that Resolvent plugs into.
type host struct {
	name, title, menu string
	folders           func() []string
	file              func(folder, program string) (name string, content []byte)
}

var hosts = []host{
	{"gimp", "GIMP", "Filters > Enhance > Deblur", gimp.Folders, gimp.File},
	{"imagej", "ImageJ", "Plugins > Resolvent > Deblur", imagej.Folders, imagej.File},
}

func installCommand() *cobra.Command {
	var into string
	var remove bool
	cmd := &cobra.Command{
		Use: "install [gimp|imagej]", Short: "Installs the plug-ins for GIMP and ImageJ, for this user.", Args: atMost(1), ValidArgs: []string{"gimp", "imagej"},
	}
	cmd.Flags().StringVar(&into, "into", "", "The program's `FOLDER` of plug-ins, if it is not found by itself.")
	cmd.Flags().BoolVar(&remove, "remove", false, "Take the plug-ins out again.")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		chosen := slices.DeleteFunc(slices.Clone(hosts), func(h host) bool { return len(args) > 0 && h.name != args[0] })
		if len(chosen) == 0 || into != "" && len(args) == 0 {
			return usagef("say which program: gimp or imagej")
		}
		program, err := programPath()
		if err != nil {
			return err
		}
		var reports []*report
		for _, h := range chosen {
			folders := h.folders()
			if into != "" {
				folders = []string{into}
			}
			for _, folder := range folders {
				r, err := h.install(folder, program, remove)
				if err != nil {
					return err
				}
				reports = append(reports, r)
				if !wantsJSON(cmd) {
					r.print(cmd)
				}
			}
			if folders == nil {
				cmd.PrintErrf("%s was not found. Start it once, or name its folder of plug-ins: resolvent install %s --into FOLDER\n", h.title, h.name)
			}
		}
		switch {
		case reports == nil:
			return errors.New("nothing was changed")
		case wantsJSON(cmd):
			return printJSON(cmd, reports)
		}
		return nil
	}
	return cmd
}

func (h host) install(folder, program string, remove bool) (*report, error) {
	folder, err := filepath.Abs(folder)
	if err != nil {
		return nil, err
	}
	name, content := h.file(folder, program)
	r := &report{Output: filepath.Join(folder, name)}
	if remove {
		if err := os.Remove(r.Output); errors.Is(err, fs.ErrNotExist) {
			r.say("%s: there is no %s", h.title, r.Output)
			return r, nil
		} else if err != nil {
			return nil, err
		}
		if own := filepath.Dir(r.Output); own != folder {
			_ = os.Remove(own) // only if it is empty
		}
		r.say("%s: removed %s", h.title, r.Output)
		return r, nil
	}
	if _, err := os.Stat(filepath.Dir(folder)); err != nil { // rather a mistyped name than a folder to make
		return nil, err
	}
	if err := os.MkdirAll(filepath.Dir(r.Output), 0o755); err != nil {
		return nil, err
	}
	if err := imageio.Replace(r.Output, func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	}); err != nil {
		return nil, err
	}
	r.say("%s: installed %s\nRestart %[1]s, and choose %[3]s.", h.title, r.Output, h.menu)
	return r, os.Chmod(r.Output, 0o755)
}

// programPath prefers the name on the PATH, which may be a link that outlasts an upgrade.
func programPath() (string, error) {
	program, err := os.Executable()
	if onPath, missing := exec.LookPath("resolvent"); missing == nil && document.SameFile(onPath, program) {
		return filepath.Abs(onPath)
	}
	if err != nil {
		return "", fmt.Errorf("this program's own path: %w", err)
	}
	return program, nil
}

// gimpCommand is what GIMP's plug-in starts.
func gimpCommand() *cobra.Command {
	return &cobra.Command{
		Use: gimp.Command, Hidden: true, DisableFlagParsing: true,
		RunE: func(cmd *cobra.Command, args []string) error {
			return gimp.Main(cmd.Context(), args, cmd.InOrStdin(), cmd.OutOrStdout(), cmd.ErrOrStderr())
		},
	}
}
