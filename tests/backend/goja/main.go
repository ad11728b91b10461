// Runs a bundle in the backend's own runtime, for tests of the engine that need more than a frame can tell. Each line
// of input is the JSON argument of one call, and each line of output is its result.
//
// Usage: goja BUNDLE
package main

import (
	"context"
	"encoding/json"
	"log"
	"os"

	"rootline/pkg/script"
)

func main() {
	if err := run(os.Args[1]); err != nil {
		log.Fatal(err)
	}
}

func run(path string) error {
	source, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	program, err := script.Compile(path, string(source))
	if err != nil {
		return err
	}
	runtime, err := script.New(program, nil)
	if err != nil {
		return err
	}
	for input, output := json.NewDecoder(os.Stdin), json.NewEncoder(os.Stdout); input.More(); {
		var message script.Message
		if err := input.Decode(&message.JSON); err != nil {
			return err
		}
		if message, err = runtime.Call(context.Background(), "run", message); err != nil {
			return err
		}
		if err := output.Encode(message.JSON); err != nil {
			return err
		}
	}
	return nil
}
