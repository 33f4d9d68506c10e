(* A reference is not generalised: its first use settles its type. *)
let seen = ref []
let remember x = seen := x :: !seen
let () = remember 1
