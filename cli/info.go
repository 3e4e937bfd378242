package cli

import (
	"context"
	"math"

	"github.com/spf13/cobra"

	"resolvent/internal/document"
	imageio "resolvent/io"
	"resolvent/recon"
	"resolvent/recon/grid"
)

// contents is what a file holds.
type contents struct {
	Format   string `json:"format"`
	Frames   int    `json:"frames"`
	Channels int    `json:"channels"`
	Rows     int    `json:"rows"`
	Cols     int    `json:"cols"`
	Depth    int    `json:"depth"`
	Complex  bool   `json:"complex"`
	Alpha    bool   `json:"alpha"`
	Camera   bool   `json:"camera"`
	// Spacing is the millimetres between rows, columns and slices.
	Spacing [3]float64 `json:"spacing,omitzero"`
	// Axes are those that the frames run through, the slowest first, if the file says what they mean.
	Axes         []axis            `json:"axes,omitempty"`
	ChannelNames []string          `json:"channel_names,omitempty"`
	Optics       map[string]string `json:"optics,omitempty"`
	// Min and Max are over the finite values, or their magnitudes if they are complex.
	Min       float64 `json:"min"`
	Max       float64 `json:"max"`
	NotFinite int     `json:"not_finite"`
}

type axis struct {
	Meaning string `json:"meaning"`
	Length  int    `json:"length"`
}

func infoCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "info FILE...", Short: "Says what a file holds, and which task it calls for.", Args: needInputs}
	addInputFlags(cmd, "auto")
	cmd.RunE = interruptible(func(ctx context.Context, cmd *cobra.Command, inputs []string) error {
		options, err := inputOptions(cmd)
		if err != nil {
			return err
		}
		jobs := make([]job, len(inputs))
		for i, input := range inputs {
			jobs[i].input = input
		}
		return runJobs(ctx, cmd, jobs, len(jobs) > 1, func(j job, r *report) error {
			file, err := imageio.ReadContext(ctx, j.input, options, nil)
			if err == nil {
				describe(file, r)
			}
			return err
		})
	})
	return cmd
}

func describe(file *imageio.File, r *report) {
	g := file.Grid
	c := &contents{
		Format: file.Format, Frames: g.Frames, Channels: g.Channels, Rows: g.Rows, Cols: g.Cols,
		Depth: file.Depth, Complex: g.Im != nil, Alpha: file.Alpha != nil, Camera: file.Camera, Spacing: file.Spacing,
	}
	c.Min, c.Max, c.NotFinite = extent(g)
	doc := document.FromFile(file)
	c.ChannelNames, c.Optics = file.Description.Channels.Labels, doc.Optics()
	for _, a := range file.Description.Frames {
		if a.Meaning != "" {
			c.Axes = append(c.Axes, axis{string(a.Meaning), a.Length})
		}
	}
	r.contents, r.Notes = c, file.Notes

	channels, frames, values := "channels", "frames", "values"
	if c.Complex {
		channels, frames, values = "coils", "slices", "magnitudes"
	}
	line := func(name string, value any) { r.say("  %-11s %v", name, value) }
	r.say("%s", file.Path)
	line("format", c.Format)
	line("rows", c.Rows)
	line("columns", c.Cols)
	line(channels, c.Channels)
	if c.ChannelNames != nil {
		r.say("  %-11s %q", "named", c.ChannelNames)
	}
	line(frames, c.Frames)
	for _, a := range c.Axes {
		r.say("  %-11s %d along %s", "", a.Length, a.Meaning)
	}
	line("bits", c.Depth)
	r.say("  %-11s %.6g to %.6g", values, c.Min, c.Max)
	const microscopic, nanometres = 0.01, 1e6 // in millimetres
	if s := c.Spacing; s[0] >= microscopic {
		r.say("  %-11s %.4g × %.4g × %.4g mm", "voxel", s[0], s[1], s[2])
	} else if s[0] > 0 {
		r.say("  %-11s %.5g × %.5g × %.5g nm", "voxel", s[0]*nanometres, s[1]*nanometres, s[2]*nanometres)
	}
	for _, name := range []string{"aperture", "immersion", "wavelength", "excitation"} {
		if value, ok := c.Optics[name]; ok {
			line(name, value)
		}
	}
	if c.NotFinite > 0 {
		line("not finite", c.NotFinite)
	}
	if c.Alpha {
		line("alpha", "yes")
	}
	if c.Camera {
		line("camera", "yes")
	}
	var refusal error
	if r.Task, refusal = recon.Detect(doc.Input); refusal != nil {
		r.Notes = append(r.Notes, "No task takes it: "+refusal.Error()+".")
		return
	}
	line("task", r.Task)
}

func extent(g *grid.Grid) (low, high float64, notFinite int) {
	low, high = math.Inf(1), math.Inf(-1)
	for i, re := range g.Re {
		v := float64(re)
		if g.Im != nil {
			v = math.Hypot(v, float64(g.Im[i]))
		}
		if math.IsNaN(v) || math.IsInf(v, 0) {
			notFinite++
			continue
		}
		low, high = min(low, v), max(high, v)
	}
	if low > high {
		return 0, 0, notFinite
	}
	return low, high, notFinite
}
