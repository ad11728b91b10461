package script

import (
	"encoding/json"
	"fmt"

	"github.com/dop251/goja"
)

// A Message is all that crosses between Go and a script, in either direction.
type Message struct {
	JSON json.RawMessage
	// Buffers are shared, never copied, so neither side may write to one that it has sent or received.
	Buffers [][]byte
}

// Encode makes a message of a value's JSON form.
func Encode(value any, buffers ...[]byte) (Message, error) {
	text, err := json.Marshal(value)
	return Message{JSON: text, Buffers: buffers}, err
}

// Decode fills in a value from the message's JSON.
func (m Message) Decode(value any) error {
	return json.Unmarshal(m.JSON, value)
}

func (m Message) toScript(vm *goja.Runtime) goja.Value {
	buffers := make([]any, len(m.Buffers))
	for i, buffer := range m.Buffers {
		buffers[i] = vm.NewArrayBuffer(buffer)
	}
	return vm.NewArray(string(m.JSON), vm.NewArray(buffers...))
}

func messageFromScript(value goja.Value) (Message, error) {
	pair, _ := value.Export().([]any)
	if len(pair) != 2 {
		return Message{}, fmt.Errorf("the script sent %s in place of a message", value)
	}
	text, _ := pair[0].(string)
	views, _ := pair[1].([]any)
	message := Message{JSON: []byte(text), Buffers: make([][]byte, len(views))}
	for i, view := range views {
		message.Buffers[i], _ = view.([]byte)
	}
	return message, nil
}
