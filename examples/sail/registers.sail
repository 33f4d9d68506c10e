// Assignments to registers and their parts. Every index is proved to be in bounds.
default Order dec
$include <prelude.sail>

struct flags = { carry : bits(1), zero : bits(1) }

register status : flags
register pc : bits(16)

val set_pc : bits(16) -> unit
overload PC = {set_pc}

function reset() -> unit = {
  status = struct { carry = 0b0, zero = undefined };
  status.carry @ status.zero = 0b01;
  pc[7 .. 0] = 0x00;
  *(ref status) = { status with carry = status.zero };
  PC() = 0x8000
}

function count(struct { carry, _ } : flags) -> range(0, 1) = {
  var n : int = 0;
  (n, status.zero) = (1, carry);
  n : range(0, 1) = 1;
  n
}
