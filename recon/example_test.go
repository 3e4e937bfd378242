package recon_test

import (
	"context"
	"fmt"
	"image"
	"log"
	"math"

	"resolvent/recon"
	"resolvent/recon/grid"
	"resolvent/recon/internal/scene"
)

// shot returns a picture that is out of focus, and what it should have been.
func shot() (image.Image, *grid.Grid) {
	s, err := recon.Simulate(scene.Harbour(192, 256), recon.Settings{Task: "blur", Values: map[string]string{"psf": "disc:4"}})
	if err != nil {
		log.Fatal(err)
	}
	return s.Input.Data.ToImage(), s.Truth
}

// gain returns by how many decibels after is closer to the truth than before.
func gain(before, after, truth *grid.Grid) float64 {
	was, _, _ := recon.Compare(before, truth)
	is, _, _ := recon.Compare(after, truth)
	return is - was
}

// Deblur an image.Image whose blur is not known.
func Example() {
	photo, truth := shot()

	result, err := recon.Run(context.Background(), recon.Input{Data: grid.FromImage(photo)}, recon.Settings{Task: "deblur"}, nil)
	if err != nil {
		log.Fatal(err)
	}
	sharp := result.Image.ToImage()

	fmt.Println("better by over 3 dB:", gain(grid.FromImage(photo), grid.FromImage(sharp), truth) > 3)
	// Output: better by over 3 dB: true
}

// Add a regularizer, and choose it like any other.
func ExampleAddRegularizer() {
	err := recon.AddRegularizer(recon.Regularizer{
		Name: "atan", Title: "Arctangent", Help: "Like total variation, with a cap on what an edge can cost.",
		Value: func(t float64) float64 { return 8 * math.Atan(t/8) },
		Slope: func(t float64) float64 { return 1 / (1 + t*t/64) },
	})
	if err != nil {
		log.Fatal(err)
	}

	photo, truth := shot()
	in := recon.Input{Data: grid.FromImage(photo)}

	settings := recon.Settings{Task: "deblur", Values: map[string]string{"psf": "disc:4", "reg": "atan"}}
	result, err := recon.Run(context.Background(), in, settings, nil)
	if err != nil {
		log.Fatal(err)
	}

	fmt.Println("better by over 3 dB:", gain(in.Data, result.Image, truth) > 3)
	// Output: better by over 3 dB: true
}
