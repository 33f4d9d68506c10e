// A mapping is a function and its inverse in one. A clause may also go just one way.
default Order dec
$include <prelude.sail>

mapping bytes : bits(2) <-> {1, 2, 4} = {
  0b00 <-> 1,
  0b01 <-> 2,
  forwards _ => 4,
  backwards _ => 0b10
}

let size = bytes(0b01)
