(* An `if` demands a `bool` condition and branches of one type. *)
fun flag -> fun other -> if not flag then other else "no"
