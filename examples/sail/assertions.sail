// What the checker cannot prove, the program can test. The rest of the block then knows it.
default Order dec
$include <prelude.sail>

union exception = { Misaligned : unit }

val pick : (bits(8), int) -> bit
function pick(byte, i) = {
  assert(0 <= i, "negative index");
  if i > 7 then throw Misaligned();
  byte[i]
}

val small : forall 'n. int('n) -> unit
function small(n) = {
  _not_prove(constraint('n < 4));
  assert(constraint('n < 3));
  _prove(constraint('n < 4));
  assert(n != 5)
}

val pick_or_stop : int -> bit
function pick_or_stop(i) = try pick(0x0F, i) catch { _ => exit() }
