(* Patterns nest, and may have guards, alternatives and names. *)
let simplify = function
  | [0; n] | [n; 0] -> [n]
  | (n :: _ as all) when n > 0 -> all
  | _ -> []
