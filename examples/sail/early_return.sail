// After a branch that leaves the function, the rest of the block knows that its condition was false.
default Order dec
$include <prelude.sail>

val bit_or_zero : (bits(8), int) -> bit
function bit_or_zero(v, i) -> bit = {
  if i < 0 then return bitzero;
  if i > 7 then { print("too far"); return bitzero } else print("inside");
  v[i]
}
