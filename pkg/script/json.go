package script

import (
	"encoding/json"

	"github.com/dop251/goja"
)

// limitJSONNesting guards JSON.parse, which recurses on Go's own stack: a few megabytes of "[" in a file or a reply
// would overflow it, and that ends the process. json.Valid refuses nesting beyond 10,000 without recursing.
func limitJSONNesting(vm *goja.Runtime) error {
	const harmlessLength = 10_000
	object := vm.Get("JSON").ToObject(vm)
	parse := object.Get("parse").Export().(func(goja.FunctionCall) goja.Value)
	return object.Set("parse", func(call goja.FunctionCall) goja.Value {
		if text := call.Argument(0).String(); len(text) > harmlessLength && !json.Valid([]byte(text)) {
			thrown, _ := vm.New(vm.Get("SyntaxError"), vm.ToValue("The JSON is malformed, or nested too deeply."))
			panic(thrown)
		}
		return parse(call)
	})
}
