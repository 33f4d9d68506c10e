// Most rules for data and control have one form for checking and one for inferring.
default Order dec
$include <prelude.sail>

union exception = { Trap : nat }
val load : unit -> range(0, 9)

let sizes : list(nat) = 1 :: [|2, 4|]
let flags : bits(2) = [bitone, bitzero]
let size = match flags { 0b00 => 1, _ => 8 }
let digit = try load() catch { Trap(_) => 0 }

function check(n : nat) -> unit = {
  var ok = n < 8;
  if n > 9 then assert(ok) else assert(ok, "too large")
}
