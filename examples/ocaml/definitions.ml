(* Local definitions: a pattern, a recursive function and an operator. *)
let low, high = 1, 9;;
let ( |+ ) a b = max a b in
let rec up n = if n > high then n else up (n |+ n * 2) in
let (a, _) = (up low, ()) in a
