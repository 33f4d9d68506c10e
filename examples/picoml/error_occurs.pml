(* A function cannot be its own argument: its type would contain itself. *)
fun self -> self self
