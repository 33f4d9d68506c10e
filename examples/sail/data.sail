// Without an expected type, the types of branches and of elements are joined.
default Order dec
$include <prelude.sail>

register wide : bool = false

let width = if wide then 64 else 32
let digits = 0x1 :: [|0x2, 0x3|]
let pair = ([bitone, bitzero], 7 : range(0, 9))
let next = unsigned(0xF) + 1
