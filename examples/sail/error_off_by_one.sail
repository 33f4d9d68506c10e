// 64 values run from 0 to 63. The checker finds the one number that does not fit.
default Order dec
$include <prelude.sail>

val shift_amount : range(0, 64) -> range(0, 63)
function shift_amount(n) = n
