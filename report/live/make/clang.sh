#!/bin/sh
# Clang for WebAssembly. The target has a new name, which Clang 22 asks for and Clang 14 does not
# know; the system's wasi-libc shows which of the two it was built under.
target=wasm32-wasi
[ ! -d /usr/lib/wasm32-wasip1 ] || target=wasm32-wasip1
exec clang --target=$target --sysroot=/usr "$@"
