// Package kernels runs the loops of src/kernels/assembly at native speed. scripts/build-kernels.ts translates their
// WebAssembly into this package's generated files.
package kernels

import "github.com/dop251/goja"

// Instantiate makes an instance with a memory of its own, in the shape of Kernels in src/kernels/instance.ts.
func Instantiate(vm *goja.Runtime) *goja.Object {
	module := New()
	// Setting a property of a new, plain object cannot fail.
	memory := vm.NewObject()
	_ = memory.Set("buffer", vm.NewArrayBuffer(*module.Xmemory().Slice()))
	exports := vm.NewObject()
	_ = exports.Set("memory", memory)
	module.bind(vm, func(name string, kernel func(goja.FunctionCall) goja.Value) { _ = exports.Set(name, kernel) })
	return exports
}
