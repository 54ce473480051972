// Goes wrong in the way that its argument names.
package main

import (
	"encoding/binary"
	"fmt"
	"os"
	"runtime/debug"
)

type frame struct{ bytes []byte }

func (f *frame) length() uint16 { return binary.BigEndian.Uint16(f.bytes) }
func (f *frame) crc() uint16    { return binary.BigEndian.Uint16(f.bytes) }
func first[T any](list []T) T   { return list[0] }
func component(depth int) int   { return children(depth) + 1 }
func children(depth int) int    { return component(depth+1) + 1 }

func logPanic() {
	fmt.Fprintf(os.Stderr, "panic: %v\n%s", recover(), debug.Stack())
	os.Exit(1)
}

func main() {
	empty := &frame{}
	switch os.Args[1] {
	case "length":
		empty.length()
	case "crc":
		empty.crc()
	case "generic":
		first(empty.bytes)
	case "recursion":
		debug.SetMaxStack(1 << 20)
		component(0)
	case "logged":
		defer logPanic()
		empty.length()
	}
}
