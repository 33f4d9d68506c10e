(* The two branches disagree. *)
fun ready -> if ready then 1 else "one"
