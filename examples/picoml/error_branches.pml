(* Both branches of an `if` must have the same type, whichever one runs. *)
fun n -> if n > 0 then n else "negative"
