(* Each application emits one constraint, and the solver chains them together. *)
let compose f g x = f (g x)
