(* Inside its own body, a recursive function has a single type. *)
let rec down n = if n = 0 then [] else n :: down (n - 1) in down 1
