// Each branch of an `if` is checked with what the condition teaches it.
default Order dec
$include <prelude.sail>

val other_half : range(0, 63) -> range(0, 63)
function other_half(x) = if x >= 32 then x - 32 else 63 - x
