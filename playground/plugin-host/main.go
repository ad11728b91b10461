// The plugin host runs a plugin's executable as Grafana's server does, through go-plugin, and offers its three calls
// over HTTP to the playground's server, which cannot speak gRPC. It prints its address, and ends when its input does.
//
// Usage: plugin-host EXECUTABLE [NAME=VALUE]...
package main

import (
	"fmt"
	"io"
	"log"
	"net"
	"net/http"
	"os"
	"os/signal"
)

func main() {
	if len(os.Args) < 2 {
		log.Fatal("Usage: plugin-host EXECUTABLE [NAME=VALUE]...")
	}
	// Ctrl+C reaches the playground too, and the end of the input then stops the plugin in good order.
	signal.Ignore(os.Interrupt)
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		log.Fatal(err)
	}
	plugin := &process{executable: os.Args[1], environment: os.Args[2:]}
	if _, err := plugin.connect(); err != nil {
		log.Fatal(err)
	}
	defer plugin.stop()
	go func() { log.Print(http.Serve(listener, routes(plugin))) }()
	fmt.Printf("http://%s\n", listener.Addr())
	_, _ = io.Copy(io.Discard, os.Stdin)
}
