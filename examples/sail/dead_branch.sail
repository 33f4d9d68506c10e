// On a 32-bit machine the second branch cannot run, so its 64 bits do no harm.
default Order dec
$include <prelude.sail>

type xlen : Int = 32

function all_ones() -> bits(xlen) = if sizeof(xlen) == 32 then 0xFFFF_FFFF else 0xFFFF_FFFF_FFFF_FFFF
