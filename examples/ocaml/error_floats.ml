(* Floats have operators of their own. *)
let mean a b = (a + b) /. 2.0
