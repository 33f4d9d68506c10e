(* Without `rec`, a definition cannot see its own name. *)
let forever n = forever (n + 1)
