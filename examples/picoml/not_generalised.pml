(* An unknown that the context still mentions is not generalised. *)
fun pair -> let left = fst pair in left + 1
