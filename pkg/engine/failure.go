package engine

import (
	"context"
	"errors"
	"fmt"

	"github.com/grafana/grafana-plugin-sdk-go/backend"

	"rootline/pkg/script"
)

// A Kind is one of those in src/query/request.ts.
type Kind string

// The kinds that Go has to tell apart. Any other is a fault in the request.
const (
	Limit     Kind = "limit"
	Source    Kind = "source"
	Timeout   Kind = "timeout"
	Cancelled Kind = "cancelled"
	Internal  Kind = "internal"
)

// A Failure is worded for the user.
type Failure struct {
	Kind    Kind   `json:"kind"`
	Message string `json:"message"`
}

func (f *Failure) Error() string { return f.Message }

// explain words an error that the script had no chance to. function is the user's function that was running, if any.
func explain(err error, function string) *Failure {
	var blame string
	if function != "" {
		blame = fmt.Sprintf("The function %q did not return. ", function)
	}
	if failure, ok := errors.AsType[*Failure](err); ok {
		return failure
	}
	if overrun, ok := errors.AsType[*script.OverrunError](err); ok {
		return &Failure{Timeout, blame + overrun.Message}
	}
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		return &Failure{Timeout, blame + "The query ran longer than Grafana waits. Narrow the time range, or select fewer series."}
	case errors.Is(err, context.Canceled):
		return &Failure{Cancelled, "The query was cancelled."}
	case errors.Is(err, script.ErrTooDeep):
		return &Failure{Limit, blame + "Calls are nested too deeply to run."}
	}
	if panicked, ok := errors.AsType[*script.PanicError](err); ok {
		backend.Logger.Error("A query panicked", "error", err, "stack", string(panicked.Stack))
	}
	return &Failure{Internal, fmt.Sprintf("%sRootline's backend failed, which is a bug: %v", blame, err)}
}
