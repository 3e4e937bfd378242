package reading

import (
	"strings"
	"testing"
)

func TestMemoryIsCountedForInputAndResult(t *testing.T) {
	photograph := []int{3, 10_000, 10_000}
	if err := checkMemory(photograph, 4e9); err != nil {
		t.Error(err)
	}
	if err := checkMemory(photograph, 2e9); err == nil || !strings.Contains(err.Error(), "need 2.4 GB") {
		t.Errorf("got %v", err)
	}
}
