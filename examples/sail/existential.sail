// The caller learns that the result has 8 or 16 bits, but not which.
default Order dec
$include <prelude.sail>

val operand : bool -> {'n, 'n in {8, 16}. bits('n)}
function operand(wide) = if wide then 0xFFFF else 0xFF

val top_bit : bool -> bit
function top_bit(wide) = {
  let v as bits('len) = operand(wide);
  v['len - 1]
}

// A range is an existential too. Whichever number it hides must fit.
function nibble(v : bits(4)) -> nat = let n : range(0, 99) = unsigned(v) in n
