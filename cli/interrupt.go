package cli

import (
	"context"
	"os"
	"os/signal"
	"sync"
	"syscall"

	"github.com/spf13/cobra"
)

// saving is held while a temporary file exists, which an exit would leave behind.
var saving sync.RWMutex

// uninterrupted runs a function that writes files, and keeps a second Ctrl-C waiting until it is done.
func uninterrupted(write func() error) error {
	saving.RLock()
	defer saving.RUnlock()
	return write()
}

// interruptible turns the first Ctrl-C into a cancelled context. A second one ends the program as soon as no file is half written.
func interruptible(run func(context.Context, *cobra.Command, []string) error) func(*cobra.Command, []string) error {
	return func(cmd *cobra.Command, args []string) error {
		ctx, cancel := context.WithCancel(cmd.Context())
		defer cancel()
		signals := make(chan os.Signal, 2)
		defer close(signals)
		defer signal.Stop(signals)
		for _, s := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP} {
			if !signal.Ignored(s) { // as nohup asks
				signal.Notify(signals, s)
			}
		}
		go func() {
			for range signals {
				if ctx.Err() != nil {
					saving.Lock()
					os.Exit(exitInterrupted)
				}
				cancel()
			}
		}()
		return run(ctx, cmd, args)
	}
}
