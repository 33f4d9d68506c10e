(* The library's functions, with and without the name of their module. *)
let mean l = List.fold_left ( +. ) 0. l /. float (List.length l)
open Char
let initial s = let open String in if length s = 0 then -1 else code s.[0]
