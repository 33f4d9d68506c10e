(* Steps for their effects, and annotations. *)
let bump (r : int ref) : unit = assert (!r >= 0); if !r < 9 then incr r
